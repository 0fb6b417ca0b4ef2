package io.ticks.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;

/**
 * Finds a stretch of time in a partition by bisection on the boards' own times. Kafka's timestamps
 * would not do: they are a host's, and the app may have run hours behind, or on a replay.
 */
final class RangeSearch {
  /** Times need not rise all through a partition, so the search starts from several places. */
  private static final int FIRST_PROBES = 8;

  /** Where a record's time lies, as seen from the stretch. */
  enum Side {
    BEFORE,
    NEAR,
    AFTER
  }

  /**
   * What some neighbouring records show.
   *
   * @param marks where these differ, anything may lie between two samples
   */
  record Sample(Set<Side> sides, Set<?> marks) {
    boolean isNear() {
      return sides.contains(Side.NEAR);
    }
  }

  /** The ranges that hold the stretch, and the others. Both are in order. */
  record Result(List<OffsetRange> wanted, List<OffsetRange> skipped) {}

  private final LongFunction<Sample> probe;
  private final long grain;
  private final Result result = new Result(new ArrayList<>(), new ArrayList<>());

  private RangeSearch(long grain, LongFunction<Sample> probe) {
    this.grain = grain;
    this.probe = probe;
  }

  /**
   * Divides the offsets.
   *
   * @param grain so few offsets are read sooner than searched
   * @param guesses offsets at which the stretch is likely to be
   * @param probe gives the sides of some records from an offset on
   */
  static Result divide(
      OffsetRange whole, long grain, Collection<Long> guesses, LongFunction<Sample> probe) {
    RangeSearch search = new RangeSearch(grain, probe);
    long from = whole.from();
    long last = whole.to() - grain;
    if (last - from > FIRST_PROBES * grain) {
      NavigableSet<Long> points = new TreeSet<>(guesses);
      for (int i = 1; i <= FIRST_PROBES; i++) {
        points.add(from + (last - from) * i / FIRST_PROBES);
      }
      Sample atFrom = probe.apply(from);
      for (long to : points.subSet(from, false, last, true)) {
        Sample atTo = probe.apply(to);
        search.bisect(from, atFrom, to, atTo);
        from = to;
        atFrom = atTo;
      }
    }
    add(search.result.wanted(), from, whole.to());
    return search.result;
  }

  /** The first offset that passes a test, as all later ones do, or else the range's end. */
  static long first(OffsetRange whole, long guess, LongPredicate test) {
    long low = whole.from();
    long high = whole.to();
    for (long at = Math.min(guess, high - 1); low < high; at = low + (high - low) / 2) {
      if (test.test(at)) {
        high = at;
      } else {
        low = at + 1;
      }
    }
    return low;
  }

  private void bisect(long from, Sample atFrom, long to, Sample atTo) {
    // A board whose clock is wrong adds the same side at both ends, and so changes nothing.
    if (atFrom.equals(atTo) && !atFrom.isNear()) {
      add(result.skipped(), from, to);
    } else if (to - from <= grain || (atFrom.isNear() && atTo.isNear())) {
      add(result.wanted(), from, to);
    } else {
      long middle = from + (to - from) / 2;
      Sample atMiddle = probe.apply(middle);
      bisect(from, atFrom, middle, atMiddle);
      bisect(middle, atMiddle, to, atTo);
    }
  }

  private static void add(List<OffsetRange> ranges, long from, long to) {
    int last = ranges.size() - 1;
    if (last >= 0 && ranges.get(last).to() == from) {
      ranges.set(last, new OffsetRange(ranges.get(last).from(), to));
    } else if (from < to) {
      ranges.add(new OffsetRange(from, to));
    }
  }
}
