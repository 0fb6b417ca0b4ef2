package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.Engine;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.ExpiredSlices;
import io.ticks.engine.slice.Slice;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * Decides a subarray's slices: has each searched, and tells each camera what it can safely drop.
 */
public final class VerdictDecider {
  /** A board sends what it holds within 10 ms. */
  private static final long BUNCH_MILLIS = 10;

  public final ExpiredSlices expired = new ExpiredSlices();
  public final SummaryCounts tally;

  /** How long a slice waits for more triggers. A delay may be latency, so it is added. */
  public final long graceMillis;

  private final List<MergedBoard> boards;
  private final Slicing slicing;
  private final Pointings pointings;
  private final IncidentReports reports;
  private final SliceSearch search;
  private final VerdictWriter verdicts;
  private final long delaySpreadMillis;

  public VerdictDecider(
      List<MergedBoard> boards,
      Engine.Setup setup,
      Slicing slicing,
      Pointings pointings,
      Results results,
      IncidentReports reports) {
    List<Telescope> telescopes = boards.stream().map(board -> board.telescope).toList();
    this.boards = boards;
    this.slicing = slicing;
    this.pointings = pointings;
    this.reports = reports;
    tally = new SummaryCounts(telescopes, setup.rule(), setup.partitions());
    search = new SliceSearch(telescopes, setup.rule(), slicing, tally, results::coincidences);
    verdicts = new VerdictWriter(setup.policy().muonBit(), results);
    LongSummaryStatistics delays =
        telescopes.stream().mapToLong(Telescope::delayNanos).summaryStatistics();
    delaySpreadMillis = (delays.getMax() - delays.getMin()) / 1_000_000;
    graceMillis = setup.policy().maxLatenessMillis() + delaySpreadMillis;
  }

  /** Publishes the slice's coincidences and verdicts. {@code early} means before its time. */
  public void decide(Slice slice, long nowMillis, boolean early) {
    String unsafe = early ? "decided early to save memory" : unsafeBecause(slice, nowMillis);
    if (expired.contains(slice.index)) {
      unsafe = "triggers came after their time was decided";
      reportLate(slice, nowMillis);
    } else if (expiredWithSoundTriggers(slice, nowMillis)) {
      expired.add(slice);
    }
    if (!search.search(slice, pointings)) {
      unsafe = "no gap longer than the window";
      reports.add("no_gap", 0, 0, SliceSearch.noGapMessage(boards.get(0).telescope.subarray()));
    }
    for (int place = 0; place < boards.size(); place++) {
      Slice.Piece piece = slice.pieces[place];
      if (piece != null && piece.verdictStartNanos != BoardHealth.NONE) {
        MergedBoard board = boards.get(place);
        String why =
            !unsafe.isEmpty()
                ? unsafe
                : board.health.hasLeft()
                    ? "it has left its subarray"
                    : piece.incomplete ? "some of its own triggers cannot be judged" : "";
        verdicts.publish(board.telescope, slice, piece, search.members(place), why);
      }
    }
  }

  /** A clock that is ahead must not make the others late when they get there. */
  private boolean expiredWithSoundTriggers(Slice slice, long nowMillis) {
    boolean waiting = false;
    boolean sound = false;
    for (int place = 0; place < boards.size(); place++) {
      BoardHealth health = boards.get(place).health;
      waiting |= health.passedNanos(nowMillis) < slicing.high(slice.index);
      sound |= slice.pieces[place] != null && !health.inDoubt(nowMillis);
    }
    return waiting && sound;
  }

  private void reportLate(Slice slice, long nowMillis) {
    for (int place = 0; place < boards.size(); place++) {
      MergedBoard board = boards.get(place);
      int count = slice.triggersInCore(place, board.telescope.delayNanos());
      // A board in doubt has been reported, and would be again for as long as it lasts.
      if (count > 0 && !board.health.inDoubt(nowMillis)) {
        reports.add(
            "late",
            board.telescope.id(),
            count,
            "triggers arrived after their time had been decided, and may have missed their coincidences.");
      }
    }
  }

  private String unsafeBecause(Slice slice, long nowMillis) {
    long heardByMillis = slice.lastArrivalMillis + delaySpreadMillis + BUNCH_MILLIS;
    for (MergedBoard board : boards) {
      BoardFault trouble =
          board.health.troubleFor(slice, slicing, graceMillis, heardByMillis, nowMillis);
      if (trouble != null) {
        return "telescope " + board.telescope.id() + ": " + trouble.description;
      }
    }
    return "";
  }
}
