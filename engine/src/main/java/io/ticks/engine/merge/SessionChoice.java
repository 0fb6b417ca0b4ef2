package io.ticks.engine.merge;

import static io.ticks.engine.merge.Delivered.SKEW_MILLIS;

import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.Segment;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the session that supplies a board's next segment. One session leads for as long as its
 * segments follow on with no gap. Another takes over where it has what the leading one lacks, or
 * when that one has stopped. This serves a restarted task, a second receiver and a board that moves
 * alike. It reads only admitted records and their arrival times, so every run chooses the same.
 */
final class SessionChoice {
  /** How long the leading session may pause before one that loses nothing by it takes over. */
  private static final long SHORT_PATIENCE_MILLIS = 300;

  /** How long to wait for a session that may have triggers which no other has. */
  private static final long LONG_PATIENCE_MILLIS = 5000;

  /** How much later a receiver may publish a datagram, if it waits for one that was overtaken. */
  private static final long REORDER_MILLIS = 60;

  enum Outcome {
    /** The first admitted segment of {@link #chosen} is the next. */
    CHOSEN,
    NEEDS_PROGRESS,
    NEEDS_TRIGGERS
  }

  private enum Fit {
    FOLLOWS_ON,
    /** Triggers may be missing before or within it, or its session does not hear the board. */
    FLAWED,
    UNSETTLED
  }

  private final Sessions sessions;
  private final Delivered delivered;
  private final BiPredicate<Session, Segment> settled;

  /** The session of the last segment that was delivered. */
  @Nullable Session leading;

  @Nullable Session chosen;

  /** {@code settled} says whether a segment's triggers have all come, or never will. */
  SessionChoice(Sessions sessions, Delivered delivered, BiPredicate<Session, Segment> settled) {
    this.sessions = sessions;
    this.delivered = delivered;
    this.settled = settled;
  }

  /** Notes what a record that has just been admitted shows about the sessions. */
  void admitted(Session session, RoutedProgress progress) {
    long arrivalMillis = progress.segment().arrivalMillis();
    for (Session other : sessions.all) {
      if (other.rank > session.rank && overlaps(session, other, arrivalMillis)) {
        other.concurrent = true;
        session.concurrent = true;
      }
      if (session.equals(leading)) {
        other.aloneSinceMillis = 0;
      }
    }
    if (!session.equals(leading)
        && session.aloneSinceMillis == 0
        && session.hearing
        && !delivered.covers(progress, session.arrivalMillis(progress))) {
      session.aloneSinceMillis = arrivalMillis;
    }
  }

  /** A stopped task's last records may follow its successor's first, but not for long. */
  private static boolean overlaps(Session earlier, Session later, long earlierMillis) {
    return earlierMillis >= later.firstMillis
        || !earlier.receiver.equals(later.receiver)
        || later.lastMillis - later.firstMillis > REORDER_MILLIS;
  }

  /** With {@code patient} false, no session is waited for. */
  Outcome choose(boolean patient) {
    Session lead = leading;
    if (lead == null) {
      return chooseEarliest();
    }
    if (lead.concurrent || sessions.all.size() > 1) {
      sessions.all.forEach(this::passOverDelivered);
    }
    RoutedProgress first = lead.admitted.first();
    if (first == null) {
      return replace(lead, patient);
    }
    return switch (fit(lead, first)) {
      case FOLLOWS_ON -> choose(lead);
      case UNSETTLED -> Outcome.NEEDS_TRIGGERS;
      case FLAWED -> fillIn(lead, first, patient);
    };
  }

  private void passOverDelivered(Session session) {
    for (RoutedProgress first = session.admitted.first();
        first != null && session.concurrent && isDelivered(session, first);
        first = session.admitted.first()) {
      session.passOverFirst(first);
    }
  }

  private boolean isDelivered(Session session, RoutedProgress first) {
    Segment segment = first.segment();
    if (!session.equals(leading)) {
      return delivered.covers(first, session.arrivalMillis(first));
    } else if (segment.unordered()) {
      return delivered.filled && !segment.incomplete() && !segment.clockJump();
    }
    return session.id != delivered.session
        && segment.triggers() > 0
        && delivered.covers(first, session.arrivalMillis(first));
  }

  private Fit fit(Session session, RoutedProgress first) {
    Segment segment = first.segment();
    if (!settled.test(session, segment)) {
      return Fit.UNSETTLED;
    }
    boolean followsOn =
        (session.equals(leading) && session.id == delivered.session)
            ? !segment.incomplete() && segment.firstSequence() <= session.triggers.takenSequence
            : delivered.isContinuedBy(first);
    return followsOn
            && segment.hearsBoard()
            && session.triggers.holds(segment.firstSequence(), segment.endSequence())
        ? Fit.FOLLOWS_ON
        : Fit.FLAWED;
  }

