package io.ticks.gateway.swat;

import io.ticks.gateway.history.StretchVerdict;
import io.ticks.gateway.history.TriggerHistory;
import io.ticks.protocol.internal.swat.SwatTrigger;
import org.jspecify.annotations.Nullable;

/**
 * Decides what one trigger's request is, once all before it are answered. A method returns false if
 * it is too early to say.
 */
final class TriggerAnswers {
  /**
   * A second receiver's triggers may be read this long after a verdict that the app made of them.
   */
  private static final long FILL_MILLIS = 500;

  final CameraIds ids;

  private final ServedCamera camera;
  private final TriggerHistory triggers;
  private final ConnectionEvents events;
  private final RequestWriter requests;
  private final boolean sendsTriggers;
  private final SwatTrigger made = new SwatTrigger();
  private boolean passedEnd;
  private long guessedIdMillis = TriggerHistory.NONE;

  TriggerAnswers(
      ServedCamera camera, ConnectionEvents events, RequestWriter requests, boolean sendsTriggers) {
    this.camera = camera;
    this.events = events;
    this.requests = requests;
    this.sendsTriggers = sendsTriggers;
    triggers = camera.history.triggers();
    ids = new CameraIds(triggers);
  }

  /** Takes note of the camera's id for a row. */
  void learn(long row, long id, long nowMillis) {
    ids.learn(row, id);
    if (guessedIdMillis != TriggerHistory.NONE && ids.isOwnCount()) {
      camera.pause.after(guessedIdMillis, "triggers were asked for under other ids", nowMillis);
    }
    guessedIdMillis = TriggerHistory.NONE;
  }

  /** A trigger that the board has sent, with the camera's own record of it or none. */
  boolean known(long row, @Nullable SwatTrigger own, long nowMillis) {
    if (own != null && !own.hasData()) {
      return true;
    }
    long stampNanos = triggers.stampNanos(row);
    StretchVerdict verdict = camera.history.verdicts().find(stampNanos);
    if ((verdict == null || !events.knows(verdict)) && !isOverdue(row, nowMillis)) {
      return false;
    }
    if (verdict == null) {
      unjudged(record(row, own, stampNanos, SwatTrigger.SHOWER_CANDIDATE, nowMillis), nowMillis);
      return true;
    }
    if (isAfterEnd(stampNanos, verdict, nowMillis)) {
      return true;
    }
    int counter = triggers.counter(row);
    int place = verdict.placeOf(counter);
    if (place != StretchVerdict.UNLISTED) {
      requests.positive(
          verdict.eventId(place),
          record(row, own, stampNanos, verdict.type(place), nowMillis),
          nowMillis);
    } else if (!verdict.hasJudged(counter) || isStoredAnyway(own)) {
      if (verdict.hasJudged(counter)) {
        camera.history.verdicts().rate.addStored(stampNanos);
      }
      requests.positive(
          ownId(stampNanos, verdict),
          record(row, own, stampNanos, SwatTrigger.SHOWER_CANDIDATE, nowMillis),
          nowMillis);
    } else if ((own != null || !sendsTriggers) && !triggers.stepsBackAfter(row)) {
      // A guessed id, or a step back still to come, would take later triggers into "up to this
      // one".
      requests.negative(
          record(row, own, stampNanos, SwatTrigger.SHOWER_CANDIDATE, nowMillis), nowMillis);
    }
    return true;
  }

  /** A camera's record that has come after its trigger was answered without it. */
  boolean late(long row, SwatTrigger own, long nowMillis) {
    StretchVerdict verdict = camera.history.verdicts().find(triggers.stampNanos(row));
    boolean wasAsked =
        verdict == null
            || !verdict.hasJudged(triggers.counter(row))
            || verdict.placeOf(triggers.counter(row)) != StretchVerdict.UNLISTED;
    return wasAsked || known(row, own, nowMillis);
  }

  /**
   * A trigger of which only the counter is known. It is given a time just before the next one's.
   */
  boolean missing(long row, long nowMillis) {
    if (!staysMissing(row, nowMillis)) {
      return false;
    }
    long nextNanos = triggers.stampNanos(row);
    long stampNanos = Math.max(0, nextNanos - Math.max(1, triggers.find(nextNanos) - row));
    unjudged(record(row, null, stampNanos, SwatTrigger.SHOWER_CANDIDATE, nowMillis), nowMillis);
    if (!camera.limits.matchByCounter() && !passedEnd) {
      camera.pause.after(
          triggers.arrivalMillis(row), "the stamps of some of its triggers were lost", nowMillis);
    }
    return true;
  }

  /**
   * If the next trigger's verdict is in no doubt, the app has the missing ones, and they will come.
   */
  boolean staysMissing(long row, long nowMillis) {
    StretchVerdict next = camera.history.verdicts().find(triggers.stampNanos(row));
    return (next != null && next.keepsAll())
        ? nowMillis - triggers.arrivalMillis(row) >= FILL_MILLIS
        : isOverdue(row, nowMillis);
  }

  /** A trigger that no verdict speaks of is kept. */
  void unjudged(SwatTrigger trigger, long nowMillis) {
    long stampNanos = SwatTrigger.stampNanos(trigger.time);
    StretchVerdict verdict = camera.history.verdicts().find(stampNanos);
    if (trigger.hasData() && !isAfterEnd(stampNanos, verdict, nowMillis)) {
      camera.unjudged++;
      requests.positive(ownId(stampNanos, verdict), trigger, nowMillis);
    }
  }

  private long ownId(long stampNanos, @Nullable StretchVerdict verdict) {
    return events.eventId(stampNanos, camera.history.verdicts().idShiftNanos(stampNanos), verdict);
  }

  boolean isPastEnd() {
    return passedEnd;
  }

  private boolean isAfterEnd(long stampNanos, @Nullable StretchVerdict verdict, long nowMillis) {
    boolean after = events.isAfterEnd(stampNanos, verdict);
    if (passedEnd && !after) {
      camera.pause.after(nowMillis, "its clock was past its observation's end", nowMillis);
    }
    if (after && !passedEnd) {
      camera.say(
          "is past the end of its observation, and gets no requests until it connects for another.");
    }
    passedEnd = after;
    return passedEnd;
  }

  private boolean isOverdue(long row, long nowMillis) {
    return camera.isOverdue(triggers.arrivalMillis(row), nowMillis);
  }

  private static boolean isStoredAnyway(@Nullable SwatTrigger own) {
    return own != null && own.type() != SwatTrigger.SHOWER_CANDIDATE;
  }

  private SwatTrigger record(
      long row, @Nullable SwatTrigger own, long stampNanos, int type, long nowMillis) {
    if (own != null) {
      return own;
    }
    guessedIdMillis = ids.isLearnt() ? guessedIdMillis : nowMillis;
    return made.ofBoard(ids.of(row), stampNanos, type, triggers.spi(row));
  }
}
