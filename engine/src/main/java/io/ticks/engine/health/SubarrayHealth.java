package io.ticks.engine.health;

import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Policy;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** The health of one subarray's boards, judged against each other. */
public final class SubarrayHealth {
  /** A board sends what it holds within 10 ms. */
  private static final long BUNCH_MILLIS = 10;

  private static final long SAME_FAULT_MILLIS = 2000;

  private final List<Telescope> telescopes;
  private final List<BoardHealth> boards;
  private final ClockCheck clocks;
  private final IncidentReports reports;
  private final long leaveAfterMillis;
  private final long delaySpreadMillis;
  private final long graceMillis;
  private final boolean trustTiming;
  private int unknownId;
  private long unknownMillis;

  /** A board has one health, whichever subarrays it is in as time goes on. */
  public SubarrayHealth(
      List<Telescope> telescopes,
      List<BoardHealth> boards,
      Policy policy,
      IncidentReports reports) {
    this.reports = reports;
    this.telescopes = telescopes;
    this.boards = boards;
    leaveAfterMillis = policy.leaveAfterMillis();
    trustTiming = policy.trustTiming();
    graceMillis = graceMillis(telescopes, policy);
    delaySpreadMillis = graceMillis - policy.maxLatenessMillis();
    clocks = new ClockCheck(telescopes, boards, graceMillis);
  }

  /** How long a slice waits for more triggers. A delay may be latency, so it is added. */
  public static long graceMillis(List<Telescope> telescopes, Policy policy) {
    LongSummaryStatistics delays =
        telescopes.stream().mapToLong(Telescope::delayNanos).summaryStatistics();
    return policy.maxLatenessMillis() + (delays.getMax() - delays.getMin()) / 1_000_000;
  }

  public Telescope telescope(int place) {
    return telescopes.get(place);
  }

  /** A board's newest stamp, less its delay and its arrival time. */
  public long lagMillis(int place) {
    return clocks.lastOffsetMillis(place);
  }

  /** By their places in the subarray. */
  public List<BoardHealth> boards() {
    return boards;
  }

  public long graceMillis() {
    return graceMillis;
  }

  /** Puts in doubt the boards whose stamps disagree with those that arrive with them. */
  public void checkClocks(long nowMillis) {
    clocks.run(nowMillis, (cause, place) -> astray(place, cause, nowMillis));
  }

  private void astray(int place, BoardFault cause, long nowMillis) {
    BoardHealth board = boards.get(place);
    // The connector has reported a jump, and a fault that goes on needs one report.
    if (!board.inDoubt(nowMillis)) {
      String side = cause == BoardFault.LATE ? "behind" : "ahead of";
      reports.add(
          cause.incidentKind,
          telescope(place).id(),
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
      reports.add(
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
    for (int place = 0; place < boards.size(); place++) {
      BoardFault cause = boards.get(place).review(nowMillis, leaveAfterMillis);
      if (cause != null) {
        reports.add(
            cause.incidentKind,
            telescope(place).id(),
            0,
            "it has left subarray "
                + telescope(place).subarray()
                + " after "
                + leaveAfterMillis
                + " ms of "
                + cause.description
                + ". The others no longer keep everything for it.");
      }
    }
  }

  /** Reports the boards' lasting faults that have ended. */
  public void reportEnds(long obsId, long nowMillis) {
    boolean othersHeard = boards.stream().anyMatch(board -> board.isWellHeard(nowMillis));
    for (int place = 0; place < boards.size(); place++) {
      boards.get(place).followFaults(nowMillis, othersHeard);
      for (FaultEnds.End end : boards.get(place).ends.take()) {
        reports.publish(end.incident(telescope(place).id(), obsId, nowMillis));
      }
    }
  }

  /** No earlier trigger will come. Even a board that has left counts: it may be about to return. */
  public long passedNanos(long nowMillis) {
    long passed = Long.MAX_VALUE;
    for (int place = 0; place < boards.size(); place++) {
      passed = Math.min(passed, passedNanos(place, nowMillis));
    }
    return passed;
  }

  /**
   * How far heartbeats show every board to have come, or {@link BoardHealth#NONE}. They count from
   * one stamp, which may have been ahead. So every board must also have been heard after that time,
   * going by the board whose clock is furthest behind its arrivals. A dormant board has only that
   * to go by, with a margin for a network that is a little slower than the others'.
   */
  public long countedNanos(long nowMillis) {
    long heardMillis = boards.stream().mapToLong(BoardHealth::heardMillis).min().orElse(0);
    long least = Long.MAX_VALUE;
    long marginMillis = 0;
    for (int place = 0; place < boards.size(); place++) {
      BoardHealth board = boards.get(place);
      if (board.isDormant(nowMillis)) {
        marginMillis = delaySpreadMillis + BUNCH_MILLIS;
        continue;
      }
      long counted = board.countedNanos(nowMillis);
      long sinceMillis = board.heardMillis() - heardMillis;
      if (counted == BoardHealth.NONE || sinceMillis > graceMillis) {
        return BoardHealth.NONE;
      }
      least = Math.min(least, counted - telescope(place).delayNanos() - sinceMillis * 1_000_000);
    }
    return least == Long.MAX_VALUE ? BoardHealth.NONE : least - marginMillis * 1_000_000;
  }

  /** Whether any board has stamped something later than this, less its delay. */
  public boolean anyHasPassed(long nanos, long nowMillis) {
    return IntStream.range(0, boards.size())
        .anyMatch(place -> passedNanos(place, nowMillis) > nanos);
  }

  private long passedNanos(int place, long nowMillis) {
    long stamp = boards.get(place).passedNanos(nowMillis);
    return stamp == BoardHealth.NONE ? stamp : stamp - telescope(place).delayNanos();
  }

  /** Why a board may have had a trigger in the slice that the engine does not hold, or empty. */
  public String faultIn(SliceTimes slice, long nowMillis) {
    long heardByMillis = slice.lastArrivalMillis() + delaySpreadMillis + BUNCH_MILLIS;
    for (int place = 0; place < boards.size(); place++) {
      BoardFault fault =
          boards
              .get(place)
              .faultFor(
                  slice, telescope(place).delayNanos(), graceMillis, heardByMillis, nowMillis);
      if (fault != null) {
        boolean unheard = fault == BoardFault.MISSING || fault == BoardFault.SILENT;
        return unheard && boards.get(place).hadOutageSince(slice.firstArrivalMillis() - graceMillis)
            ? KeepAllReason.OUTAGE.text()
            : KeepAllReason.BOARD_FAULT.text(telescope(place).id(), fault.description);
      }
    }
    return unknownId != 0 && unknownMillis >= slice.firstArrivalMillis() - graceMillis
        ? KeepAllReason.UNKNOWN_TELESCOPE.text(unknownId)
        : "";
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(unknownId).put(unknownMillis);
  }

  public void restore(VarintReader snapshot) {
    unknownId = snapshot.nextInt();
    unknownMillis = snapshot.next();
  }
}
