package io.ticks.client;

import java.util.Set;

/**
 * What to search a topic for, by the boards' own times.
 *
 * @param toNanos TAI, excluded
 * @param telescopeIds whose triggers and verdicts; empty for all
 * @param subarrays whose coincidences; empty for all
 * @param obsId an observation whose results are wanted whatever their times, or {@link #NO_OBS_ID}
 * @param earliestMillis no wanted record has an earlier Kafka timestamp
 */
public record Wanted(
    long fromNanos,
    long toNanos,
    Set<Integer> telescopeIds,
    Set<Integer> subarrays,
    long obsId,
    long earliestMillis) {
  public static final long NO_OBS_ID = -1;

  public boolean hasTelescope(int id) {
    return telescopeIds.isEmpty() || telescopeIds.contains(id);
  }

  public boolean hasSubarray(int id) {
    return subarrays.isEmpty() || subarrays.contains(id);
  }

  public boolean holds(long nanos) {
    return nanos >= fromNanos && nanos < toNanos;
  }
}
