package io.ticks.engine.proof;

import io.ticks.array.Direction;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.search.Timeline;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Some of a slice's triggers, in which to search for offsets. This is a stored format.
 *
 * @param keys for each trigger in time order, its corrected time in the core and its place
 * @param lagsMillis each board's latest stamp less its arrival time
 * @param pointing the one by which the times were corrected
 */
public record StampSample(
    long index, long[] keys, long[] lagsMillis, @Nullable Direction pointing) {
  /** Of a denser slice only a part is taken, in one piece so that showers stay whole. */
  private static final int MAX_TRIGGERS = 4096;

  private static final int PLACE_BITS = 10;

  public static StampSample of(long index, Timeline timeline, long[] lagsMillis, Policy policy) {
    int from = timeline.firstAtOrAfter(timeline.coreStart());
    int count = timeline.firstAtOrAfter(timeline.coreStart() + (int) Slicing.CORE_NANOS) - from;
    if (count > MAX_TRIGGERS) {
      // The part moves from slice to slice, so that some parts overlap at any offset.
      from += new SplittableRandom(index).nextInt(count - MAX_TRIGGERS + 1);
      count = MAX_TRIGGERS;
    }
    long[] keys = new long[count];
    int size = 0;
    for (int i = from; i < from + count; i++) {
      if (!policy.isSpecial(timeline.spi(i))) {
        keys[size++] =
            (long) (timeline.time(i) - timeline.coreStart()) << PLACE_BITS | timeline.board(i);
      }
    }
    return new StampSample(index, Arrays.copyOf(keys, size), lagsMillis, timeline.pointing());
  }

  public static StampSample read(VarintReader in) {
    return new StampSample(in.next(), Fields.numbers(in), Fields.numbers(in), Fields.direction(in));
  }

  public void write(VarintWriter out) {
    Fields.putNumbers(out.put(index), keys);
    Fields.putNumbers(out, lagsMillis);
    Fields.putDirection(out, pointing);
  }

  int size() {
    return keys.length;
  }

  long nanos(int i) {
    return index * Slicing.CORE_NANOS + (keys[i] >>> PLACE_BITS);
  }

  int place(int i) {
    return (int) keys[i] & ((1 << PLACE_BITS) - 1);
  }
}
