package io.ticks.archive.tally;

import io.ticks.archive.model.ObservationReport.Period;
import io.ticks.archive.model.Stretch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Counts in equal periods of an observation, which grow longer as it does. Times are nanoseconds
 * since its start.
 */
final class PeriodCounts {
  private static final int MAX_PERIODS = 240;

  private static final class Counts {
    /** Each telescope's triggers that take part in the search. */
    final long[] searched;

    final long[] triggers;
    final long[] busy;
    long coincidences;
    long keepAllNanos;

    Counts(int telescopes) {
      searched = new long[telescopes];
      triggers = new long[telescopes];
      busy = new long[telescopes];
    }

    Counts plus(Counts other) {
      for (int place = 0; place < searched.length; place++) {
        searched[place] += other.searched[place];
        triggers[place] += other.triggers[place];
        busy[place] += other.busy[place];
      }
      coincidences += other.coincidences;
      keepAllNanos += other.keepAllNanos;
      return this;
    }
  }

  /** {@code accidentals} are those that each telescope would be in. */
  record Result(List<Period> periods, double[] accidentals) {}

  private final int telescopes;
  private Map<Long, Counts> periods = new HashMap<>();
  private long lengthNanos = 250_000_000;

  PeriodCounts(int telescopes) {
    this.telescopes = telescopes;
  }

  void trigger(long nanos, int place, boolean busy, boolean searched) {
    Counts counts = at(nanos);
    counts.triggers[place]++;
    counts.busy[place] += busy ? 1 : 0;
    counts.searched[place] += searched ? 1 : 0;
  }

  void coincidence(long nanos) {
    at(nanos).coincidences++;
  }

  void keepAll(long fromNanos, long toNanos) {
    for (long from = fromNanos; from < toNanos; ) {
      Counts counts = at(from);
      long step = Math.min(toNanos - from, lengthNanos - from % lengthNanos);
      counts.keepAllNanos += step;
      from += step;
    }
  }

  // Only periods that have something are held, so a wild stamp does not make them all longer.
  private Counts at(long nanos) {
    while (periods.size() > MAX_PERIODS) {
      lengthen();
    }
    return periods.computeIfAbsent(Math.max(0, nanos) / lengthNanos, key -> new Counts(telescopes));
  }

  private void lengthen() {
    Map<Long, Counts> longer = new HashMap<>();
    periods.forEach((index, counts) -> longer.merge(index / 2, counts, Counts::plus));
    periods = longer;
    lengthNanos *= 2;
  }

  /** The share of a telescope's triggers around this time that were not busy, if it had any. */
  double liveShare(long nanos, int place, double otherwise) {
    Counts counts = periods.get(nanos / lengthNanos);
    return counts == null || counts.triggers[place] == 0
        ? otherwise
        : 1 - (double) counts.busy[place] / counts.triggers[place];
  }

  /** {@code cameras} is the number of those that had verdicts. */
  Result result(Stretch elapsed, long judgedUntilNanos, int cameras, ChanceRate chance) {
    while (elapsed.nanos() / lengthNanos > MAX_PERIODS) {
      lengthen();
    }
    Result result = new Result(new ArrayList<>(), new double[telescopes]);
    for (long from = elapsed.fromNanos();
        from < elapsed.toNanos();
        from += lengthNanos - from % lengthNanos) {
      Counts counts = periods.getOrDefault(from / lengthNanos, new Counts(telescopes));
      long length = Math.min(lengthNanos - from % lengthNanos, elapsed.toNanos() - from);
      long judged = Math.max(0, Math.min(length, judgedUntilNanos - from));
      result
          .periods()
          .add(
              new Period(
                  from - elapsed.fromNanos(),
                  length,
                  LongStream.of(counts.triggers).sum(),
                  LongStream.of(counts.busy).sum(),
                  counts.coincidences,
                  chance.expect(
                      counts.searched, length, (double) judged / length, result.accidentals()),
                  Math.min(length, counts.keepAllNanos / Math.max(1, cameras)),
                  judged));
    }
    return result;
  }
}
