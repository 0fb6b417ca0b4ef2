package io.ticks.engine.state;

import io.ticks.array.Direction;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the stages store what is not a single number. */
public final class Fields {
  private Fields() {}

  public static void putReal(VarintWriter out, double value) {
    out.put(Double.doubleToLongBits(value));
  }

  public static double real(VarintReader in) {
    return Double.longBitsToDouble(in.next());
  }

  public static void putBits(VarintWriter out, BitSet bits) {
    byte[] bytes = bits.toByteArray();
    out.putBytes(bytes, bytes.length);
  }

  public static BitSet bits(VarintReader in) {
    return BitSet.valueOf(in.nextBytes());
  }

  /** Writes each number as its difference from the one before. */
  public static void putNumbers(VarintWriter out, long[] numbers) {
    out.put(numbers.length);
    long previous = 0;
    for (long number : numbers) {
      out.put(number - previous);
      previous = number;
    }
  }

  public static long[] numbers(VarintReader in) {
    long[] numbers = new long[in.nextInt()];
    long previous = 0;
    for (int i = 0; i < numbers.length; i++) {
      previous += in.next();
      numbers[i] = previous;
    }
    return numbers;
  }

  public static <T> void putList(
      VarintWriter out, Collection<T> list, BiConsumer<T, VarintWriter> write) {
    out.put(list.size());
    list.forEach(element -> write.accept(element, out));
  }

  public static <T> List<T> list(VarintReader in, Function<VarintReader, T> read) {
    List<T> list = new ArrayList<>();
    for (int count = in.nextInt(); count > 0; count--) {
      list.add(read.apply(in));
    }
    return list;
  }

  public static void putDirection(VarintWriter out, @Nullable Direction direction) {
    out.put(direction != null);
    if (direction != null) {
      putReal(out, direction.altitudeDegrees());
      putReal(out, direction.azimuthDegrees());
    }
  }

  public static @Nullable Direction direction(VarintReader in) {
    return in.nextBoolean() ? new Direction(real(in), real(in)) : null;
  }
}
