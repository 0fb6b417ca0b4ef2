package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.ClockCheck;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.engine.slice.Slice;
import io.ticks.engine.slice.SliceStore;
import io.ticks.engine.verdict.VerdictDecider;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.function.Predicate;

/**
 * One engine's share of one subarray. It is given the boards' segments in arrival order, and
 * decides each slice once every board has passed it or its last trigger is older than the grace.
 */
public final class SubarrayPipeline {
  private static final long SUMMARY_MILLIS = 1000;

  // Past these limits the oldest slices are decided at once, and their cameras keep everything.
  private static final int MAX_OPEN_SLICES = 16_384;
  private static final long MAX_OPEN_TRIGGERS = 4_000_000;

  final int id;
  public final List<MergedBoard> boards;
  final Pointings pointings;

  private final Engine.Setup setup;
  private final Slicing slicing;
  private final Results results;
  private final IncidentReports reports;
  private final OpenSlices open;
  private final VerdictDecider judge;
  private final SliceStore sliceShelf;
  private final long layout;
  private long summaryMillis;

  SubarrayPipeline(
      List<MergedBoard> boards,
      Engine.Setup setup,
      EngineStore shelf,
      Results results,
      IncidentReports reports) {
    List<Telescope> telescopes = boards.stream().map(board -> board.telescope).toList();
    this.id = telescopes.get(0).subarray();
    this.boards = boards;
    this.setup = setup;
    this.results = results;
    this.reports = reports;
    slicing = Slicing.of(setup.array(), setup.rule(), setup.partitions());
    pointings = new Pointings(telescopes, setup.rule().pointing(), shelf, id);
    open = new OpenSlices(telescopes, slicing, setup.partition());
    sliceShelf = new SliceStore(shelf, id, telescopes);
    judge = new VerdictDecider(boards, setup, slicing, pointings, results, reports);
    layout =
        telescopes.stream()
            .mapToLong(t -> 31 * t.delayNanos() + t.id())
            .reduce(slicing.trailNanos(), (hash, next) -> 31 * hash + next);
  }

  public long graceMillis() {
    return judge.graceMillis;
  }

