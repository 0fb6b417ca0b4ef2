package io.ticks.coincidence.task;

/**
 * Says when to commit: often while the instance keeps up, since a result waits for the next commit,
 * and seldom while it is behind, since each one stalls its thread and loads the broker.
 */
final class CommitPace {
  private static final long SHORTEST_MILLIS = 50;

  /** A delay up to this passes by itself, and slower commits would only add to it. */
  private static final long HICCUP_MILLIS = 300;

  private long askedMillis;

  /** Call it after each record that had results. {@code commit.interval.ms} is the longest wait. */
  boolean isDue(long recordTimestamp, long nowMillis) {
    long intervalMillis =
        Math.max(SHORTEST_MILLIS, (nowMillis - recordTimestamp - HICCUP_MILLIS) / 2);
    boolean due = Math.abs(nowMillis - askedMillis) >= intervalMillis;
    askedMillis = due ? nowMillis : askedMillis;
    return due;
  }
}
