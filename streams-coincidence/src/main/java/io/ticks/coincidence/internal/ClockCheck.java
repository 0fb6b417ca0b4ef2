package io.ticks.coincidence.internal;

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
      List<Board> boards, long nowMillis, long toleranceMillis, BiConsumer<Board, Trouble> astray) {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (Board board : boards) {
      if (board.health.triggeredSince(nowMillis - RECENT_MILLIS)) {
        lowest = Math.min(lowest, board.health.firstOffsetMillis());
        highest = Math.max(highest, board.health.lastOffsetMillis());
      }
    }
    for (Board board : boards) {
      if (board.health.takeFresh() && highest > lowest + toleranceMillis) {
        compare(board, boards, nowMillis, toleranceMillis, astray);
      }
    }
  }

  private static void compare(
      Board board,
      List<Board> boards,
      long nowMillis,
      long toleranceMillis,
      BiConsumer<Board, Trouble> astray) {
    int agree = 0;
    int behind = 0;
    int ahead = 0;
    for (Board other : boards) {
      BoardHealth theirs = other.health;
      if (other.telescope.id() == board.telescope.id()
          || !theirs.triggeredSince(nowMillis - RECENT_MILLIS)) {
        continue;
      }
      if (board.health.firstOffsetMillis() < theirs.firstOffsetMillis() - toleranceMillis) {
        behind++;
      } else if (board.health.lastOffsetMillis() > theirs.lastOffsetMillis() + toleranceMillis) {
        ahead++;
      } else {
        agree++;
      }
    }
    if (behind + ahead > agree) {
      astray.accept(board, behind > ahead ? Trouble.LATE : Trouble.CLOCK);
    }
  }
}
