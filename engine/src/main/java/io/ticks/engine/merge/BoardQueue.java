package io.ticks.engine.merge;

import static io.ticks.engine.merge.Delivered.SKEW_MILLIS;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One board's progress and triggers, which come through different topics and from any number of
 * sessions. They go out as one series of segments, in which each trigger is once.
 */
public final class BoardQueue {
  /** What the queue has to give. */
  enum Next {
    SEGMENT,
    /** Triggers that no progress covers, as a task leaves them when it is killed. */
    UNCOVERED,
    /** Nothing yet: progress is there, but records that go with it or before it may be unread. */
    UNREAD_INPUT,
    NOTHING
  }

  /** Five seconds of segments, which is more than a stalled worker explains. */
  private static final long SKEWED_SEGMENTS = 250;

  final Sessions sessions;
  final Delivered delivered = new Delivered();
  final SessionChoice choice;

  private final int telescopeId;
  private final long sharing;
  private final ReadProgress read;
  private final IncidentReports reports;
  private final BoardStore store;
  private final ProgressLog log;
  private final VarintWriter scratch = new VarintWriter();
  private boolean patient = true;
  private long subarrayNewestMillis;
  private @Nullable Session uncovered;
  private long uncoveredEnd;

  /** {@code sharing} is how this engine expects the board's triggers to be shared out. */
  public BoardQueue(
      int telescopeId,
      long sharing,
      EngineStore engineStore,
      ReadProgress read,
      IncidentReports reports) {
    this.telescopeId = telescopeId;
    this.sharing = sharing;
    this.read = read;
    this.reports = reports;
    store = new BoardStore(engineStore, telescopeId);
    sessions = new Sessions(store);
    log = new ProgressLog(store, sessions);
    choice =
        new SessionChoice(
            sessions,
            delivered,
            (session, segment) -> sessions.isSettled(session, segment, read, subarrayNewestMillis));
  }

  int telescopeId() {
    return telescopeId;
  }

  public void addTriggers(RoutedTriggers triggers) {
    long repeated = sessions.addTriggers(triggers, read.wallMillis(), scratch);
    if (repeated > 0) {
      reports.addShared(
          "duplicate",
          telescopeId,
          repeated,
          "the trigger topic holds records that were sent twice. They make no coincidence.");
    }
  }

  public void addProgress(RoutedProgress progress) {
    if (sessions.isForgotten(progress.segment().session(), progress.segment().arrivalMillis())) {
      return;
    }
    sessions.came(progress.segment()).touchedWallMillis = read.wallMillis();
    log.add(progress, progress.write(scratch.clear()).toArray());
    patient = true;
  }

  /** Waits for no session until more progress comes, because all input has been read. */
  void stopWaiting() {
    patient = false;
  }

  /** Admits no more progress than it takes to say. The subarray has progress up to that time. */
  Next next(long newestMillis) {
    subarrayNewestMillis = newestMillis;
    while (true) {
      SegmentQueue waiting = log.earliest();
      SessionChoice.Outcome outcome = choice.choose(patient || waiting != null);
      if (outcome == SessionChoice.Outcome.CHOSEN) {
        return before(Objects.requireNonNull(choice.chosen));
      } else if (outcome == SessionChoice.Outcome.NEEDS_TRIGGERS) {
        return Next.UNREAD_INPUT;
      } else if (waiting == null) {
        return Next.NOTHING;
      }
      RoutedProgress progress = Objects.requireNonNull(waiting.first());
      if (!log.isNext(progress.segment(), read)) {
        return Next.UNREAD_INPUT;
      }
      admit(progress, waiting.firstBytes());
      waiting.removeFirst();
    }
  }

  private void admit(RoutedProgress progress, byte[] bytes) {
    Segment segment = progress.segment();
    Session session = sessions.get(segment.session());
    session.unadmitted--;
    if (session.isRepeat(segment)) {
      return;
    }
    if (session.rank == 0) {
      session.rank = 1 + sessions.all.stream().mapToLong(other -> other.rank).max().orElse(0);
      session.firstMillis = segment.arrivalMillis();
    }
    session.admit(progress, bytes);
    choice.admitted(session, progress);
    if (session.concurrent && !session.equals(choice.leading) && segment.triggers() > 0) {
      compareClocks(session, progress);
    }
  }

  private void compareClocks(Session session, RoutedProgress progress) {
    long aheadMillis = delivered.aheadMillis(progress.segment(), session.arrivalMillis(progress));
    session.skewedSegments = Math.abs(aheadMillis) > SKEW_MILLIS ? session.skewedSegments + 1 : 0;
    if (session.skewedSegments == SKEWED_SEGMENTS) {
      reports.addShared(
          "host_clock",
          telescopeId,
          0,
          "the host clock of receiver '%s' is %d ms %s that of the other, so neither can fill the other's gaps. Synchronize the two hosts."
              .formatted(
                  session.receiver,
                  Math.abs(aheadMillis),
                  aheadMillis > 0 ? "ahead of" : "behind"));
    }
  }

