package io.ticks.client;

import io.ticks.schemas.internal.codec.LogSegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Takes each trigger of the log once. A segment that was sent again is known by its sequence
 * numbers, and another receiver's trigger by its board's count and its stamp. What one receiver has
 * really heard twice, as when a capture is replayed, passes twice.
 *
 * <p>It remembers unbroken runs of triggers, not each one, so a receiver may lag far behind.
 */
final class SeenTriggers {
  /** Only a missed trigger, a reset, a clock jump or a lull ends a run. */
  private static final int MAX_RUNS = 1024;

  private static final int MAX_SESSIONS = 16;

  /** Counts come again after a reset, and must not join a run from before it. */
  private static final long MAX_STEP_NANOS = 1_000_000_000L;

  private static final class Run {
    final int firstCount;
    final long firstNanos;
    int lastCount;
    long lastNanos;

    Run(int count, long nanos) {
      firstCount = count;
      firstNanos = nanos;
    }

    boolean holds(int count, long nanos) {
      return nanos >= firstNanos
          && nanos <= lastNanos
          && Integer.compareUnsigned(count - firstCount, lastCount - firstCount) <= 0;
    }

    boolean isFollowedBy(int count, long nanos) {
      return count == lastCount + 1
          && count != firstCount
          && nanos > lastNanos
          && nanos - lastNanos <= MAX_STEP_NANOS;
    }
  }

  /** One board as one receiver has published it. */
  private static final class Source {
    final Deque<Run> runs = new ArrayDeque<>();
    final NavigableMap<Long, LogSegment> lastOfSessions = new TreeMap<>();
    long bunchCounter = -1;
    int placeInBunch;

    boolean isResent(LoggedSegment logged) {
      LogSegment next = logged.segment();
      LogSegment last = lastOfSessions.get(logged.session());
      if (last != null
          && next.endSequence() <= last.endSequence()
          && (next.triggers() > 0 || next.endSequence() < last.endSequence())) {
        return true;
      }
      lastOfSessions.put(logged.session(), next);
      if (lastOfSessions.size() > MAX_SESSIONS) {
        lastOfSessions.pollFirstEntry();
      }
      return false;
    }

    void placeInBunches(LoggedSegment logged) {
      for (int i = 0; i < logged.size(); i++) {
        placeInBunch = logged.bunchCounter(i) == bunchCounter ? placeInBunch + 1 : 0;
        bunchCounter = logged.bunchCounter(i);
        logged.setPlaceInBunch(i, placeInBunch);
      }
    }

    void remember(int count, long nanos) {
      Run run = runs.peekLast();
      if (run == null || !run.isFollowedBy(count, nanos)) {
        run = new Run(count, nanos);
        runs.add(run);
        if (runs.size() > MAX_RUNS) {
          runs.remove();
        }
      }
      run.lastCount = count;
      run.lastNanos = nanos;
    }

    List<Run> runsWithin(LongSummaryStatistics stamps) {
      return runs.stream()
          .filter(run -> run.lastNanos >= stamps.getMin() && run.firstNanos <= stamps.getMax())
          .toList();
    }
  }

  private final Map<Integer, Map<String, Source>> boards = new HashMap<>();

  /** Takes from a segment the triggers given before, and returns false if it was sent again. */
  boolean sift(LoggedSegment logged) {
    Map<String, Source> sources =
        boards.computeIfAbsent(logged.telescopeId(), id -> new HashMap<>());
    Source own = sources.computeIfAbsent(logged.receiver(), name -> new Source());
    if (own.isResent(logged)) {
      return false;
    }
    own.placeInBunches(logged);
    List<Run> ownRuns = List.of();
    List<List<Run>> othersRuns = List.of();
    if (sources.size() > 1 && logged.size() > 0) {
      var stamps =
          IntStream.range(0, logged.size()).mapToLong(logged::stampNanos).summaryStatistics();
      ownRuns = own.runsWithin(stamps);
      othersRuns =
          sources.values().stream().filter(s -> s != own).map(s -> s.runsWithin(stamps)).toList();
    }
    retainNew(logged, own, ownRuns, othersRuns);
    return true;
  }

  private static void retainNew(
      LoggedSegment logged, Source own, List<Run> ownRuns, List<List<Run>> othersRuns) {
    logged.retain(
        i -> {
          int count = (int) (logged.readoutCounter(i) + logged.busyCounter(i));
          long nanos = logged.stampNanos(i);
          boolean isNew = true;
          for (int other = 0; isNew && other < othersRuns.size(); other++) {
            isNew = times(othersRuns.get(other), count, nanos) <= times(ownRuns, count, nanos);
          }
          own.remember(count, nanos);
          return isNew;
        });
  }

  private static int times(List<Run> runs, int count, long nanos) {
    int times = 0;
    for (int i = 0; i < runs.size(); i++) {
      times += runs.get(i).holds(count, nanos) ? 1 : 0;
    }
    return times;
  }
}