  /** Takes a board's segment, with those of its triggers that this engine owns. */
  public void take(int place, Segment segment, TriggerRows rows, long nowMillis) {
    MergedBoard board = boards.get(place);
    BoardHealth health = board.health;
    long delay = board.telescope.delayNanos();
    if (segment.incomplete()) {
      health.trouble(BoardFault.MISSING, nowMillis);
    }
    if (segment.clockJump()) {
      judge.expired.forget(nowMillis);
    }
    if (segment.unordered()) {
      health.trouble(BoardFault.LATE, nowMillis);
    } else if (segment.triggers() > 0) {
      long first = segment.firstNanos() - delay;
      int from = 0;
      if (health.repeats(segment, delay)) {
        from = rows.firstAtOrAfter(health.frontierNanos() + delay + 1, 0, rows.size());
        health.trouble(BoardFault.LATE, nowMillis);
        reportOnce(
            "duplicate",
            board.telescope.id(),
            0,
            "a new task has published triggers from time that was covered before. They make no coincidence.");
      } else if (health.passedNanos(nowMillis) >= first) {
        open.leaveAll(place);
      }
      // A verdict reaches back over the slices in which its board had no trigger.
      long previous = health.verdictsResumeAfter(segment, delay);
      boolean incomplete =
          health.troubleSinceLastTrigger() || segment.clockJump() || segment.timeInvalid();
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
    health.advance(segment, delay, nowMillis);
    if (segment.timeInvalid() || (segment.unordered() && segment.clockJump())) {
      health.doubt(segment.timeInvalid() ? BoardFault.TIME_INVALID : BoardFault.CLOCK, nowMillis);
    }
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
    MergedBoard board = boards.get(place);
    board.health.trouble(BoardFault.MISSING, nowMillis);
    for (int row = 0; row < rows.size(); row++) {
      board.health.sawUncovered(rows.stampNanos(row) - board.telescope.delayNanos());
    }
    place(place, rows, 0, OpenSlices.Arrival.withoutProgress(nowMillis));
  }

  private void place(int place, TriggerRows rows, int start, OpenSlices.Arrival arrival) {
    for (int from = start, to = start + 1; from < rows.size(); to++) {
      // Stamps rise within a segment. Short steps let the limits be kept in between.
      if (to == rows.size()
          || to - from == MAX_OPEN_SLICES / 2
          || rows.stampNanos(to) <= rows.stampNanos(to - 1)) {
        open.place(place, rows, from, to, arrival);
        keepWithinLimits(arrival.millis());
        from = to;
      }
    }
  }

  private void keepWithinLimits(long nowMillis) {
    if (overLimits()) {
      reports.add(
          "late",
          0,
          0,
          "Subarray "
              + id
              + " had more triggers or slices waiting than fit in memory, so some were decided early. A clock is wild, or a replay too fast.");
      // A board that is alone in its time goes first, so that a wild clock does not hurt the
      // others.
      decide(
          slice -> slice.boardsWithTriggers == 1 && slice.lastArrivalMillis < nowMillis,
          nowMillis,
          true);
    }
    while (overLimits()) {
      long lastSerial = open.all().get(open.all().size() / 4).serial;
      decide(slice -> slice.serial <= lastSerial, nowMillis, true);
    }
  }

  private boolean overLimits() {
    return open.all().size() > MAX_OPEN_SLICES || open.triggers() > MAX_OPEN_TRIGGERS;
  }

  /** Says that every segment that began before this arrival time has been taken. */
  public void advanceTo(long nowMillis) {
    ClockCheck.run(
        boards, nowMillis, graceMillis(), (board, cause) -> astray(board, cause, nowMillis));
    long passedNanos = Long.MAX_VALUE;
    for (MergedBoard board : boards) {
      BoardFault cause = board.health.review(nowMillis, setup.policy().leaveAfterMillis());
      if (cause != null) {
        reportOnce(
            cause.incidentKind,
            board.telescope.id(),
            0,
            "it has left subarray "
                + id
                + " after "
                + setup.policy().leaveAfterMillis()
                + " ms of "
                + cause.description
                + ". The others no longer keep everything for it.");
      }
      // Even a board that has left is waited for: it may be about to come back.
      passedNanos = Math.min(passedNanos, board.health.passedNanos(nowMillis));
    }
    pointings.advanceTo(nowMillis, pointing -> checkInTime(pointing, nowMillis));
    long passed = passedNanos;
    decide(
        slice ->
            passed >= slicing.high(slice.index)
                || nowMillis - slice.lastArrivalMillis >= graceMillis(),
        nowMillis,
        false);
    if (summaryMillis == 0) {
      summaryMillis = nowMillis;
    } else if (nowMillis / SUMMARY_MILLIS > summaryMillis / SUMMARY_MILLIS) {
      summarize(nowMillis);
    }
  }

  /** Decides all that is open, because nothing more is expected. */
  public void finish(long nowMillis) {
    ClockCheck.run(
        boards, nowMillis, graceMillis(), (board, cause) -> astray(board, cause, nowMillis));
    decide(slice -> true, nowMillis, false);
    summarize(nowMillis);
  }

  private void summarize(long nowMillis) {
    results.summary(
        judge.tally.take(
            id,
            setup.partition(),
            nowMillis,
            nowMillis - summaryMillis,
            place -> boards.get(place).health.hasLeft()));
    summaryMillis = nowMillis;
  }

  private void astray(MergedBoard board, BoardFault cause, long nowMillis) {
    // The connector has reported a jump, and a fault that goes on needs one report.
    if (!board.health.inDoubt(nowMillis)) {
      String side = cause == BoardFault.LATE ? "behind" : "ahead of";
      reportOnce(
          cause.incidentKind,
          board.telescope.id(),
          0,
          "its stamps are more than "
              + graceMillis()
              + " ms "
              + side
              + " those that arrive with them, so they miss their coincidences.");
    }
    board.health.doubt(cause, nowMillis);
  }

  private void checkInTime(Pointings.Entry pointing, long nowMillis) {
    if (pointing.fromNanos() != 0
        && boards.stream()
            .anyMatch(
                b ->
                    b.health.triggeredSince(nowMillis - SUMMARY_MILLIS)
                        && b.health.passedNanos(nowMillis) > pointing.fromNanos())) {
      reportOnce(
          "late",
          0,
          0,
          "The pointing of subarray "
              + id
              + " from TAI "
              + pointing.fromNanos() / 1_000_000_000
              + " came after that time, and applies only to what is not decided yet. Publish pointings at least 2 s ahead.");
    }
  }

  /** Reports what every engine sees alike. */
  public void reportOnce(String kind, int telescopeId, long triggers, String message) {
    if (setup.partition() == 0) {
      reports.add(kind, telescopeId, triggers, message);
    }
  }

  private void decide(Predicate<Slice> due, long nowMillis, boolean early) {
    for (Slice slice : open.remove(due)) {
      sliceShelf.discard(slice);
      judge.decide(slice, nowMillis, early);
    }
  }

  long openTriggers() {
    return open.triggers();
  }

  public void checkpoint(VarintWriter snapshot) {
    pointings.checkpoint(snapshot.put(layout));
    sliceShelf.checkpoint(open, snapshot);
    judge.expired.checkpoint(snapshot);
  }

  public void restore(VarintReader snapshot, long nowMillis) {
    if (snapshot.next() != layout) {
      // The open slices were filled by other delays or another window, and may lack triggers.
      boards.forEach(board -> board.health.trouble(BoardFault.MISSING, nowMillis));
    }
    pointings.restore(snapshot);
    sliceShelf.restore(open, snapshot);
    judge.expired.restore(snapshot);
  }
}