  /** Triggers that no progress covers go first, unless another session has had them. */
  private Next before(Session chosen) {
    RoutedProgress first = Objects.requireNonNull(chosen.admitted.first());
    Session lead = choice.leading;
    boolean leads = chosen.equals(lead);
    if (lead != null && !leads && !chosen.concurrent) {
      if (!sessions.isOvertaken(lead) && !read.hasReadAll(first.segment().routedMillis(), 0)) {
        return Next.UNREAD_INPUT;
      }
      for (Session ended : sessions.all) {
        boolean between = ended.rank == 0 && ended.id > lead.id && ended.id < chosen.id;
        if ((ended.equals(lead) || between)
            && ended.unadmitted == 0
            && hasUncovered(ended, Long.MAX_VALUE)) {
          return Next.UNCOVERED;
        }
      }
    }
    return (leads || !chosen.concurrent) && hasUncovered(chosen, first.segment().firstSequence())
        ? Next.UNCOVERED
        : Next.SEGMENT;
  }

  /** Whether the leading session has left triggers that no progress will cover. */
  boolean hasLeftovers() {
    return choice.leading != null && hasUncovered(choice.leading, Long.MAX_VALUE);
  }

  private boolean hasUncovered(Session session, long end) {
    uncovered = session;
    uncoveredEnd = end;
    return session.triggers.hasAnyBefore(end);
  }

  /** Takes one chunk of the uncovered triggers just found, and returns how many it was. */
  long takeUncovered(TriggerRows into) {
    delivered.count = RoutedProgress.UNCOUNTED;
    return Objects.requireNonNull(uncovered).triggers.takeChunk(uncoveredEnd, sharing, into);
  }

  /** When the segment that {@link #next} has chosen arrived. */
  long nextArrivalMillis() {
    Session chosen = Objects.requireNonNull(choice.chosen);
    RoutedProgress first = Objects.requireNonNull(chosen.admitted.first());
    long arrivalMillis = chosen.arrivalMillis(first);
    // No session leads that has not had what arrived a second before it last heard the board.
    long reachedMillis = chosen.concurrent ? delivered.heardMillis : delivered.arrivalMillis;
    boolean clockIsBehind =
        chosen.id != delivered.session && arrivalMillis < reachedMillis - SKEW_MILLIS;
    return clockIsBehind && !chosen.equals(choice.leading)
        ? delivered.arrivalMillis
        : arrivalMillis;
  }

  /** Takes the segment that {@link #next} has chosen. */
  Delivery take(TriggerRows into) {
    Session session = Objects.requireNonNull(choice.chosen);
    RoutedProgress progress = Objects.requireNonNull(session.admitted.first());
    Segment segment = progress.segment();
    session.shiftMillis = nextArrivalMillis() - segment.arrivalMillis();
    boolean changed = session.id != delivered.session && delivered.session != 0;
    boolean continues = changed && delivered.isContinuedBy(progress);
    boolean began = choice.leading != null;
    boolean newTask = began && !session.equals(choice.leading) && !session.concurrent;
    long deleted =
        began && !continues && (session.equals(choice.leading) || !session.concurrent)
            ? Math.max(0, segment.firstSequence() - session.triggers.takenSequence)
            : 0;
    long missing =
        session.triggers.take(segment.firstSequence(), segment.endSequence(), sharing, into);
    session.admitted.removeFirst();

    Segment merged = segment.later(session.shiftMillis);
    if (changed && (continues || session.concurrent) && delivered.straddles(segment)) {
      into.removeFirst(into.firstAtOrAfter(delivered.stampNanos + 1, 0, into.size()));
      merged = merged.after(delivered.stampNanos, continues ? delivered.overlap(progress) : 0);
    }
    boolean incomplete = (changed && segment.hearsBoard()) ? !continues : segment.incomplete();
    // Sessions' ticks differ a little. What is later than that has been given up, and must show.
    boolean inStep = merged.arrivalMillis() >= delivered.arrivalMillis - SKEW_MILLIS;
    merged =
        merged.delivered(
            Math.max(merged.arrivalMillis(), inStep ? delivered.arrivalMillis : 0), incomplete);
    long lost =
        incomplete && !session.receiver.isEmpty() && delivered.isCounted(progress)
            ? Math.max(0, -delivered.overlap(progress) - deleted)
            : 0;
    delivered.filled |= continues && session.concurrent;
    delivered.advance(progress, merged);
    choice.leading = session;
    return new Delivery(
        merged, session.shiftMillis, newTask, missing, deleted, lost, session.triggers.misrouted);
  }

  /** The newest arrival time that has come from a session that the merge would follow. */
  long newestArrivalMillis() {
    long newestMillis = 0;
    for (Session session : sessions.all) {
      if (session.equals(choice.leading) || !session.concurrent || session.cameHearing) {
        newestMillis = Math.max(newestMillis, session.lastCameMillis + session.shiftMillis);
      }
    }
    return newestMillis;
  }

  void checkpoint(VarintWriter snapshot) {
    long leadingId = choice.leading == null ? 0 : choice.leading.id;
    sessions.forgetEnded(leadingId, read);
    sessions.checkpoint(snapshot);
    log.checkpoint(snapshot);
    delivered.checkpoint(snapshot);
    snapshot.put(leadingId).put(store.queuesMade);
  }

  void restore(VarintReader snapshot) {
    sessions.restore(snapshot);
    log.restore(snapshot);
    delivered.restore(snapshot);
    choice.leading = sessions.find(snapshot.next());
    store.queuesMade = snapshot.next();
  }
}
