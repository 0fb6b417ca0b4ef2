package io.ticks.engine.merge;

import static io.ticks.engine.merge.Delivered.SKEW_MILLIS;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One board's segments, which come from any number of sessions. They go out as one series, in which
 * each trigger is once.
 */
public final class BoardQueue {
  /** Five seconds of segments, which is more than a stalled worker explains. */
  private static final long SKEWED_SEGMENTS = 250;

  final int telescopeId;

  /** Only observations name it, and they may be long past. */
  final boolean guest;

  /** The arrival time up to which its segments have been taken. */
  long takenMillis;

  private final List<Session> sessions = new ArrayList<>(2);
  private final Delivered delivered = new Delivered();
  private final Leadership leadership;
  private final LogClock clock;
  private final MergeReports reports;

  public BoardQueue(int telescopeId, boolean guest, LogClock clock, IncidentReports reports) {
    this.telescopeId = telescopeId;
    this.guest = guest;
    this.clock = clock;
    this.reports = new MergeReports(reports);
    leadership = new Leadership(sessions, delivered, clock);
  }

  /** {@code unknownId} is a telescope of the connector that the array file lacks, or 0. */
  public void add(SessionId id, LogSegment segment, int unknownId) {
    Session session = session(id, segment);
    if (session.isRepeat(segment)) {
      reports.repeated(segment);
      return;
    }
    session.add(segment);
    session.seenMillis = clock.millis();
    session.unknownId = unknownId;
    leadership.state = leadership.state.afterSegment();
    for (int i = sessions.indexOf(session) + 1; i < sessions.size(); i++) {
      if (overlaps(session, sessions.get(i))) {
        session.concurrent = true;
        sessions.get(i).concurrent = true;
      }
    }
    if (session.concurrent && !session.equals(leadership.leading) && segment.triggers() > 0) {
      long aheadMillis = delivered.aheadMillis(segment, session.arrivalMillis(segment));
      session.skewedSegments = Math.abs(aheadMillis) > SKEW_MILLIS ? session.skewedSegments + 1 : 0;
      if (session.skewedSegments == SKEWED_SEGMENTS) {
        reports.skewed(telescopeId, id.receiver(), aheadMillis);
      }
    }
  }

  private Session session(SessionId id, LogSegment segment) {
    for (Session session : sessions) {
      if (session.id.equals(id)) {
        return session;
      }
    }
    sessions.removeIf(
        old ->
            !old.equals(leadership.leading)
                && old.first() == null
                && clock.millis() - old.seenMillis > LogClock.FORGET_AFTER_MILLIS);
    Session session = new Session(id, segment.arrivalMillis());
    for (Session other : sessions) {
      // Receivers have names because they hear the same boards.
      if (!other.id.receiver().equals(id.receiver())) {
        other.concurrent = true;
        session.concurrent = true;
      }
    }
    sessions.add(session);
    return session;
  }

  /** A stopped task's last records may follow its successor's first, but not for long. */
  private static boolean overlaps(Session earlier, Session later) {
    return earlier.lastMillis >= later.firstMillis
        || later.lastMillis - later.firstMillis > Leadership.REORDER_MILLIS;
  }

  /** The session that has the next segment, or null if that must be waited for. */
  @Nullable Session next() {
    return leadership.choose();
  }

  /** Waits for no session until another segment comes. */
  void stopWaiting() {
    leadership.state = LeadState.OVERDUE;
  }

  /** Sessions that have sat out one wait are not waited for again further on. */
  void writeOffSilent(long waitedMillis) {
    for (Session session : sessions) {
      session.hearing &= clock.millis() - session.seenMillis < waitedMillis;
    }
  }

  /** Whether its connectors have gone, so that nothing waits for it. */
  boolean isGone() {
    return (leadership.state == LeadState.GONE || leadership.state == LeadState.OVERDUE)
        && next() == null;
  }

  /** Has the merge wait for it again. */
  void expect() {
    leadership.state = LeadState.PAUSED;
  }

