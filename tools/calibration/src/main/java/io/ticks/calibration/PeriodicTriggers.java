package io.ticks.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One telescope's triggers, less those that come with a fixed period. Pedestals and pulsers do, and
 * cameras have marked them as physics. Any two of them make a peak, which says nothing of delays.
 *
 * @param others the times that are left, ascending
 * @param trains what was taken out
 */
record PeriodicTriggers(long[] others, List<Train> trains) {
  // Short periods are searched apart, as the same effort then covers 40 times the triggers.
  private static final List<LagSearch> SEARCHES =
      List.of(new LagSearch(2_000, 25_000_000, 7), new LagSearch(25_000_000, 2_050_000_000, 7));

  private static final long TOLERANCE_NANOS = 300;
  private static final int MAX_TRAINS = 4;
  private static final int MAX_CANDIDATES = 4;
  private static final int LEAST_PULSES = 8;

  /** Triggers of one period. */
  record Train(long periodNanos, int count) {}

  static PeriodicTriggers of(long[] times, long effort) {
    PeriodicTriggers split = new PeriodicTriggers(times, List.of());
    for (LagSearch search : SEARCHES) {
      int before = -1;
      while (split.trains.size() > before && split.trains.size() < MAX_TRAINS) {
        before = split.trains.size();
        split = split.withoutNext(search, effort);
      }
    }
    return split;
  }

  private PeriodicTriggers withoutNext(LagSearch search, long effort) {
    List<LagSearch.Peak> peaks = search.peaks(others, others, effort);
    for (LagSearch.Peak peak : peaks.subList(0, Math.min(peaks.size(), MAX_CANDIDATES))) {
      // An echo gives a peak too, but no three in a row. Uneven threes show what chance gives.
      BitSet pulses = threes(peak.lagNanos(), peak.lagNanos());
      BitSet byChance = threes(peak.lagNanos(), peak.lagNanos() + 3 * TOLERANCE_NANOS);
      if (pulses.cardinality() >= LEAST_PULSES + 3 * byChance.cardinality()) {
        List<Train> more = new ArrayList<>(trains);
        more.add(new Train(usualSpacing(pulses), pulses.cardinality()));
        long[] rest = new long[others.length - pulses.cardinality()];
        for (int i = 0, at = -1; i < rest.length; i++) {
          at = pulses.nextClearBit(at + 1);
          rest[i] = others[at];
        }
        return new PeriodicTriggers(rest, more);
      }
    }
    return this;
  }

  /** The triggers that are one of three with these spacings. */
  private BitSet threes(long first, long second) {
    BitSet members = new BitSet();
    for (int i = 0; i < others.length; i++) {
      int next = near(others[i] + first);
      int last = next < 0 ? -1 : near(others[next] + second);
      if (last >= 0) {
        members.set(i);
        members.set(next);
        members.set(last);
      }
    }
    return members;
  }

  private int near(long time) {
    int at = Differences.firstAtOrAfter(others, time - TOLERANCE_NANOS);
    return at < others.length && others[at] <= time + TOLERANCE_NANOS ? at : -1;
  }

  /** The peak that was found may be any multiple of the period. */
  private long usualSpacing(BitSet pulses) {
    int[] some = pulses.stream().limit(1000).toArray();
    long[] spacings =
        IntStream.range(1, some.length)
            .mapToLong(i -> others[some[i]] - others[some[i - 1]])
            .toArray();
    Arrays.sort(spacings);
    return spacings[spacings.length / 2];
  }
}
