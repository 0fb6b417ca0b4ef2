package io.ticks.schemas.internal.binary;

import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Reads Avro arrays: those of numbers or booleans into reused columns, and others into lists. */
public final class AvroColumns {
  private final long[][] columns;
  private final Function<String, RuntimeException> refusal;

  /** It replaces a column that is too short. {@code refusal} makes the exception for bad bytes. */
  public AvroColumns(long[][] columns, Function<String, RuntimeException> refusal) {
    this.columns = columns;
    this.refusal = refusal;
  }

  /** Reads an array into a column, or passes over it for a negative one, and returns its length. */
  public int read(VarintReader in, int column) {
    int size = 0;
    for (int count = blockLength(in); count > 0; count = blockLength(in)) {
      if (column < 0) {
        in.skip(count);
      } else {
        if (size + count > columns[column].length) {
          columns[column] = Arrays.copyOf(columns[column], 2 * (size + count));
        }
        in.next(columns[column], size, size + count);
      }
      size += count;
    }
    return size;
  }

  /** The number of items in the next block of any array, or 0 at its end. */
  public int blockLength(VarintReader in) {
    return blockLength(in, refusal);
  }

  /** The same, where {@code refusal} makes the exception for bad bytes. */
  public static int blockLength(VarintReader in, Function<String, RuntimeException> refusal) {
    long count = in.next();
    if (count < 0) {
      // A negative count is followed by the block's size in bytes.
      count = -count;
      in.skip(1);
    }
    if (count < 0 || count > in.remaining()) {
      throw refusal.apply("an array is longer than the record");
    }
    return (int) count;
  }

  public static <T> List<T> list(VarintReader in, Function<VarintReader, T> read) {
    List<T> items = new ArrayList<>();
    for (int count; (count = blockLength(in, ForeignRecordException::new)) > 0; ) {
      for (; count > 0; count--) {
        items.add(read.apply(in));
      }
    }
    return items;
  }

  public static <T> VarintWriter putList(
      VarintWriter out, Collection<T> items, BiConsumer<T, VarintWriter> write) {
    if (!items.isEmpty()) {
      out.put(items.size());
      items.forEach(item -> write.accept(item, out));
    }
    return out.put(0);
  }

  /**
   * Reads the value that ends with the buffer's array, or throws {@link ForeignRecordException}.
   */
  public static <T> T whole(ByteBuffer avro, Function<VarintReader, T> read) {
    VarintReader in = new VarintReader(avro.array(), avro.arrayOffset() + avro.position());
    try {
      T value = read.apply(in);
      if (in.remaining() > 0) {
        throw new ForeignRecordException("it is longer than its schema");
      }
      return value;
    } catch (IndexOutOfBoundsException e) {
      throw new ForeignRecordException("it is shorter than its schema");
    }
  }
}
