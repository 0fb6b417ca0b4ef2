package io.ticks.engine.merge;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** More than a killed task can leave: beyond it, the progress topic has lost its past. */
  private static final long MAX_UNCOVERED = 500_000;

  private final List<MergedBoard> boards;
  private final MergeListener listener;
  private final ReadProgress read;
  private final IncidentReports reports;
  private final long graceMillis;
  private final TriggerRows rows = new TriggerRows(1024);
  private long clockMillis;
  private boolean finished = true;
  private long stalledSinceMillis;
  private long overtakenSinceMillis;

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
    this.reports = reports;
    this.graceMillis = graceMillis;
  }

  /** Does a little work, and returns false if there was none to do. */
  public boolean step() {
    if (finished && boards.stream().anyMatch(board -> board.queue.nextSegment() != null)) {
      // One connector is back, so the others may be too, in partitions that are not read yet.
      boards.forEach(board -> board.gone = false);
    }
    long positionMillis = Long.MAX_VALUE;
    for (int place = 0; place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      board.gone &= board.queue.nextSegment() == null;
      if (!board.gone) {
        positionMillis = Math.min(positionMillis, board.takenMillis);
      } else if (board.queue.hasUncovered(null) && !finished) {
        takeUncovered(place, null);
        return true;
      }
    }
    if (positionMillis == Long.MAX_VALUE) {
      return finish();
    }
    if (positionMillis > clockMillis) {
      return advanceTo(positionMillis);
    }
    boolean worked = false;
    for (int place = 0; place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      while (!board.gone && board.takenMillis == positionMillis) {
        Segment segment = board.queue.nextSegment();
        if (segment == null) {
          return worked || giveUp();
        } else if (!board.queue.isReady(segment, read)) {
          return worked;
        } else if (board.queue.hasUncovered(segment)) {
          takeUncovered(place, segment);
          return true;
        }
        take(place, segment);
        worked = true;
      }
    }
    return worked;
  }

  private boolean advanceTo(long positionMillis) {
    // The connector's clock may be ahead of the app's, so never wait for more than the app's.
    long neededMillis = Math.min(positionMillis, read.wallMillis()) - PointingEntry.NOTICE_MILLIS;
    if (read.pointingsReadMillis() == 0 || read.pointingsReadMillis() < neededMillis) {
      return false;
    }
    clockMillis = positionMillis;
    stalledSinceMillis = 0;
    overtakenSinceMillis = 0;
    listener.advanceTo(clockMillis);
    return true;
  }

  private void take(int place, Segment segment) {
    MergedBoard board = boards.get(place);
    long nowMillis = Math.max(clockMillis, segment.arrivalMillis());
    if (board.queue.beginsLaterSession(segment)) {
      listener.listening(place, nowMillis);
    }
    rows.clear();
    long missing = board.queue.takeSegment(segment, rows);
    if (missing > 0) {
      listener.missing(place, nowMillis);
      reports.addShared(
          "late",
          board.telescopeId,
          missing,
          "its progress names triggers that the trigger topic does not hold. They were deleted or filtered out, or its worker died while sending them.");
    }
    if (segment.triggers() > 0 && segment.arrivalMillis() < clockMillis) {
      listener.late(place, nowMillis);
      reports.addShared(
          "late",
          board.telescopeId,
          segment.triggers(),
          "its connector published triggers after the app had stopped waiting for it, so they miss their coincidences.");
    }
    listener.segment(place, segment, rows, nowMillis);
    board.takenMillis = Math.max(board.takenMillis, segment.arrivalMillis());
    board.uncovered = 0;
    finished = false;
  }

  private void takeUncovered(int place, @Nullable Segment before) {
    MergedBoard board = boards.get(place);
    rows.clear();
    long count = board.queue.takeUncovered(before, rows);
    board.uncovered += count;
    if (board.uncovered <= MAX_UNCOVERED) {
      listener.uncovered(
          place, rows, Math.max(clockMillis, before == null ? 0 : before.arrivalMillis()));
    } else {
      reports.addShared(
          "late",
          board.telescopeId,
          count,
          "the progress topic no longer covers some of its triggers, so they join no coincidence.");
    }
  }

  /** Stops waiting for boards with no progress, once the app has read all that there is. */
  private boolean giveUp() {
    long newestMillis =
        boards.stream().mapToLong(b -> b.queue.newestArrivalMillis()).max().orElse(0);
    long overtakenBelowMillis = newestMillis - graceMillis;
    if (stalledSinceMillis == 0) {
      stalledSinceMillis = read.wallMillis();
    }
    if (overtakenSinceMillis == 0 && clockMillis < overtakenBelowMillis) {
      overtakenSinceMillis = read.wallMillis();
    }
    long readMillis = read.allInputReadMillis();
    boolean all =
        !finished && stalledSinceMillis != 0 && readMillis - stalledSinceMillis >= ALL_GONE_MILLIS;
    boolean some =
        overtakenSinceMillis != 0 && readMillis - overtakenSinceMillis >= SOME_GONE_MILLIS;
    boolean any = false;
    for (int place = 0; (all || some) && place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      if (!board.gone
          && board.queue.nextSegment() == null
          && (all || board.takenMillis < overtakenBelowMillis)) {
        board.gone = true;
        any = true;
        reports.addShared(
            "silent",
            board.telescopeId,
            0,
            "no connector publishes its progress, so the app has stopped waiting for it.");
      }
    }
    return any;
  }

  /** Takes every connector to have gone, as at the end of a file. */
  public void endOfInput() {
    boards.forEach(board -> board.gone = true);
  }

  private boolean finish() {
    if (finished) {
      return false;
    }
    finished = true;
    stalledSinceMillis = 0;
    overtakenSinceMillis = 0;
    listener.finish(clockMillis);
    return true;
  }

  /** The arrival time up to which all boards have been merged, or 0. */
  public long clockMillis() {
    return clockMillis;
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(clockMillis).put(finished);
  }

  public void restore(VarintReader snapshot) {
    clockMillis = snapshot.next();
    finished = snapshot.nextBoolean();
  }
}
