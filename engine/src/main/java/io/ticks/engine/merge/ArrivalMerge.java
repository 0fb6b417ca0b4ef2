package io.ticks.engine.merge;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.Comparator;
import java.util.List;

/**
 * Feeds a listener its boards' segments in arrival order: always the next one of the board that is
 * furthest behind. One task's segments are in that order already, and those of several are not.
 */
public final class ArrivalMerge {
  /** How long to wait for one connector while others go on. */
  private static final long SOME_GONE_MILLIS = 5000;

  /**
   * How long to wait when nothing moves. It outlasts a pause that the connector's buffer covers.
   */
  private static final long ALL_GONE_MILLIS = 90_000;

  /** More than five seconds of eight boards at their full rate. Past it, no wait goes on. */
  private static final long MAX_WAITING_BYTES = 64 << 20;

  private static final long NOT_WAITING = Long.MAX_VALUE;

  /** The names are a stored format. */
  private enum Phase {
    /** All is decided. */
    FINISHED,
    /** One connector is back since, so the others are waited for too. */
    RESUMING,
    RUNNING
  }

  private final List<BoardQueue> boards;
  private final MergeListener listener;
  private final LogClock log;
  private final MergeReports reports;
  private final long graceMillis;
  private final TriggerRows rows = new TriggerRows(1024);
  private Phase phase = Phase.FINISHED;
  private long clockMillis;

  /** The newest arrival time of a merge that waits for this one, or 0. */
  private long awaitingMillis;

  // By the log's clock, since when it has waited, and since when other boards have gone on
  // meanwhile.
  private long stalledSinceMillis = NOT_WAITING;
  private long overtakenSinceMillis = NOT_WAITING;

  /** {@code graceMillis} is how much later than its partners a trigger may arrive. */
  public ArrivalMerge(
      List<BoardQueue> boards,
      MergeListener listener,
      LogClock log,
      IncidentReports reports,
      long graceMillis) {
    this.boards = boards;
    this.listener = listener;
    this.log = log;
    this.reports = new MergeReports(reports);
    this.graceMillis = graceMillis;
  }

  /**
   * Reports a pointing or an observation, due at that arrival time, that a later run will apply
   * sooner than this one can.
   */
  public void recordCame(String what, long dueMillis) {
    if (clockMillis > dueMillis) {
      reports.lateRecord(what, clockMillis - dueMillis, clockMillis);
    }
  }

  /**
   * Notes that another merge waits for this one, which then waits for its connectors as if they
   * were one merge.
   */
  public void isAwaitedBy(ArrivalMerge other) {
    awaitingMillis = Math.max(awaitingMillis, other.newestMillis());
  }

  /** Goes on for these merges, whose boards are its own. */
  public void takeOver(List<ArrivalMerge> parts) {
    clockMillis = parts.stream().mapToLong(part -> part.clockMillis).min().orElseThrow();
    phase = parts.stream().map(part -> part.phase).max(Comparator.naturalOrder()).orElseThrow();
  }

  /** Whether it waits for no board, and has decided all. */
  public boolean isIdle() {
    return isFinished() && boards.stream().allMatch(BoardQueue::isGone);
  }

  /** Whether it has decided all that has come. */
  public boolean isFinished() {
    return phase == Phase.FINISHED;
  }

  /** Does a little work, and returns false if there was none to do. */
  public boolean step() {
    if (isFinished() && boards.stream().anyMatch(board -> board.next() != null)) {
      boards.stream()
          .filter(board -> !board.guest || clockMillis - board.takenMillis < SOME_GONE_MILLIS)
          .forEach(BoardQueue::expect);
      phase = Phase.RESUMING;
    }
    long positionMillis = Long.MAX_VALUE;
    for (BoardQueue board : boards) {
      if (!board.isGone()) {
        positionMillis = Math.min(positionMillis, board.takenMillis);
      }
    }
    if (positionMillis == Long.MAX_VALUE) {
      return finish();
    }
    return positionMillis > clockMillis ? advanceTo(positionMillis) : takeAllAt(positionMillis);
  }