  /** When the next segment, which this session has, arrived. */
  long arrivalMillis(Session session) {
    long arrivalMillis = session.arrivalMillis(Objects.requireNonNull(session.first()));
    // No session leads that has not had what arrived a second before it last heard the board.
    long reachedMillis = session.concurrent ? delivered.heardMillis : delivered.arrivalMillis;
    boolean clockIsBehind =
        !session.id.equals(delivered.session) && arrivalMillis < reachedMillis - SKEW_MILLIS;
    return clockIsBehind && !session.equals(leadership.leading)
        ? delivered.arrivalMillis
        : arrivalMillis;
  }

  /** Takes the next segment, which this session has, and puts its triggers into the rows. */
  Delivery take(Session session, TriggerRows into) {
    long takenSequence = session.takenSequence;
    long arrivalMillis = arrivalMillis(session);
    LogSegment segment = session.removeFirst();
    session.shiftMillis = arrivalMillis - segment.arrivalMillis();
    boolean changed =
        !session.id.equals(delivered.session) && !delivered.session.equals(SessionId.NONE);
    boolean continues = changed && delivered.isContinuedBy(segment);
    boolean began = leadership.leading != null;
    boolean leads = session.equals(leadership.leading);
    long deleted =
        began && !continues && (leads || !session.concurrent)
            ? Math.max(0, segment.firstSequence() - takenSequence)
            : 0;
    reports.deleted(segment, deleted);
    boolean whole = unpack(segment, into) && deleted == 0;

    LogSegment merged = segment.later(session.shiftMillis);
    if (changed && (continues || session.concurrent) && delivered.straddles(segment)) {
      into.removeFirst(into.firstAtOrAfter(delivered.stampNanos + 1, 0, into.size()));
      merged = merged.after(delivered.stampNanos, continues ? delivered.overlap(segment) : 0);
    }
    boolean incomplete = (changed && segment.hearsBoard()) ? !continues : segment.incomplete();
    // Sessions' ticks differ a little. What is later than that has been given up, and must show.
    boolean inStep = merged.arrivalMillis() >= delivered.arrivalMillis - SKEW_MILLIS;
    merged =
        merged.delivered(
            Math.max(merged.arrivalMillis(), inStep ? delivered.arrivalMillis : 0), incomplete);
    // A lone connector reports its own losses, unless it began with no count to compare with.
    boolean unreported = !session.id.receiver().isEmpty() || (changed && !segment.resumed());
    if (incomplete && unreported && delivered.isCounted(segment)) {
      reports.lost(segment, -delivered.overlap(segment) - deleted);
    }
    delivered.filled |= continues && session.concurrent;
    delivered.advance(session.id, segment, merged);
    leadership.leading = session;
    takenMillis = Math.max(takenMillis, merged.arrivalMillis());
    return new Delivery(merged, began && !leads && !session.concurrent, whole, session.unknownId);
  }

  private boolean unpack(LogSegment segment, TriggerRows into) {
    into.clear();
    try {
      into.addAll(segment.cursor());
      return true;
    } catch (ForeignRecordException e) {
      into.clear();
      reports.unreadable(segment);
      return false;
    }
  }

  /** The newest arrival time that has come from a session that the merge would follow. */
  long newestArrivalMillis() {
    long newestMillis = 0;
    for (Session session : sessions) {
      if (session.equals(leadership.leading) || !session.concurrent || session.hearing) {
        newestMillis = Math.max(newestMillis, session.reachedMillis());
      }
    }
    return newestMillis;
  }

  /** How much of the heap its segments take while they wait. */
  long waitingBytes() {
    long bytes = 0;
    for (Session session : sessions) {
      bytes += session.waitingBytes();
    }
    return bytes;
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, sessions, Session::checkpoint);
    delivered.checkpoint(snapshot);
    snapshot
        .put(takenMillis)
        .putText(leadership.state.name())
        .put(sessions.indexOf(leadership.leading));
  }

  public void restore(VarintReader snapshot) {
    sessions.addAll(Fields.list(snapshot, Session::restore));
    delivered.restore(snapshot);
    takenMillis = snapshot.next();
    leadership.state = LeadState.valueOf(snapshot.nextText());
    int leading = snapshot.nextInt();
    leadership.leading = leading < 0 ? null : sessions.get(leading);
  }
}
