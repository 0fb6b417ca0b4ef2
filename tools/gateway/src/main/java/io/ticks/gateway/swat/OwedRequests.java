package io.ticks.gateway.swat;

import static io.ticks.gateway.history.TriggerHistory.NONE;

import io.ticks.gateway.history.TriggerHistory;

/**
 * Where a camera's next connection must begin: at the first row whose request it may not have had.
 * For a camera that is new, or has been away for long, that is as far back as it holds events.
 */
final class OwedRequests {
  private final TriggerHistory triggers;
  private final CameraLimits limits;
  private long row = NONE;
  private long servedMillis;

  OwedRequests(TriggerHistory triggers, CameraLimits limits) {
    this.triggers = triggers;
    this.limits = limits;
  }

  void startAt(long firstRow) {
    row = firstRow;
  }

  /** Its absence counts from now: it is being served, or the gateway itself has been away. */
  void excuse(long nowMillis) {
    servedMillis = nowMillis;
  }

  /** Gives up on a camera that has had long enough to come back. */
  void expire(long nowMillis) {
    row = nowMillis - servedMillis > limits.longAbsenceMillis() ? NONE : row;
  }

  boolean isKnown() {
    return row != NONE;
  }

  /** The first row that the history must keep. */
  long neededRow() {
    return isKnown() ? row : Long.MAX_VALUE;
  }

  /** Whether the history has had no room for all of them. */
  boolean isCutShort() {
    return isKnown() && row < triggers.first();
  }

  /**
   * The first row for a connection whose observation starts at this stamp. What a camera took
   * between two observations is owed to it only for as long as it holds events.
   */
  long begin(long startNanos, long nowMillis) {
    row = Math.max(row, triggers.first());
    long heldMillis = nowMillis - limits.memoryMillis();
    if (servedMillis < heldMillis) {
      long firstHeld = triggers.firstSince(heldMillis);
      while (row < firstHeld && triggers.stampNanos(row) < startNanos) {
        row++;
      }
    }
    return row;
  }

  /** Where another gateway must begin to read the log, which this one has read up to a time. */
  long sinceMillis(long readMillis) {
    long first = Math.max(row, triggers.first());
    return first < triggers.end()
        ? triggers.loggedMillis(first)
        : readMillis - limits.memoryMillis();
  }
}
