package io.ticks.calibration;

import java.util.Arrays;

/**
 * The differences between some of one telescope's times and all of another's. Both are ascending.
 *
 * @param from the first of {@code early} that counts
 * @param to the one after the last
 */
record Differences(long[] early, int from, int to, long[] late) {
  /** Bounds the work on a burst, in which everything is near everything. */
  private static final int MAX_PARTNERS = 256;

  /** Takes a time of {@code early}, and how much later one of {@code late} is. */
  interface Taker {
    void take(long timeNanos, long differenceNanos);
  }

  static Differences of(long[] early, long[] late) {
    return new Differences(early, 0, early.length, late);
  }

  /** One of {@code pieces} stretches of the run with equally many triggers. */
  Differences piece(int index, int pieces) {
    long size = (long) to - from;
    return new Differences(
        early,
        from + (int) (size * index / pieces),
        from + (int) (size * (index + 1) / pieces),
        late);
  }

  long startNanos() {
    return early[from];
  }

  long endNanos() {
    return early[to - 1];
  }

  /** How many triggers the other telescope has in this stretch. */
  int lateCount(long lagNanos) {
    return firstAtOrAfter(late, endNanos() + lagNanos)
        - firstAtOrAfter(late, startNanos() + lagNanos);
  }

  long[] earlyTimes() {
    return Arrays.copyOfRange(early, from, to);
  }

  /** Gives those from {@code least} to {@code most}, in order of time. */
  void each(long least, long most, Taker taker) {
    int first = from == to ? 0 : firstAtOrAfter(late, early[from] + least);
    for (int i = from; i < to; i++) {
      while (first < late.length && late[first] - early[i] < least) {
        first++;
      }
      int end = Math.min(late.length, first + MAX_PARTNERS);
      for (int at = first; at < end && late[at] - early[i] <= most; at++) {
        taker.take(early[i], late[at] - early[i]);
      }
    }
  }

  long count(long least, long most) {
    long[] count = {0};
    each(least, most, (time, difference) -> count[0]++);
    return count[0];
  }

  static int firstAtOrAfter(long[] times, long time) {
    int found = Arrays.binarySearch(times, time);
    return found < 0 ? -found - 1 : found;
  }
}
