package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.slice.SliceFiller;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives each of a board's triggers to the pipeline of its period, and tells the board's health of
 * them.
 */
final class BoardFeed {
  /** The board's place in a pipeline. */
  private record Seat(SubarrayPipeline pipeline, int place) {}

  /** The pipelines that are open. */
  interface Pipelines {
    /** Opens the pipeline of a trigger's period, which seats its boards. */
    void open(int telescopeId, long stampNanos, long nowMillis);
  }

  final Telescope inFile;
  final MergedBoard merged;
  final BoardHealth health;
  private final IncidentReports reports;
  private final List<Seat> seats = new ArrayList<>();

  BoardFeed(Telescope inFile, MergedBoard merged, IncidentReports reports) {
    this.inFile = inFile;
    this.merged = merged;
    this.reports = reports;
    health = new BoardHealth();
  }

  void join(SubarrayPipeline pipeline, int place) {
    seats.add(new Seat(pipeline, place));
    seats.sort(Comparator.comparing(seat -> seat.pipeline().period().key()));
  }

  void leave(SubarrayPipeline pipeline) {
    seats.removeIf(seat -> seat.pipeline().equals(pipeline));
  }

  /** Takes a segment, with those of its triggers that this engine owns. */
  void take(Segment segment, TriggerRows rows, long nowMillis, Pipelines pipelines) {
    if (segment.incomplete()) {
      health.fault(BoardFault.MISSING, nowMillis);
    }
    if (segment.clockJump()) {
      seats.forEach(seat -> seat.pipeline().filler.clockJumped(nowMillis));
    }
    if (segment.unordered()) {
      health.fault(BoardFault.LATE, nowMillis);
    } else if (segment.triggers() > 0) {
      placeSegment(segment, rows, nowMillis, pipelines);
    }
    if (segment.unknownId() != 0) {
      seats.forEach(seat -> seat.pipeline().unknownTelescope(segment.unknownId(), nowMillis));
    }
    health.advance(segment, nowMillis);
  }

  private void placeSegment(
      Segment segment, TriggerRows rows, long nowMillis, Pipelines pipelines) {
    // This goes by progress, so engines that own different triggers open and end the same periods.
    for (long nanos = segment.firstNanos();
        nanos <= segment.lastNanos() && nanos != Long.MAX_VALUE; ) {
      SubarrayPipeline pipeline = seatAt(nanos, nowMillis, pipelines).pipeline();
      pipeline.triggered(nowMillis);
      nanos = pipeline.period().untilNanos();
    }
    int from = 0;
    if (health.repeats(segment)) {
      from = rows.firstAtOrAfter(health.frontierNanos() + 1, 0, rows.size());
      health.fault(BoardFault.LATE, nowMillis);
      reports.addShared(
          "duplicate",
          inFile.id(),
          0,
          "a new task has published triggers from time that was covered before. They make no coincidence.");
    } else if (health.passedNanos(nowMillis) >= segment.firstNanos()) {
      seats.forEach(seat -> seat.pipeline().filler.wentBack(seat.place()));
    }
    boolean incomplete =
        health.faultSinceLastTrigger() || segment.clockJump() || segment.timeInvalid();
    boolean afterJump = segment.clockJump() || health.inDoubt(nowMillis);
    place(
        rows,
        from,
        new SliceFiller.Source(
            nowMillis, afterJump, incomplete, health.verdictsResumeAfter(segment), true),
        pipelines);
  }

  /** Takes triggers that a task published just before it went away. */
  void takeUncovered(TriggerRows rows, long nowMillis, Pipelines pipelines) {
    health.fault(BoardFault.MISSING, nowMillis);
    for (int row = 0; row < rows.size(); row++) {
      health.sawUncovered(rows.stampNanos(row));
    }
    place(rows, 0, SliceFiller.Source.uncovered(nowMillis), pipelines);
  }

  private void place(TriggerRows rows, int start, SliceFiller.Source source, Pipelines pipelines) {
    for (int from = start; from < rows.size(); ) {
      Seat seat = seatAt(rows.stampNanos(from), source.nowMillis(), pipelines);
      long untilNanos = seat.pipeline().period().untilNanos();
      int to = from + 1;
      // Stamps rise within a segment, but not always among uncovered triggers.
      while (to < rows.size()
          && rows.stampNanos(to) > rows.stampNanos(to - 1)
          && rows.stampNanos(to) < untilNanos) {
        to++;
      }
      seat.pipeline().filler.place(seat.place(), rows, from, to, source);
      from = to;
    }
  }

  private Seat seatAt(long stampNanos, long nowMillis, Pipelines pipelines) {
    Seat seat = find(stampNanos);
    if (seat == null) {
      pipelines.open(inFile.id(), stampNanos, nowMillis);
      seat = Objects.requireNonNull(find(stampNanos));
    }
    return seat;
  }

  private @Nullable Seat find(long stampNanos) {
    for (Seat seat : seats) {
      if (seat.pipeline().period().holds(stampNanos)) {
        return seat;
      }
    }
    return null;
  }
}
