package io.ticks.gateway.swat;

import io.ticks.gateway.history.TriggerHistory;
import io.ticks.protocol.internal.swat.SwatTrigger;
import org.jspecify.annotations.Nullable;

/**
 * Goes through one connection's triggers in the camera's order: those of the board, merged by stamp
 * with any that the camera sends. None is passed before it is answered, so a negative request
 * covers only what has been asked for or may be dropped.
 */
final class RequestPlanner {
  /** The triggers of one turn, so that one camera's backlog does not hold up the others. */
  private static final int MAX_STEPS = 20_000;

  /** Several of a client's flushes. A camera that does not sort is given this long to fill in. */
  private static final long UNSORTED_MILLIS = 200;

  /** A camera that has been quiet for this long will not send what it took before it connected. */
  private static final long QUIET_MILLIS = 2000;

  /** The board's triggers come this soon after the camera's records, and then show its ids. */
  private static final long LEARN_MILLIS = 2000;

  private final TriggerAnswers answers;
  private final ServedCamera camera;
  private final TriggerHistory triggers;
  private final RequestWriter requests;
  private final @Nullable SentTriggers sent;
  private final SwatTrigger own = new SwatTrigger();
  private final long connectedMillis;
  private long heardMillis;
  private long firstRow;
  private long startRow;
  private long nextRow;

  /** Whether the camera's own records show that it took nothing else since the last answer. */
  private boolean unbroken;

  /** Its records that were answered because the board's did not come, and may yet have rows. */
  private long answeredAhead;

  RequestPlanner(
      ServedCamera camera,
      ConnectionEvents events,
      RequestWriter requests,
      @Nullable SentTriggers sent,
      long fromRow,
      long nowMillis) {
    this.camera = camera;
    this.requests = requests;
    this.sent = sent;
    answers = new TriggerAnswers(camera, events, requests, sent != null);
    triggers = camera.history.triggers();
    firstRow = triggers.first();
    startRow = fromRow;
    nextRow = fromRow;
    connectedMillis = nowMillis;
    heardMillis = nowMillis;
  }

  /** The first row of the board's history that is unanswered. */
  long nextRow() {
    return nextRow;
  }

  /** Whether the triggers have gone past the end of the connection's observation. */
  boolean isPastEnd() {
    return answers.isPastEnd();
  }

  void heard(long nowMillis) {
    heardMillis = nowMillis;
  }

  /** How long the oldest unanswered trigger has been here. */
  long lagMillis(long nowMillis) {
    long oldest = nextRow < triggers.end() ? triggers.arrivalMillis(nextRow) : nowMillis;
    boolean hasOwn = sent != null && sent.unanswered() > 0;
    return nowMillis
        - (hasOwn && sent != null ? Math.min(oldest, sent.nextArrivalMillis()) : oldest);
  }

  /** Answers all that can be answered now, with at most so many requests. */
  void plan(int maxRequests, long nowMillis) {
    if (triggers.first() < firstRow) {
      firstRow = triggers.first();
      if (nextRow == startRow) {
        startRow = firstRow;
        nextRow = firstRow;
      } else {
        camera.pause.after(nowMillis, "triggers came after later ones were answered", nowMillis);
      }
    }
    if (triggers.omittedMillis() != TriggerHistory.NONE) {
      camera.pause.after(
          triggers.omittedMillis(), "the gateway had no place for some triggers", nowMillis);
    }
    if (sent != null && !answers.ids.isLearnt()) {
      learnIds(sent, nowMillis);
    }
    int steps = 0;
    while (steps < MAX_STEPS && requests.size() < maxRequests && step(nowMillis)) {
      steps++;
    }
  }

  /** Rows before the camera's first record need its ids too, and that record may have no row. */
  private void learnIds(SentTriggers records, long nowMillis) {
    for (long ahead = 0; ahead < records.unanswered(); ahead = 2 * ahead + 1) {
      long row = triggers.find(SwatTrigger.stampNanos(records.peek(ahead, own).time));
      if (row != TriggerHistory.NONE && own.hasData()) {
        answers.learn(row, own.id, nowMillis);
        return;
      }
    }
  }

