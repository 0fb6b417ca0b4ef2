package io.ticks.engine.health;

import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import java.util.List;
import java.util.LongSummaryStatistics;

/** The health of one subarray's boards, judged against each other. */
public final class SubarrayHealth {
  /** A board sends what it holds within 10 ms. */
  private static final long BUNCH_MILLIS = 10;

  private final List<BoardHealth> boards;
  private final IncidentReports reports;
  private final long leaveAfterMillis;
  private final long delaySpreadMillis;
  private final long graceMillis;

  public SubarrayHealth(List<Telescope> telescopes, Policy policy, IncidentReports reports) {
    this.reports = reports;
    boards = telescopes.stream().map(BoardHealth::new).toList();
    leaveAfterMillis = policy.leaveAfterMillis();
    LongSummaryStatistics delays =
        telescopes.stream().mapToLong(Telescope::delayNanos).summaryStatistics();
    delaySpreadMillis = (delays.getMax() - delays.getMin()) / 1_000_000;
    graceMillis = policy.maxLatenessMillis() + delaySpreadMillis;
  }

  /** By their places in the subarray. */
  public List<BoardHealth> boards() {
    return boards;
  }

  /** How long a slice waits for more triggers. A delay may be latency, so it is added. */
  public long graceMillis() {
    return graceMillis;
  }

  /** Puts in doubt the boards whose stamps disagree with those that arrive with them. */
  public void checkClocks(long nowMillis) {
    ClockCheck.run(
        boards, nowMillis, graceMillis, (board, cause) -> astray(board, cause, nowMillis));
  }

  private void astray(BoardHealth board, BoardFault cause, long nowMillis) {
    // The connector has reported a jump, and a fault that goes on needs one report.
    if (!board.inDoubt(nowMillis)) {
      String side = cause == BoardFault.LATE ? "behind" : "ahead of";
      reports.addShared(
          cause.incidentKind,
          board.telescope().id(),
          0,
          "its stamps are more than "
              + graceMillis
              + " ms "
              + side
              + " those that arrive with them, so they miss their coincidences.");
    }
    board.doubt(cause, nowMillis);
  }

  /** Lets boards leave or rejoin the subarray. */
  public void reviewMembers(long nowMillis) {
    for (BoardHealth board : boards) {
      BoardFault cause = board.review(nowMillis, leaveAfterMillis);
      if (cause != null) {
        reports.addShared(
            cause.incidentKind,
            board.telescope().id(),
            0,
            "it has left subarray "
                + board.telescope().subarray()
                + " after "
                + leaveAfterMillis
                + " ms of "
                + cause.description
                + ". The others no longer keep everything for it.");
      }
    }
  }

  /** No earlier trigger will come. Even a board that has left counts: it may be about to return. */
  public long passedNanos(long nowMillis) {
    long passed = Long.MAX_VALUE;
    for (BoardHealth board : boards) {
      passed = Math.min(passed, board.passedNanos(nowMillis));
    }
    return passed;
  }

  /** Why a board may have had a trigger in the slice that the engine does not hold, or empty. */
  public String faultIn(SliceTimes slice, long nowMillis) {
    long heardByMillis = slice.lastArrivalMillis() + delaySpreadMillis + BUNCH_MILLIS;
    for (BoardHealth board : boards) {
      BoardFault fault = board.faultFor(slice, graceMillis, heardByMillis, nowMillis);
      if (fault != null) {
        return "telescope " + board.telescope().id() + ": " + fault.description;
      }
    }
    return "";
  }
}