  private boolean takeAllAt(long positionMillis) {
    boolean worked = false;
    for (int place = 0; place < boards.size(); place++) {
      BoardQueue board = boards.get(place);
      while (board.takenMillis == positionMillis && !board.isGone()) {
        Session next = board.next();
        if (next == null) {
          return worked || giveUp();
        } else if (!listener.reach(board.arrivalMillis(next))) {
          return worked;
        }
        take(place, board.take(next, rows));
        worked = true;
      }
    }
    return worked;
  }

  private boolean advanceTo(long positionMillis) {
    if (!listener.reach(positionMillis)) {
      return false;
    }
    clockMillis = positionMillis;
    endWait();
    listener.advanceTo(clockMillis);
    return true;
  }

  private void take(int place, Delivery delivery) {
    LogSegment segment = delivery.segment();
    boolean late = segment.triggers() > 0 && segment.arrivalMillis() < clockMillis;
    if (late) {
      reports.late(segment);
    }
    listener.segment(place, delivery, rows, late, Math.max(clockMillis, segment.arrivalMillis()));
    phase = Phase.RUNNING;
  }

  /** Stops waiting for boards with no segments, if it has waited long enough. */
  private boolean giveUp() {
    long overtakenBelowMillis =
        awaitingMillis != 0 && phase != Phase.RUNNING
            ? Long.MAX_VALUE
            : Math.max(newestMillis(), awaitingMillis) - graceMillis;
    stalledSinceMillis = Math.min(stalledSinceMillis, log.millis());
    if (clockMillis < overtakenBelowMillis) {
      overtakenSinceMillis = Math.min(overtakenSinceMillis, log.millis());
    }
    boolean all = !isFinished() && log.millis() - stalledSinceMillis >= ALL_GONE_MILLIS;
    boolean some =
        log.millis() - overtakenSinceMillis >= SOME_GONE_MILLIS
            || waitingBytes() > MAX_WAITING_BYTES;
    boolean any = false;
    for (int place = 0; (all || some) && place < boards.size(); place++) {
      BoardQueue board = boards.get(place);
      board.writeOffSilent(SOME_GONE_MILLIS);
      if ((all || board.takenMillis < overtakenBelowMillis)
          && !board.isGone()
          && board.next() == null) {
        any = true;
        board.stopWaiting();
        if (board.isGone()) {
          reports.gone(board.telescopeId);
        }
      }
    }
    return any;
  }

  /** How much of the heap its segments take while they wait. */
  public long waitingBytes() {
    long bytes = 0;
    for (BoardQueue board : boards) {
      bytes += board.waitingBytes();
    }
    return bytes;
  }

  private long newestMillis() {
    long newestMillis = 0;
    for (BoardQueue board : boards) {
      newestMillis = Math.max(newestMillis, board.newestArrivalMillis());
    }
    return newestMillis;
  }

  /** Takes every connector to have gone, as at the end of a file. */
  public void endOfInput() {
    boards.forEach(BoardQueue::stopWaiting);
    phase = isFinished() && waitingBytes() > 0 ? Phase.RESUMING : phase;
  }

  private boolean finish() {
    if (isFinished()) {
      return false;
    }
    phase = Phase.FINISHED;
    endWait();
    listener.finish(clockMillis);
    return true;
  }

  private void endWait() {
    stalledSinceMillis = NOT_WAITING;
    overtakenSinceMillis = NOT_WAITING;
  }

  /** The arrival time up to which all boards have been merged, or 0. */
  public long clockMillis() {
    return clockMillis;
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.putText(phase.name()).put(clockMillis).put(awaitingMillis);
    snapshot.put(stalledSinceMillis).put(overtakenSinceMillis);
  }

  public void restore(VarintReader snapshot) {
    phase = Phase.valueOf(snapshot.nextText());
    clockMillis = snapshot.next();
    awaitingMillis = snapshot.next();
    stalledSinceMillis = snapshot.next();
    overtakenSinceMillis = snapshot.next();
  }
}