  private boolean step(long nowMillis) {
    if (sent == null || sent.unanswered() == 0) {
      return nextRow < triggers.end()
          && (sent == null || recordIsOverdue(nowMillis))
          && rowAlone(nowMillis);
    }
    if (!sent.isSorted() && nowMillis - sent.nextArrivalMillis() < UNSORTED_MILLIS) {
      return false;
    }
    unbroken &= !sent.nextFollowsBreak();
    long stampNanos = SwatTrigger.stampNanos(sent.peek(0, own).time);
    long row =
        nextRow < triggers.end()
                && triggers.stampNanos(nextRow) == stampNanos
                && !triggers.isMissing(nextRow)
            ? nextRow
            : triggers.find(stampNanos);
    if (row == TriggerHistory.NONE ? rowComesBefore(stampNanos) : row > nextRow) {
      return (answers.ids.isLearnt() || nowMillis - sent.nextArrivalMillis() >= LEARN_MILLIS)
          && rowAlone(nowMillis);
    }
    if (row == TriggerHistory.NONE ? !recordAlone(sent, nowMillis) : !both(row, nowMillis)) {
      return false;
    }
    sent.answered();
    unbroken = true;
    return true;
  }

  private boolean recordIsOverdue(long nowMillis) {
    long arrivalMillis = triggers.arrivalMillis(nextRow);
    return camera.isOverdue(arrivalMillis, nowMillis)
        || (arrivalMillis <= connectedMillis && nowMillis - heardMillis >= QUIET_MILLIS);
  }

  /** Whether the next row comes before the camera's next record, which has no row. */
  private boolean rowComesBefore(long stampNanos) {
    if (nextRow == triggers.end()) {
      return false;
    }
    if (!triggers.isMissing(nextRow)) {
      return triggers.stampNanos(nextRow) < stampNanos;
    }
    // Only ids show which of the missing triggers are the ones that the camera has not sent.
    long ahead = own.id - answers.ids.of(nextRow);
    return answeredAhead > 0
        || (!unbroken
            && ahead > 0
            && ahead < triggers.end() - nextRow
            && triggers.isMissing(nextRow + ahead))
        || (ahead != 0 && triggers.stampNanos(nextRow) < stampNanos);
  }

  /** The next row, of which the camera has sent no record. */
  private boolean rowAlone(long nowMillis) {
    boolean missing = triggers.isMissing(nextRow);
    if (answeredAhead > 0
        && (missing || (sent != null && sent.hasAnswered(triggers.stampNanos(nextRow))))) {
      answeredAhead--;
    } else {
      unbroken = false;
      pauseIfAfterUnknown(nextRow, nowMillis);
      if (missing
          ? !answers.missing(nextRow, nowMillis)
          : !answers.known(nextRow, null, nowMillis)) {
        return false;
      }
    }
    nextRow++;
    return true;
  }

  /** The camera's next record, which has no row: the board's datagram is lost or still to come. */
  private boolean recordAlone(SentTriggers records, long nowMillis) {
    if (nextRow == triggers.end()) {
      if (!camera.isOverdue(records.nextArrivalMillis(), nowMillis)) {
        return false;
      }
      answeredAhead += own.hasData() ? 1 : 0;
    } else if (triggers.isMissing(nextRow) && own.hasData()) {
      if (!answers.staysMissing(nextRow, nowMillis)) {
        return false;
      }
      nextRow++;
    } else if (!triggers.isMissing(nextRow)) {
      pauseIfAfterUnknown(nextRow, nowMillis);
    }
    answers.unjudged(own, nowMillis);
    return true;
  }

  /** The camera's next record, whose row is the next or an earlier one. */
  private boolean both(long row, long nowMillis) {
    if (own.hasData()) {
      answers.learn(row, own.id, nowMillis);
    }
    if (row < nextRow) {
      return row < startRow
          ? answers.known(row, own, nowMillis)
          : answers.late(row, own, nowMillis);
    }
    pauseIfAfterUnknown(row, nowMillis);
    if (!answers.known(row, own, nowMillis)) {
      return false;
    }
    answeredAhead = 0;
    nextRow++;
    return true;
  }

  private void pauseIfAfterUnknown(long row, long nowMillis) {
    if (!unbroken && triggers.isAfterUnknown(row)) {
      camera.pause.after(
          triggers.arrivalMillis(row),
          "its board's counter does not show whether triggers were lost",
          nowMillis);
    }
  }
}
