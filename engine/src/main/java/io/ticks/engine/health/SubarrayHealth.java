package io.ticks.engine.health;

import static java.util.stream.Collectors.toMap;

import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** The health of one subarray's boards, judged against each other. */
public final class SubarrayHealth {
  /** A board sends what it holds within 10 ms. */
  private static final long BUNCH_MILLIS = 10;

  private static final long SAME_FAULT_MILLIS = 2000;

  private final List<BoardHealth> boards;
  private final IncidentReports reports;
  private final long leaveAfterMillis;
  private final long delaySpreadMillis;
  private final long graceMillis;
  private final boolean trustTiming;
  private int unknownId;
  private long unknownMillis;

  public SubarrayHealth(List<Telescope> telescopes, Policy policy, IncidentReports reports) {
    this.reports = reports;
    boards = telescopes.stream().map(BoardHealth::new).toList();
    leaveAfterMillis = policy.leaveAfterMillis();
    trustTiming = policy.trustTiming();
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

  /** Notes that a connector has a telescope which the app does not know, and so cannot match. */
  public void unknownTelescope(int id, long nowMillis) {
    if (trustTiming) {
      return;
    }
    if (nowMillis - unknownMillis > SAME_FAULT_MILLIS) {
      reports.addShared(
          "unproven",
          id,
          0,
          "a connector has it, but the app's array file does not, so cameras keep all. Add it to the app's array file, or take it out of the connector's.");
    }
    unknownId = id;
    unknownMillis = Math.max(unknownMillis, nowMillis);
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
    return unknownId != 0 && unknownMillis >= slice.firstArrivalMillis() - graceMillis
        ? "telescope " + unknownId + ": not in the app's array file"
        : "";
  }

  /** The state that format 1 lacks. */
  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(unknownId).put(unknownMillis).put(boards.size());
    boards.forEach(board -> board.checkpointAdditions(snapshot.put(board.telescope().id())));
  }

  public void restore(VarintReader snapshot) {
    unknownId = snapshot.nextInt();
    unknownMillis = snapshot.next();
    Map<Integer, BoardHealth> byId =
        boards.stream().collect(toMap(board -> board.telescope().id(), board -> board));
    for (int count = snapshot.nextInt(); count > 0; count--) {
      BoardHealth board = byId.get(snapshot.nextInt());
      if (board == null) {
        snapshot.skip(BoardHealth.ADDITIONS);
      } else {
        board.restoreAdditions(snapshot);
      }
    }
  }
}
