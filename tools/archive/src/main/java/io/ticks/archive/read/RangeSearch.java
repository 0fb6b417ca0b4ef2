package io.ticks.archive.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;

/**
 * Finds an observation in a partition by bisection on the boards' own times. Kafka's timestamps
 * would not do: they are a host's, and the app may have run hours behind, or on a replay.
 */
final class RangeSearch {
  /** So few offsets are read sooner than searched. */
  private static final long SHORT = 1000;

  /** Times need not rise all through a partition, so the search starts from several places. */
  private static final int FIRST_PROBES = 8;

  /** Where a record's time lies, as seen from the observation. */
  enum Side {
    BEFORE,
    NEAR,
    AFTER
  }

  /** Offsets from {@code from} up to {@code to}, which is excluded. */
  record Range(long from, long to) {}

  /** The ranges that hold the observation, and the others. Both are in order. */
  record Result(List<Range> wanted, List<Range> skipped) {}

  private final LongFunction<Set<Side>> probe;
  private final Result result = new Result(new ArrayList<>(), new ArrayList<>());

  private RangeSearch(LongFunction<Set<Side>> probe) {
    this.probe = probe;
  }

  /**
   * Divides the offsets.
   *
   * @param guesses offsets at which the observation is likely to be
   * @param probe gives the sides of some records from an offset on
   */
  static Result divide(Range whole, Collection<Long> guesses, LongFunction<Set<Side>> probe) {
    RangeSearch search = new RangeSearch(probe);
    long from = whole.from();
    long last = whole.to() - SHORT;
    if (last - from > FIRST_PROBES * SHORT) {
      NavigableSet<Long> points = new TreeSet<>(guesses);
      for (int i = 1; i <= FIRST_PROBES; i++) {
        points.add(from + (last - from) * i / FIRST_PROBES);
      }
      Set<Side> atFrom = probe.apply(from);
      for (long to : points.subSet(from, false, last, true)) {
        Set<Side> atTo = probe.apply(to);
        search.bisect(from, atFrom, to, atTo);
        from = to;
        atFrom = atTo;
      }
    }
    add(search.result.wanted(), from, whole.to());
    return search.result;
  }

  private void bisect(long from, Set<Side> atFrom, long to, Set<Side> atTo) {
    // A board whose clock is wrong adds the same side at both ends, and so changes nothing.
    if (atFrom.equals(atTo) && !atFrom.contains(Side.NEAR)) {
      add(result.skipped(), from, to);
    } else if (to - from <= SHORT || (atFrom.contains(Side.NEAR) && atTo.contains(Side.NEAR))) {
      add(result.wanted(), from, to);
    } else {
      long middle = from + (to - from) / 2;
      Set<Side> atMiddle = probe.apply(middle);
      bisect(from, atFrom, middle, atMiddle);
      bisect(middle, atMiddle, to, atTo);
    }
  }

  private static void add(List<Range> ranges, long from, long to) {
    int last = ranges.size() - 1;
    if (last >= 0 && ranges.get(last).to() == from) {
      ranges.set(last, new Range(ranges.get(last).from(), to));
    } else if (from < to) {
      ranges.add(new Range(from, to));
    }
  }
}
