package io.ticks.engine.model;

import io.ticks.array.Telescope;
import java.util.Arrays;

/**
 * The ids of one observation's events. They follow from time alone, so they need no shared counter.
 * Each nanosecond has one id for a coincidence, and then one for each telescope's own trigger.
 */
public final class EventIds {
  /** Outside any observation. These ids begin again each day at 15:00 TAI, by day at both sites. */
  public static final EventIds OUTSIDE = new EventIds();

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final long DAY_NANOS = 86_400 * NANOS_PER_SECOND;
  private static final long DAY_START_NANOS = 15 * 3600 * NANOS_PER_SECOND;

  /** As many as a day has room for. */
  private static final int OUTSIDE_PER_NANOSECOND = 104;

  /** A delay and a pointing move a trigger by less than this. */
  private static final long MARGIN_NANOS = NANOS_PER_SECOND;

  private final long obsId;
  private final long originNanos;
  private final int perNanosecond;
  private final int[] telescopeIds;
  private final long[] delaysNanos;

  private EventIds() {
    obsId = 0;
    originNanos = DAY_START_NANOS;
    perNanosecond = OUTSIDE_PER_NANOSECOND;
    telescopeIds = new int[0];
    delaysNanos = new long[0];
  }

  private EventIds(ObservationSettings observation) {
    obsId = observation.obsId();
    originNanos = observation.startNanos() - MARGIN_NANOS;
    telescopeIds = observation.telescopes().stream().mapToInt(Telescope::id).toArray();
    delaysNanos = observation.telescopes().stream().mapToLong(Telescope::delayNanos).toArray();
    perNanosecond = telescopeIds.length + 1;
  }

  public static EventIds of(ObservationSettings observation) {
    return new EventIds(observation);
  }

  /** How long an observation of so many telescopes can last before its ids would reach 2^53. */
  public static long longestNanos(int telescopes) {
    long seconds = (1L << 53) / (telescopes + 1) / NANOS_PER_SECOND;
    return seconds * NANOS_PER_SECOND - 2 * MARGIN_NANOS;
  }

  /** The observation, or 0. */
  public long obsId() {
    return obsId;
  }

  /** By how much ids rise in a nanosecond. */
  public int perNanosecond() {
    return perNanosecond;
  }

  /**
   * What makes {@link #ofTrigger} go by corrected time, so that a camera's ids rise in its order.
   */
  public long shiftNanos(long delayNanos, long leadNanos) {
    return leadNanos - (obsId == 0 ? delayNanos : 0);
  }

  /** The id of the coincidence with this corrected time. */
  public long ofCoincidence(long taiNanos) {
    long nanos = taiNanos - originNanos;
    return 1 + (obsId == 0 ? Math.floorMod(nanos, DAY_NANOS) : nanos) * perNanosecond;
  }

  /**
   * The id of a trigger that is in no coincidence, from its raw stamp plus its verdict's {@code
   * id_shift_ns}.
   *
   * @throws IllegalArgumentException if the observation lacks the telescope
   */
  public long ofTrigger(int telescopeId, long stampNanos) {
    if (obsId == 0) {
      return ofCoincidence(stampNanos) + 1 + telescopeId % (perNanosecond - 1);
    }
    int place = Arrays.binarySearch(telescopeIds, telescopeId);
    if (place < 0) {
      throw new IllegalArgumentException(
          "observation " + obsId + " has no telescope " + telescopeId);
    }
    return ofCoincidence(stampNanos - delaysNanos[place]) + 1 + place;
  }
}
