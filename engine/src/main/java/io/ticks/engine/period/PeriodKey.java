package io.ticks.engine.period;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Comparator;

/**
 * What names a {@link Period}. Keys sort by time.
 *
 * @param fromNanos the first raw stamp in it
 * @param obsId 0 if the app's array file and flags hold
 * @param leftOut it is of the telescopes that their subarray's observation leaves out
 */
public record PeriodKey(long fromNanos, int subarray, long obsId, boolean leftOut)
    implements Comparable<PeriodKey> {
  private static final Comparator<PeriodKey> ORDER =
      Comparator.comparingLong(PeriodKey::fromNanos)
          .thenComparingInt(PeriodKey::subarray)
          .thenComparingLong(PeriodKey::obsId)
          .thenComparing(PeriodKey::leftOut);

  /** The time of a subarray before any observation changes it. */
  public static PeriodKey first(int subarray) {
    return new PeriodKey(Long.MIN_VALUE, subarray, 0, false);
  }

  public static PeriodKey read(VarintReader in) {
    return new PeriodKey(in.next(), in.nextInt(), in.next(), in.nextBoolean());
  }

  public VarintWriter write(VarintWriter out) {
    return out.put(fromNanos).put(subarray).put(obsId).put(leftOut);
  }

  @Override
  public int compareTo(PeriodKey other) {
    return ORDER.compare(this, other);
  }
}
