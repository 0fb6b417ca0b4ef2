package io.ticks.engine.health;

import io.ticks.engine.model.Slicing;
import java.util.List;

/**
 * How far some boards' time has been judged, or is about to be, so that no observation may revise
 * it.
 */
public final class JudgedTime {
  /**
   * A board that has stopped this far past an observation's time may have its clock set back yet.
   */
  private static final long STALE_NANOS = 3_600_000_000_000L;

  /** Boards that triggered this long before the last one still say what time it is. */
  private static final long RECENT_MILLIS = 2000;

  /** A clock that is further ahead of the others' than any lateness explains is wrong. */
  private static final long AHEAD_MILLIS = 11_000;

  private JudgedTime() {}

  /**
   * The first raw stamp that no verdict reaches, for a change that names {@code changeNanos}. A
   * board with a wrong clock has no say: its triggers are kept in any case.
   */
  public static long endNanos(List<BoardHealth> boards, long changeNanos, long nowMillis) {
    List<BoardHealth> sound =
        boards.stream()
            .filter(
                board ->
                    board.frontierNanos() != BoardHealth.NONE
                        && !board.inDoubt(board.frontierMillis()))
            .toList();
    long newestMillis = sound.stream().mapToLong(BoardHealth::frontierMillis).max().orElse(0);
    long[] offsets =
        sound.stream()
            .filter(board -> board.triggeredSince(newestMillis - RECENT_MILLIS))
            .mapToLong(BoardHealth::lastOffsetMillis)
            .sorted()
            .toArray();
    return sound.stream()
        .filter(
            board -> board.lastOffsetMillis() <= offsets[(offsets.length - 1) / 2] + AHEAD_MILLIS)
        .filter(
            board ->
                board.passedNanos(nowMillis) != BoardHealth.NONE
                    || board.frontierNanos() - changeNanos < STALE_NANOS)
        // The verdict of its newest trigger may reach that far.
        .mapToLong(board -> board.frontierNanos() + Slicing.CORE_NANOS)
        .max()
        .orElse(0);
  }
}
