package io.ticks.engine.slice;

import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import java.util.List;

/** Puts the triggers of each segment into the open slices, and tells its board's health of it. */
public final class SliceFiller {
  /** Short steps let the limits of the open slices be kept in between. */
  private static final int STEP_TRIGGERS = 8192;

  private final List<BoardHealth> boards;
  private final OpenSlices open;
  private final SliceCloser closer;
  private final IncidentReports reports;

  public SliceFiller(
      List<BoardHealth> boards, OpenSlices open, SliceCloser closer, IncidentReports reports) {
    this.boards = boards;
    this.open = open;
    this.closer = closer;
    this.reports = reports;
  }

  /** Takes a board's segment, with those of its triggers that this engine owns. */
  public void take(int place, Segment segment, TriggerRows rows, long nowMillis) {
    BoardHealth health = boards.get(place);
    if (segment.incomplete()) {
      health.fault(BoardFault.MISSING, nowMillis);
    }
    if (segment.clockJump()) {
      closer.expired.forget(nowMillis);
    }
    if (segment.unordered()) {
      health.fault(BoardFault.LATE, nowMillis);
    } else if (segment.triggers() > 0) {
      placeSegment(place, segment, rows, nowMillis);
    }
    health.advance(segment, nowMillis);
  }

  private void placeSegment(int place, Segment segment, TriggerRows rows, long nowMillis) {
    BoardHealth health = boards.get(place);
    long delay = health.telescope().delayNanos();
    int from = 0;
    if (health.repeats(segment)) {
      from = rows.firstAtOrAfter(health.frontierNanos() + delay + 1, 0, rows.size());
      health.fault(BoardFault.LATE, nowMillis);
      reports.addShared(
          "duplicate",
          health.telescope().id(),
          0,
          "a new task has published triggers from time that was covered before. They make no coincidence.");
    } else if (health.passedNanos(nowMillis) >= segment.firstNanos() - delay) {
      open.leaveAll(place);
    }
    // A verdict reaches back over the slices in which its board had no trigger.
    long previous = health.verdictsResumeAfter(segment);
    boolean incomplete =
        health.faultSinceLastTrigger() || segment.clockJump() || segment.timeInvalid();
    boolean afterJump = segment.clockJump() || health.inDoubt(nowMillis);
    place(
        place,
        rows,
        from,
        new OpenSlices.Arrival(
            nowMillis,
            afterJump,
            incomplete,
            coreStart -> verdictStart(coreStart, previous, rows, delay)));
  }

  private static long verdictStart(
      long coreStartNanos, long previousNanos, TriggerRows rows, long delay) {
    int before = rows.firstAtOrAfter(coreStartNanos + delay, 0, rows.size()) - 1;
    long previous = before >= 0 ? rows.stampNanos(before) - delay : previousNanos;
    return previous == BoardHealth.NONE
        ? coreStartNanos
        : Math.min(coreStartNanos, Slicing.coreEndAround(previous));
  }

  /** Takes triggers that a task published just before it went away. */
  public void takeUncovered(int place, TriggerRows rows, long nowMillis) {
    BoardHealth health = boards.get(place);
    health.fault(BoardFault.MISSING, nowMillis);
    for (int row = 0; row < rows.size(); row++) {
      health.sawUncovered(rows.stampNanos(row) - health.telescope().delayNanos());
    }
    place(place, rows, 0, OpenSlices.Arrival.withoutProgress(nowMillis));
  }

  private void place(int place, TriggerRows rows, int start, OpenSlices.Arrival arrival) {
    for (int from = start, to = start + 1; from < rows.size(); to++) {
      // Stamps rise within a segment, but not always among uncovered triggers.
      if (to == rows.size()
          || to - from == STEP_TRIGGERS
          || rows.stampNanos(to) <= rows.stampNanos(to - 1)) {
        open.place(place, rows, from, to, arrival);
        closer.keepWithinLimits(arrival.millis());
        from = to;
      }
    }
  }
}
