package io.ticks.engine.merge;

import static io.ticks.engine.merge.Delivered.SKEW_MILLIS;

import io.ticks.schemas.internal.codec.LogSegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the session that supplies a board's next segment. One session leads for as long as its
 * segments follow on with no gap. Another takes over where it has what the leading one lacks, or
 * when that one has stopped. This serves a restarted task, a second receiver and a board that moves
 * alike. It reads only the log, so every run chooses the same.
 */
final class Leadership {
  /** How long the leading session may pause before one that loses nothing by it takes over. */
  private static final long SHORT_PATIENCE_MILLIS = 300;

  /** How long to wait for a session that may have triggers which no other has. */
  private static final long LONG_PATIENCE_MILLIS = 5000;

  /** How much later a receiver may publish a datagram, if it waits for one that was overtaken. */
  static final long REORDER_MILLIS = 60;

  LeadState state = LeadState.VACANT;

  /** The session of the last segment that was delivered. */
  @Nullable Session leading;

  private final List<Session> sessions;
  private final Delivered delivered;
  private final LogClock clock;

  /** {@code sessions} are in the order in which they began. */
  Leadership(List<Session> sessions, Delivered delivered, LogClock clock) {
    this.sessions = sessions;
    this.delivered = delivered;
    this.clock = clock;
  }

  /** The session whose first segment is the board's next, or null if that must be waited for. */
  @Nullable Session choose() {
    Session lead = leading;
    if (lead == null) {
      return moveTo(LeadState.VACANT, earliest());
    }
    for (int i = 0; i < sessions.size(); i++) {
      passOverDelivered(sessions.get(i));
    }
    LogSegment first = lead.first();
    if (first == null) {
      return moveTo(LeadState.PAUSED, replace(lead));
    }
    return followsOn(lead, first)
        ? moveTo(LeadState.FOLLOWING, lead)
        : moveTo(LeadState.MENDING, mend(lead, first));
  }

  private @Nullable Session moveTo(LeadState seen, @Nullable Session chosen) {
    state = state.after(seen, chosen != null);
    return chosen;
  }

  private void passOverDelivered(Session session) {
    for (LogSegment first = session.first();
        first != null && session.concurrent && isDelivered(session, first);
        first = session.first()) {
      session.removeFirst();
    }
  }

  private boolean isDelivered(Session session, LogSegment first) {
    if (!session.equals(leading)) {
      return delivered.covers(first, session.arrivalMillis(first));
    } else if (first.unordered()) {
      return delivered.filled && !first.incomplete() && !first.clockJump();
    }
    return !session.id.equals(delivered.session)
        && first.triggers() > 0
        && delivered.covers(first, session.arrivalMillis(first));
  }

  private boolean followsOn(Session session, LogSegment first) {
    boolean goesOn = session.equals(leading) && session.id.equals(delivered.session);
    return first.hearsBoard()
        && (goesOn
            ? !first.incomplete() && first.firstSequence() <= session.takenSequence
            : delivered.isContinuedBy(first));
  }

  private @Nullable Session mend(Session lead, LogSegment flawed) {
    long untilMillis =
        Math.max(delivered.arrivalMillis, lead.arrivalMillis(flawed)) + REORDER_MILLIS;
    long deafSinceMillis = Math.max(delivered.heardMillis, lead.firstMillis + lead.shiftMillis);
    boolean longDeaf = untilMillis - deafSinceMillis >= LONG_PATIENCE_MILLIS;
    // An empty segment does not show what its session has next, which may be earlier than
    // another's.
    long dueMillis = flawed.triggers() > 0 ? untilMillis : untilMillis - 2 * REORDER_MILLIS;
    Session best = lead;
    long bestNanos = flawed.triggers() > 0 ? flawed.firstNanos() : Long.MAX_VALUE;
    boolean waiting = false;
    for (Session other : sessions) {
      if (other.equals(lead) || !other.concurrent) {
        continue;
      }
      LogSegment first = firstOfUse(other, untilMillis);
      if (first == null) {
        waiting |= other.reachedMillis() <= untilMillis && isAlive(other);
      } else if (isOnTheClock(other, first, untilMillis) || (longDeaf && other.hearing)) {
        if (followsOn(other, first)) {
          return other;
        }
        boolean news = first.triggers() > 0 && first.lastNanos() > delivered.stampNanos;
        boolean due = other.arrivalMillis(first) <= dueMillis;
        if ((news && due && first.firstNanos() < bestNanos)
            || (longDeaf && first.hearsBoard() && !flawed.hearsBoard())) {
          best = other;
          bestNanos = first.firstNanos();
        }
      }
    }
    return waiting && state != LeadState.OVERDUE ? null : best;
  }

  /** One that did not hear the board when it was last seen is hardly worth waiting for. */
  private boolean isAlive(Session session) {
    long patienceMillis = session.hearing ? LONG_PATIENCE_MILLIS : SHORT_PATIENCE_MILLIS;
    return sessions.stream()
        .filter(other -> other.hearing || other.equals(leading) || !other.concurrent)
        .allMatch(other -> other.reachedMillis() - session.reachedMillis() < patienceMillis);
  }

  /** Passes over the empty segments, up to that time, that show nothing about the stretch. */
  private @Nullable LogSegment firstOfUse(Session session, long untilMillis) {
    LogSegment first = session.first();
    while (first != null
        && first.triggers() == 0
        && session.arrivalMillis(first) <= untilMillis
        && !(first.hearsBoard() && delivered.isContinuedBy(first))) {
      session.removeFirst();
      passOverDelivered(session);
      first = session.first();
    }
    return first;
  }

  /** A receiver whose host's clock is wrong would put this board out of step with the others. */
  private boolean isOnTheClock(Session session, LogSegment first, long untilMillis) {
    long arrivalMillis = session.arrivalMillis(first);
    return arrivalMillis >= delivered.heardMillis - SKEW_MILLIS
        && arrivalMillis <= untilMillis + SKEW_MILLIS;
  }

  private @Nullable Session replace(Session lead) {
    long pausedMillis = clock.millis() - lead.seenMillis;
    boolean due = state == LeadState.OVERDUE;
    for (Session other : sessions) {
      LogSegment first = other.first();
      if (first == null) {
        continue;
      }
      boolean waitedBriefly =
          Math.max(pausedMillis, other.lastMillis - first.arrivalMillis()) >= SHORT_PATIENCE_MILLIS;
      if (!other.concurrent) {
        due |= waitedBriefly;
      } else if (waitedBriefly
          && isOnTheClock(other, first, delivered.arrivalMillis)
          && followsOn(other, first)) {
        return other;
      } else {
        // A session that does not hear the board says nothing about one that does.
        due |= pausedMillis >= LONG_PATIENCE_MILLIS && (other.hearing || !lead.hearing);
      }
    }
    return due ? earliest() : null;
  }

  private @Nullable Session earliest() {
    return sessions.stream().filter(session -> session.first() != null).findFirst().orElse(null);
  }
}
