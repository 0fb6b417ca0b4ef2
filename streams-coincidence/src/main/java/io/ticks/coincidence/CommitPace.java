package io.ticks.coincidence;

import java.time.Duration;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Asks for commits: often while the instance keeps up, since a trigger waits for the next, and
 * seldom while it is behind, since each one stalls its thread and loads the broker.
 */
final class CommitPace {
  static final long SHORTEST_MILLIS = 50;
  static final long LONGEST_MILLIS = 1000;

  private static final Duration LOOK = Duration.ofMillis(10);

  /** A delay up to this passes by itself, and slower commits would only add to it. */
  private static final long HICCUP_MILLIS = 300;

  /** Long enough for every task that is behind to have had a turn. */
  private static final long MEMORY_MILLIS = 250;

  private final boolean active;
  private long worstAgeMillis;
  private long worstSeenMillis;

  /** One that is not active leaves commits to {@code commit.interval.ms}. */
  CommitPace(boolean active) {
    this.active = active;
  }

  /**
   * The time to leave between commits. All tasks of a thread commit together, so the task that is
   * furthest behind decides.
   *
   * @param ageMillis of the record that the calling task has just read, or 0 if it read none
   */
  synchronized long intervalMillis(long ageMillis, long nowMillis) {
    if (ageMillis >= worstAgeMillis || Math.abs(nowMillis - worstSeenMillis) > MEMORY_MILLIS) {
      worstAgeMillis = ageMillis;
      worstSeenMillis = nowMillis;
    }
    return Math.max(
        SHORTEST_MILLIS, Math.min(LONGEST_MILLIS, (worstAgeMillis - HICCUP_MILLIS) / 2));
  }

  /** Call it from a processor's {@code init}. */
  Task join(ProcessorContext<?, ?> context, Schedules schedules) {
    Task task = new Task();
    if (active) {
      schedules.every(
          context,
          LOOK,
          nowMillis -> {
            if (task.isDue(nowMillis)) {
              context.commit();
            }
          });
    }
    return task;
  }

  /** One task's view. */
  final class Task {
    private static final long NONE = -1;

    private long timestamp = NONE;
    private long sinceMillis = NONE;

    void read(long recordTimestamp) {
      timestamp = recordTimestamp;
    }

    void committing() {
      sinceMillis = NONE;
    }

    boolean isDue(long nowMillis) {
      long interval = intervalMillis(timestamp == NONE ? 0 : nowMillis - timestamp, nowMillis);
      timestamp = NONE;
      // The time that a commit itself takes does not count.
      if (sinceMillis == NONE) {
        sinceMillis = nowMillis;
      }
      return nowMillis - sinceMillis >= interval - LOOK.toMillis();
    }
  }
}
