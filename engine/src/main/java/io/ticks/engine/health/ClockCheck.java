package io.ticks.engine.health;

import io.ticks.engine.merge.MergedBoard;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Finds the boards whose stamps disagree with the others', by comparing stamps with arrival times.
 * The host's clock need not be right, nor run at the boards' speed.
 */
public final class ClockCheck {
  private static final long RECENT_MILLIS = 2000;

  private ClockCheck() {}

  /** Names each board that has just triggered and agrees with fewer than half of the others. */
  public static void run(
      List<MergedBoard> boards,
      long nowMillis,
      long toleranceMillis,
      BiConsumer<MergedBoard, BoardFault> astray) {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (MergedBoard board : boards) {
      if (board.health.triggeredSince(nowMillis - RECENT_MILLIS)) {
        lowest = Math.min(lowest, board.health.firstOffsetMillis());
        highest = Math.max(highest, board.health.lastOffsetMillis());
      }
    }
    for (MergedBoard board : boards) {
      if (board.health.takeFresh() && highest > lowest + toleranceMillis) {
        compare(board, boards, nowMillis, toleranceMillis, astray);
      }
    }
  }

  private static void compare(
      MergedBoard board,
      List<MergedBoard> boards,
      long nowMillis,
      long toleranceMillis,
      BiConsumer<MergedBoard, BoardFault> astray) {
    int agree = 0;
    int behind = 0;
    int ahead = 0;
    for (MergedBoard other : boards) {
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
      astray.accept(board, behind > ahead ? BoardFault.LATE : BoardFault.CLOCK);
    }
  }
}
