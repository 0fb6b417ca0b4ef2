package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.merge.BoardQueue;
import io.ticks.engine.merge.Delivery;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.slice.SliceFiller;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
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
  final BoardQueue queue;
  final BoardHealth health;
  private final IncidentReports reports;
  private final List<Seat> seats = new ArrayList<>();

  BoardFeed(Telescope inFile, BoardQueue queue, IncidentReports reports) {
    this.inFile = inFile;
    this.queue = queue;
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

  /** {@code late} says that the merge had passed the segment's arrival time. */
  void take(
      Delivery delivery, TriggerRows rows, boolean late, long nowMillis, Pipelines pipelines) {
    LogSegment segment = delivery.segment();
    if (delivery.newTask()) {
      health.listenFrom(nowMillis);
    }
    if (late) {
      health.fault(BoardFault.LATE, nowMillis);
    }
    if (segment.incomplete() || !delivery.whole()) {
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
    if (delivery.unknownId() != 0) {
      seats.forEach(seat -> seat.pipeline().unknownTelescope(delivery.unknownId(), nowMillis));
    }
    health.advance(segment, nowMillis);
  }

  private void placeSegment(
      LogSegment segment, TriggerRows rows, long nowMillis, Pipelines pipelines) {
    int from = 0;
    if (health.repeats(segment)) {
      from = rows.firstAtOrAfter(health.frontierNanos() + 1, 0, rows.size());
      health.fault(BoardFault.LATE, nowMillis);
      reports.add(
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
            nowMillis, afterJump, incomplete, health.verdictsResumeAfter(segment)),
        pipelines);
    if (afterJump && rows.size() > 0) {
      // Its stamps are what is in question, so it is examined where the other boards are.
      for (Seat seat : seats) {
        if (seat.pipeline().isCurrent(nowMillis)) {
          seat.pipeline()
              .filler
              .placeStray(seat.place(), rows, seat.pipeline().period().untilNanos(), nowMillis);
        }
      }
    }
  }

  private void place(TriggerRows rows, int start, SliceFiller.Source source, Pipelines pipelines) {
    for (int from = start; from < rows.size(); ) {
      Seat seat = seatAt(rows.stampNanos(from), source.nowMillis(), pipelines);
      int to = rows.firstAtOrAfter(seat.pipeline().period().untilNanos(), from, rows.size());
      seat.pipeline().triggered(source.nowMillis());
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

  void checkpoint(VarintWriter snapshot) {
    queue.checkpoint(snapshot);
    health.checkpoint(snapshot);
  }

  void restore(VarintReader snapshot) {
    queue.restore(snapshot);
    health.restore(snapshot);
  }
}
