package io.ticks.schemas.internal.binary;

import java.util.Arrays;
import java.util.function.Function;

/** Reads Avro arrays of numbers or booleans into reused columns. */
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
}
