package io.ticks.engine.health;

import io.ticks.array.Telescope;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Finds the boards whose stamps disagree with the others', by comparing stamps with arrival times.
 * The host's clock need not be right, nor run at the boards' speed.
 */
final class ClockCheck {
  private static final long RECENT_MILLIS = 2000;

  private final List<BoardHealth> boards;
  private final long[] delaysMillis;
  private final long toleranceMillis;

  ClockCheck(List<Telescope> telescopes, List<BoardHealth> boards, long toleranceMillis) {
    this.boards = boards;
    this.toleranceMillis = toleranceMillis;
    delaysMillis = telescopes.stream().mapToLong(t -> t.delayNanos() / 1_000_000).toArray();
  }

  /**
   * Names the place of each board that has just triggered and agrees with fewer than half of the
   * others.
   */
  void run(long nowMillis, ObjIntConsumer<BoardFault> astray) {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (int place = 0; place < boards.size(); place++) {
      if (boards.get(place).triggeredSince(nowMillis - RECENT_MILLIS)) {
        lowest = Math.min(lowest, firstOffsetMillis(place));
        highest = Math.max(highest, lastOffsetMillis(place));
      }
    }
    for (int place = 0; place < boards.size(); place++) {
      if (boards.get(place).takeFresh(nowMillis) && highest > lowest + toleranceMillis) {
        compare(place, nowMillis, astray);
      }
    }
  }

  private void compare(int place, long nowMillis, ObjIntConsumer<BoardFault> astray) {
    int agree = 0;
    int behind = 0;
    int ahead = 0;
    for (int other = 0; other < boards.size(); other++) {
      if (other == place || !boards.get(other).triggeredSince(nowMillis - RECENT_MILLIS)) {
        continue;
      }
      if (firstOffsetMillis(place) < firstOffsetMillis(other) - toleranceMillis) {
        behind++;
      } else if (lastOffsetMillis(place) > lastOffsetMillis(other) + toleranceMillis) {
        ahead++;
      } else {
        agree++;
      }
    }
    if (behind + ahead > agree) {
      astray.accept(behind > ahead ? BoardFault.LATE : BoardFault.CLOCK, place);
    }
  }

  private long firstOffsetMillis(int place) {
    return boards.get(place).firstOffsetMillis() - delaysMillis[place];
  }

  long lastOffsetMillis(int place) {
    return boards.get(place).lastOffsetMillis() - delaysMillis[place];
  }
}