  /** The leading session's next segment is flawed, so asks the others for the same stretch. */
  private Outcome fillIn(Session lead, RoutedProgress flawed, boolean patient) {
    long untilMillis =
        Math.max(delivered.arrivalMillis, lead.arrivalMillis(flawed)) + REORDER_MILLIS;
    long deafSinceMillis = Math.max(delivered.heardMillis, lead.firstMillis + lead.shiftMillis);
    boolean longDeaf = untilMillis - deafSinceMillis >= LONG_PATIENCE_MILLIS;
    Session best = lead;
    long bestNanos =
        flawed.segment().triggers() > 0 ? flawed.segment().firstNanos() : Long.MAX_VALUE;
    boolean waiting = false;
    for (Session other : sessions.all) {
      if (other.equals(lead) || !other.concurrent) {
        continue;
      }
      RoutedProgress first = firstOfUse(other, untilMillis);
      if (first == null) {
        waiting |= other.reachedMillis() <= untilMillis && isAlive(other);
      } else if (isOnTheClock(other, first, untilMillis) || (longDeaf && other.hearing)) {
        Fit fit = fit(other, first);
        if (fit != Fit.FLAWED) {
          return fit == Fit.FOLLOWS_ON ? choose(other) : Outcome.NEEDS_TRIGGERS;
        }
        Segment segment = first.segment();
        boolean news = segment.triggers() > 0 && segment.lastNanos() > delivered.stampNanos;
        boolean due = other.arrivalMillis(first) <= untilMillis;
        if ((news && due && segment.firstNanos() < bestNanos)
            || (longDeaf && segment.hearsBoard() && !flawed.segment().hearsBoard())) {
          best = other;
          bestNanos = segment.firstNanos();
        }
      }
    }
    return waiting && patient ? Outcome.NEEDS_PROGRESS : choose(best);
  }

  /** One that did not hear the board when it was last seen is hardly worth waiting for. */
  private boolean isAlive(Session session) {
    long patienceMillis = session.hearing ? LONG_PATIENCE_MILLIS : SHORT_PATIENCE_MILLIS;
    return sessions.all.stream()
        .allMatch(
            other ->
                other.rank == 0
                    || !(other.hearing || other.equals(leading) || !other.concurrent)
                    || other.reachedMillis() - session.reachedMillis() < patienceMillis);
  }

  /** Passes over the empty segments, up to that time, that show nothing about the stretch. */
  private @Nullable RoutedProgress firstOfUse(Session session, long untilMillis) {
    RoutedProgress first = session.admitted.first();
    while (first != null
        && first.segment().triggers() == 0
        && session.arrivalMillis(first) <= untilMillis
        && !(first.segment().hearsBoard() && delivered.isContinuedBy(first))) {
      session.passOverFirst(first);
      passOverDelivered(session);
      first = session.admitted.first();
    }
    return first;
  }

  /** A receiver whose host's clock is wrong would put this board out of step with the others. */
  private boolean isOnTheClock(Session session, RoutedProgress first, long untilMillis) {
    long arrivalMillis = session.arrivalMillis(first);
    return arrivalMillis >= delivered.heardMillis - SKEW_MILLIS
        && arrivalMillis <= untilMillis + SKEW_MILLIS;
  }

  /** The leading session has nothing more, so another takes over if it has been waited for. */
  private Outcome replace(Session lead, boolean patient) {
    boolean due = false;
    long successorsFromMillis = Long.MAX_VALUE;
    long successorsToMillis = 0;
    for (Session other : sessions.all) {
      RoutedProgress first = other.admitted.first();
      if (first == null) {
        continue;
      }
      boolean successor = !other.concurrent && other.receiver.equals(lead.receiver);
      if (successor && other.firstMillis >= lead.lastMillis) {
        successorsFromMillis = Math.min(successorsFromMillis, other.firstMillis);
        successorsToMillis = Math.max(successorsToMillis, other.lastMillis);
      }
      long waitedMillis = waitedMillis(other, lead);
      if (waitedMillis >= SHORT_PATIENCE_MILLIS
          && other.concurrent
          && isOnTheClock(other, first, delivered.arrivalMillis)) {
        Fit fit = fit(other, first);
        if (fit != Fit.FLAWED) {
          return fit == Fit.FOLLOWS_ON ? choose(other) : Outcome.NEEDS_TRIGGERS;
        }
      }
      due |= !patient || waitedMillis >= (successor ? SHORT_PATIENCE_MILLIS : LONG_PATIENCE_MILLIS);
    }
    // When a task restarts again and again, the wait does not start anew with each.
    due |= successorsToMillis - SHORT_PATIENCE_MILLIS >= successorsFromMillis;
    return due ? chooseEarliest() : Outcome.NEEDS_PROGRESS;
  }

  /** For how long another session has gone on without the leading one, and could have led. */
  private static long waitedMillis(Session other, Session lead) {
    long aloneMillis = other.aloneSinceMillis == 0 ? 0 : other.lastMillis - other.aloneSinceMillis;
    if (other.concurrent && lead.hearing) {
      // A session that does not hear the board says nothing about one that does.
      return aloneMillis;
    }
    long aheadMillis = other.reachedMillis() - lead.reachedMillis();
    return Math.max(aloneMillis, Math.min(aheadMillis, other.lastMillis - other.firstMillis));
  }

  private Outcome chooseEarliest() {
    Session earliest = null;
    for (Session session : sessions.all) {
      if (session.admitted.first() != null && (earliest == null || session.rank < earliest.rank)) {
        earliest = session;
      }
    }
    RoutedProgress first = earliest == null ? null : earliest.admitted.first();
    if (earliest == null || first == null) {
      return Outcome.NEEDS_PROGRESS;
    }
    return settled.test(earliest, first.segment()) ? choose(earliest) : Outcome.NEEDS_TRIGGERS;
  }

  private Outcome choose(Session session) {
    chosen = session;
    return Outcome.CHOSEN;
  }
}
