package io.ticks.engine.proof;

import io.ticks.array.Telescope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.agrona.collections.LongArrayList;

/** The samples of the last seconds, kept only while some telescope is in doubt. */
final class RecentStamps {
  private static final int MAX_SAMPLES = 120;
  private static final long NANOS_PER_MILLI = 1_000_000;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final List<Telescope> telescopes;
  private final long windowNanos;
  final Deque<StampSample> samples = new ArrayDeque<>();

  RecentStamps(List<Telescope> telescopes, long windowNanos) {
    this.telescopes = telescopes;
    this.windowNanos = windowNanos;
  }

  void add(StampSample sample) {
    samples.add(sample);
    if (samples.size() > MAX_SAMPLES) {
      samples.removeFirst();
    }
  }

  List<StampSample> newestFirst() {
    List<StampSample> list = new ArrayList<>();
    samples.forEach(list::add);
    Collections.reverse(list);
    return list;
  }

  /**
   * How late a group's stamps are against the reference's. Arrival times give that to some tens of
   * milliseconds, so the search finds an offset of any size.
   */
  OptionalLong offsetOf(BitSet group, BitSet reference) {
    Optional<Lag> own = lagOf(group);
    Optional<Lag> theirs = lagOf(reference);
    if (own.isEmpty() || theirs.isEmpty()) {
      return OptionalLong.empty();
    }
    long[] stamps = stampsOf(group);
    long[] others = stampsOf(reference);
    long byArrival = own.get().nanos() - theirs.get().nanos();
    // The network may be slow rather than the clock wrong, and a delay may be latency or not.
    long wholeSeconds =
        Math.floorDiv(byArrival + NANOS_PER_SECOND / 2, NANOS_PER_SECOND) * NANOS_PER_SECOND;
    List<Long> tried = new ArrayList<>();
    for (long guess :
        new long[] {
          byArrival, wholeSeconds, byArrival + own.get().delayNanos() - theirs.get().delayNanos()
        }) {
      if (tried.stream()
          .allMatch(other -> Math.abs(guess - other) > OffsetSearch.RANGE_NANOS / 4)) {
        tried.add(guess);
        OptionalLong found = OffsetSearch.find(stamps, others, guess, windowNanos);
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return OptionalLong.empty();
  }

  /** A board's stamp less its delay and its arrival time. */
  private record Lag(long nanos, long delayNanos) {}

  /** The middle one of these boards' lags, since one of them may be off too. */
  private Optional<Lag> lagOf(BitSet places) {
    Map<Integer, Lag> lags = new TreeMap<>();
    for (StampSample sample : newestFirst()) {
      for (int i = 0; i < sample.size() && lags.size() < places.cardinality(); i++) {
        int place = sample.place(i);
        if (places.get(place) && !lags.containsKey(place)) {
          lags.put(
              place,
              new Lag(
                  sample.lagsMillis()[place] * NANOS_PER_MILLI,
                  telescopes.get(place).delayNanos()));
        }
      }
    }
    return lags.values().stream()
        .sorted(Comparator.comparingLong(Lag::nanos))
        .skip(lags.size() / 2)
        .findFirst();
  }

  private long[] stampsOf(BitSet places) {
    LongArrayList stamps = new LongArrayList();
    for (StampSample sample : samples) {
      for (int i = 0; i < sample.size(); i++) {
        if (places.get(sample.place(i))) {
          stamps.addLong(sample.nanos(i));
        }
      }
    }
    long[] sorted = stamps.toLongArray();
    Arrays.sort(sorted);
    return sorted;
  }
}
