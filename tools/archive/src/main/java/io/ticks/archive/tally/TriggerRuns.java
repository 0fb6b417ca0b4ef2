package io.ticks.archive.tally;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The stretches in which one board triggered, and how far it counted in them. Its distinct triggers
 * may come in any order.
 */
final class TriggerRuns {
  /** Beyond this, the shortest pauses are forgotten. */
  private static final int MAX_RUNS = 2048;

  /** A pause is a silence if it should have held this many triggers: by chance, 2 in 10^9. */
  private static final int SILENCE_TRIGGERS = 20;

  private static final class Run {
    final long firstNanos;
    final long firstCount;
    final int firstPps;
    long lastNanos;
    long lastCount;
    long counted = 1;

    Run(long nanos, long count, int pps) {
      firstNanos = nanos;
      firstCount = count;
      firstPps = pps;
      lastNanos = nanos;
      lastCount = count;
    }

    /** How many triggers the board counted between this run and a later one. */
    long countedBefore(Run next) {
      long pauseSeconds = (next.firstNanos - lastNanos) / NANOS_PER_SECOND;
      boolean reset = next.firstCount <= lastCount && next.firstPps <= pauseSeconds + 1;
      // The step keeps its sign, so that a stamp that is out of place cancels itself.
      return reset ? 0 : (int) (next.firstCount - lastCount) - 1L;
    }

    void append(Run next) {
      counted += countedBefore(next) + next.counted;
      lastNanos = next.lastNanos;
      lastCount = next.lastCount;
    }
  }

  private final TreeMap<Long, Run> runs = new TreeMap<>();
  private long maxPauseNanos = 100_000_000;
  private long triggers;

  /** {@code count} is the sum of the board's two counters. */
  void add(long nanos, long count, int ppsCounter) {
    triggers++;
    Map.Entry<Long, Run> before = runs.floorEntry(nanos);
    if (before != null && nanos <= before.getValue().lastNanos) {
      return;
    }
    Run run = new Run(nanos, count & 0xFFFF_FFFFL, ppsCounter);
    if (before != null && nanos - before.getValue().lastNanos <= maxPauseNanos) {
      before.getValue().append(run);
      run = before.getValue();
    } else {
      runs.put(nanos, run);
    }
    absorbNext(run);
    while (runs.size() > MAX_RUNS) {
      maxPauseNanos *= 2;
      for (var at = runs.firstEntry(); at != null; at = runs.higherEntry(at.getKey())) {
        absorbNext(at.getValue());
      }
    }
  }

  private void absorbNext(Run run) {
    for (Map.Entry<Long, Run> next = runs.higherEntry(run.firstNanos);
        next != null && next.getKey() - run.lastNanos <= maxPauseNanos;
        next = runs.higherEntry(run.firstNanos)) {
      run.append(next.getValue());
      runs.remove(next.getKey());
    }
  }

  long triggers() {
    return triggers;
  }

  /** The time of its last trigger, if it has one. */
  long lastNanos() {
    return runs.lastEntry().getValue().lastNanos;
  }

  /** Triggers that the board counted between its first and its last, and that were not given. */
  long lost(long untilNanos) {
    long counted = 0;
    Run previous = null;
    for (Run run : runs.headMap(untilNanos, true).values()) {
      counted += run.counted + (previous == null ? 0 : previous.countedBefore(run));
      previous = run;
    }
    return Math.max(0, counted - triggers);
  }

  /** The whole less its silences, in order. */
  List<Stretch> triggering(Stretch whole) {
    List<Stretch> stretches = new ArrayList<>();
    if (runs.isEmpty()) {
      return stretches;
    }
    long silenceNanos = silenceNanos(whole);
    long from = whole.fromNanos();
    long reached = from;
    for (Run run : runs.headMap(whole.toNanos()).values()) {
      if (run.firstNanos - reached > silenceNanos) {
        stretches.add(new Stretch(from, reached));
        from = run.firstNanos;
      }
      reached = Math.min(run.lastNanos, whole.toNanos());
    }
    stretches.add(
        new Stretch(from, whole.toNanos() - reached > silenceNanos ? reached : whole.toNanos()));
    stretches.removeIf(stretch -> stretch.toNanos() <= stretch.fromNanos());
    return stretches;
  }

  private long silenceNanos(Stretch whole) {
    long spanNanos = Math.min(lastNanos(), whole.toNanos()) - runs.firstKey();
    return Math.max(maxPauseNanos, spanNanos / triggers * SILENCE_TRIGGERS);
  }
}
