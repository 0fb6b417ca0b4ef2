package io.ticks.engine.merge;

import io.ticks.engine.merge.BoardQueue.Next;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import java.util.List;

/**
 * Feeds a subarray its boards' segments in an order that the records alone fix: always the next one
 * of the board that is furthest behind in arrival time. That is why results do not depend on the
 * order in which partitions are read. Wall time matters only when a connector has gone away.
 */
public final class ArrivalMerge {
  /** How long to wait for one connector while others go on. */
  private static final long SOME_GONE_MILLIS = 5000;

  /**
   * How long to wait when nothing moves. It outlasts a pause that the connector's buffer covers.
   */
  private static final long ALL_GONE_MILLIS = 90_000;

  private static final long WAIT_SLOWDOWN = 100;

  /** More than a killed task can leave: beyond it, the progress topic has lost its past. */
  private static final long MAX_UNCOVERED = 500_000;

  private final List<MergedBoard> boards;
  private final MergeListener listener;
  private final ReadProgress read;
  private final MergeReports reports;
  private final long graceMillis;
  private final TriggerRows rows = new TriggerRows(1024);
  private long clockMillis;
  private boolean finished = true;

  /** Since the merge last finished, a connector has come back. */
  private boolean resumed;

  private long newestMillis;

  /** The newest progress of a merge that waits for this one, or 0. */
  private long awaitingMillis;

  private long stalledSinceMillis;
  private long overtakenSinceMillis;

  /** How much of its wait for a connector has passed, with all input read. */
  private long waitedMillis;

  /** {@code graceMillis} is how much later than its partners a trigger may arrive. */
  public ArrivalMerge(
      List<MergedBoard> boards,
      MergeListener listener,
      ReadProgress read,
      IncidentReports reports,
      long graceMillis) {
    this.boards = boards;
    this.listener = listener;
    this.read = read;
    this.reports = new MergeReports(reports);
    this.graceMillis = graceMillis;
  }

  /** Takes a board's progress record. */
  public void add(MergedBoard board, RoutedProgress progress) {
    board.queue.addProgress(progress);
    newestMillis = Math.max(newestMillis, board.queue.newestArrivalMillis());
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
    awaitingMillis = Math.max(awaitingMillis, other.newestMillis);
  }

  /** Goes on for a merge whose boards are now among its own. */
  public void takeOver(ArrivalMerge part) {
    newestMillis = Math.max(newestMillis, part.newestMillis);
    resumed |= part.resumed;
  }

  /** Whether it waits for no board, and has decided all. */
  public boolean isIdle() {
    return finished && boards.stream().allMatch(board -> board.gone);
  }

  /** Does a little work, and returns false if there was none to do. */
  public boolean step() {
    if (finished && !resumed && boards.stream().anyMatch(board -> next(board) != Next.NOTHING)) {
      // One connector is back, so the others may be too, in partitions that are not read yet.
      boards.forEach(board -> board.gone = false);
      resumed = true;
    }
    long positionMillis = Long.MAX_VALUE;
    for (int place = 0; place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      board.gone = board.gone && next(board) == Next.NOTHING;
      if (!board.gone) {
        positionMillis = Math.min(positionMillis, board.takenMillis);
      } else if (!finished && board.queue.hasLeftovers()) {
        takeUncovered(place, clockMillis);
        return true;
      }
    }
    if (positionMillis == Long.MAX_VALUE) {
      return finish();
    }
    return positionMillis > clockMillis ? advanceTo(positionMillis) : takeAllAt(positionMillis);
  }

  private Next next(MergedBoard board) {
    return board.queue.next(newestMillis);
  }

  private boolean takeAllAt(long positionMillis) {
    boolean worked = false;
    for (int place = 0; place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      while (!board.gone && board.takenMillis == positionMillis) {
        Next next = next(board);
        if (next != Next.SEGMENT && next != Next.UNCOVERED) {
          return worked || (next == Next.NOTHING && giveUp());
        } else if (!reach(board.queue.nextArrivalMillis())) {
          return worked;
        } else if (next == Next.UNCOVERED) {
          takeUncovered(place, Math.max(clockMillis, board.queue.nextArrivalMillis()));
          return true;
        }
        take(place);
        worked = true;
      }
    }
    return worked;
  }

  /** Whether the pointings and observations are there that take effect by this arrival time. */
  private boolean reach(long arrivalMillis) {
    // The connector's clock may be ahead of the app's, so never wait for more than the app's.
    long neededMillis = Math.min(arrivalMillis, read.wallMillis()) - PointingEntry.NOTICE_MILLIS;
    return read.pointingsReadMillis() != 0
        && read.pointingsReadMillis() >= neededMillis
        && listener.reach(arrivalMillis);
  }

