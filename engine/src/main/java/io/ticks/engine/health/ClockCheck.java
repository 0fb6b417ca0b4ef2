package io.ticks.engine.health;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * Finds the boards whose stamps disagree with the others', by comparing stamps with arrival times.
 * The host's clock need not be right, nor run at the boards' speed.
 */
final class ClockCheck {
  private static final long RECENT_MILLIS = 2000;

  private ClockCheck() {}

  /** Names each board that has just triggered and agrees with fewer than half of the others. */
  static void run(
      List<BoardHealth> boards,
      long nowMillis,
      long toleranceMillis,
      BiConsumer<BoardHealth, BoardFault> astray) {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (BoardHealth board : boards) {
      if (board.triggeredSince(nowMillis - RECENT_MILLIS)) {
        lowest = Math.min(lowest, board.firstOffsetMillis());
        highest = Math.max(highest, board.lastOffsetMillis());
      }
    }
    for (BoardHealth board : boards) {
      if (board.takeFresh() && highest > lowest + toleranceMillis) {
        compare(board, boards, nowMillis, toleranceMillis, astray);
      }
    }
  }

  private static void compare(
      BoardHealth board,
      List<BoardHealth> boards,
      long nowMillis,
      long toleranceMillis,
      BiConsumer<BoardHealth, BoardFault> astray) {
    int agree = 0;
    int behind = 0;
    int ahead = 0;
    for (BoardHealth other : boards) {
      if (other.telescope().id() == board.telescope().id()
          || !other.triggeredSince(nowMillis - RECENT_MILLIS)) {
        continue;
      }
      if (board.firstOffsetMillis() < other.firstOffsetMillis() - toleranceMillis) {
        behind++;
      } else if (board.lastOffsetMillis() > other.lastOffsetMillis() + toleranceMillis) {
        ahead++;
      } else {
        agree++;
      }
    }
    if (behind + ahead > agree) {
      astray.accept(board, behind > ahead ? BoardFault.LATE : BoardFault.CLOCK);
    }
  }
}
