package io.ticks.client;

import io.ticks.schemas.Trigger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lets each trigger through once, though several receivers publish it. A trigger is known by its
 * board's count and its stamp. It remembers unbroken runs of triggers, not each one, so a receiver
 * may lag far behind. Boards that no named receiver publishes are passed as they are.
 */
public final class DistinctTriggers {
  /** Only a trigger that every receiver missed, a reset, a clock jump or a lull ends a run. */
  private static final int MAX_RUNS = 256;

  /** Counts come again after a reset, and must not join a run from before it. */
  private static final long MAX_STEP_NANOS = 1_000_000_000L;

  private static final class Run {
    int firstCount;
    long firstNanos;
    int lastCount;
    long lastNanos;

    Run(int count, long nanos) {
      firstCount = count;
      firstNanos = nanos;
      lastCount = count;
      lastNanos = nanos;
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

  private final Map<Integer, List<Run>> boards = new HashMap<>();
  private boolean anySender;

  /** One that checks every board, and so also stops a record that a producer sent twice. */
  public static DistinctTriggers fromAnySender() {
    DistinctTriggers distinct = new DistinctTriggers();
    distinct.anySender = true;
    return distinct;
  }

  /** Whether it has not been given before. */
  public boolean isNew(Trigger trigger) {
    if (!anySender
        && trigger.getReceiver().length() == 0
        && (boards.isEmpty() || !boards.containsKey(trigger.getTelescopeId()))) {
      return true;
    }
    List<Run> runs = boards.computeIfAbsent(trigger.getTelescopeId(), id -> new ArrayList<>());
    int count = (int) (trigger.getReadoutCounter() + trigger.getBusyCounter());
    long nanos = trigger.getTaiSeconds() * 1_000_000_000 + trigger.getNanoseconds();
    Run before = null;
    for (int i = runs.size() - 1; i >= 0; i--) {
      Run run = runs.get(i);
      if (run.holds(count, nanos)) {
        return false;
      }
      before = run.isFollowedBy(count, nanos) ? run : before;
    }
    if (before == null) {
      before = new Run(count, nanos);
      runs.add(before);
    }
    before.lastCount = count;
    before.lastNanos = nanos;
    joinNext(runs, before);
    if (runs.size() > MAX_RUNS) {
      runs.remove(0);
    }
    return true;
  }

  private static void joinNext(List<Run> runs, Run run) {
    for (Run next : runs) {
      if (run.isFollowedBy(next.firstCount, next.firstNanos)) {
        next.firstCount = run.firstCount;
        next.firstNanos = run.firstNanos;
        runs.remove(run);
        return;
      }
    }
  }

  /** Forgets all, for a reader that goes back in order to send triggers again. */
  public void clear() {
    boards.clear();
  }
}