  private boolean advanceTo(long positionMillis) {
    if (!reach(positionMillis)) {
      return false;
    }
    clockMillis = positionMillis;
    waitedMillis = 0;
    stalledSinceMillis = 0;
    overtakenSinceMillis = 0;
    listener.advanceTo(clockMillis);
    return true;
  }

  private void take(int place) {
    MergedBoard board = boards.get(place);
    rows.clear();
    Delivery delivery = board.queue.take(rows);
    Segment segment = delivery.segment();
    long nowMillis = Math.max(clockMillis, segment.arrivalMillis());
    if (delivery.newTask()) {
      listener.listening(place, nowMillis);
    }
    if (delivery.missing() > 0 || delivery.deleted() > 0 || delivery.misrouted()) {
      listener.missing(place, nowMillis);
    }
    reports.delivered(board.telescopeId, delivery);
    if (segment.triggers() > 0 && segment.arrivalMillis() < clockMillis) {
      listener.late(place, nowMillis);
      reports.late(board.telescopeId, segment);
    }
    listener.segment(place, segment, rows, nowMillis);
    board.takenMillis = Math.max(board.takenMillis, segment.arrivalMillis());
    board.uncovered = 0;
    finished = false;
  }

  private void takeUncovered(int place, long nowMillis) {
    MergedBoard board = boards.get(place);
    rows.clear();
    long count = board.queue.takeUncovered(rows);
    board.uncovered += count;
    if (board.uncovered <= MAX_UNCOVERED) {
      listener.uncovered(place, rows, nowMillis);
    } else {
      listener.missing(place, nowMillis);
      reports.tooManyUncovered(board.telescopeId, count);
    }
  }

  /** Stops waiting for boards with no progress, once the app has read all that there is. */
  private boolean giveUp() {
    newestMillis = boards.stream().mapToLong(b -> b.queue.newestArrivalMillis()).max().orElse(0);
    long overtakenBelowMillis =
        awaitingMillis != 0 && finished
            ? Long.MAX_VALUE
            : Math.max(newestMillis, awaitingMillis) - graceMillis;
    stalledSinceMillis = since(stalledSinceMillis);
    if (!finished) {
      long readMillis = read.allReadMillis() - stalledSinceMillis;
      waitedMillis = Math.max(0, Math.min(readMillis, ALL_GONE_MILLIS));
    }
    if (overtakenSinceMillis != 0 || clockMillis < overtakenBelowMillis) {
      overtakenSinceMillis = since(overtakenSinceMillis);
    }
    boolean all =
        !finished
            && stalledSinceMillis != 0
            && read.hasReadAll(stalledSinceMillis, ALL_GONE_MILLIS);
    boolean some =
        overtakenSinceMillis != 0 && read.hasReadAll(overtakenSinceMillis, SOME_GONE_MILLIS);
    boolean any = false;
    for (int place = 0; (all || some) && place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      if (!board.gone
          && (all || board.takenMillis < overtakenBelowMillis)
          && next(board) == Next.NOTHING) {
        any = true;
        board.queue.stopWaiting();
        board.gone = next(board) == Next.NOTHING;
        if (board.gone) {
          reports.gone(board.telescopeId);
        }
      }
    }
    return any;
  }

  /** When a wait began, which is now if it had not, or if the app's clock has been set back. */
  private long since(long sinceMillis) {
    return sinceMillis == 0 ? read.wallMillis() : Math.min(sinceMillis, read.wallMillis());
  }

  /** Takes every connector to have gone, as at the end of a file. */
  public void endOfInput() {
    for (MergedBoard board : boards) {
      board.queue.stopWaiting();
      board.gone = true;
    }
    resumed = true;
  }

  private boolean finish() {
    if (finished) {
      return false;
    }
    finished = true;
    resumed = false;
    stalledSinceMillis = 0;
    overtakenSinceMillis = 0;
    listener.finish(clockMillis);
    return true;
  }

  /** The arrival time up to which all boards have been merged, or 0. */
  public long clockMillis() {
    return clockMillis;
  }

  /**
   * Its clock, which here goes on during a wait for a connector, since that ends by itself. It does
   * so slowly, or work on the connector's backlog would not show until it had passed the wait.
   */
  public long workedMillis() {
    return clockMillis + waitedMillis / WAIT_SLOWDOWN;
  }

  /** Whether progress has come from well past its clock. */
  public boolean isBehind() {
    return (resumed || !finished) && newestMillis - clockMillis > SOME_GONE_MILLIS;
  }

  public boolean isFinished() {
    return finished;
  }

  /** Goes on from where an earlier merge of its boards was. */
  public void startAt(long millis, boolean wasFinished) {
    clockMillis = millis;
    finished = wasFinished;
  }
}
