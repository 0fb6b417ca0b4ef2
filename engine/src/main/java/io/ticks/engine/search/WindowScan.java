package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Rule;
import java.util.Arrays;
import java.util.List;

/** The coincidence rule itself: it slides the window along a timeline. */
final class WindowScan {
  /**
   * Receives a coincidence: the first {@code count} of {@code members} are places in the timeline.
   */
  interface Finding {
    void found(int[] members, int count, int multiplicity);
  }

  private final int windowNanos;
  private final int minTelescopes;

  // Types with a minimum of their own are numbered from 1; all others are type 0.
  private final int[] typeOfBoard;
  private final int[] minOfType;

  // What the window holds: unused triggers by board, and boards with any, by type.
  private final int[] triggersOfBoard;
  private final int[] boardsOfType;
  private boolean[] used = new boolean[1024];
  private int[] members = new int[1024];

  WindowScan(List<Telescope> telescopes, Rule rule) {
    windowNanos = (int) rule.windowNanos();
    minTelescopes = rule.minTelescopes();
    List<String> types = List.copyOf(rule.minPerType().keySet());
    typeOfBoard =
        telescopes.stream().mapToInt(telescope -> types.indexOf(telescope.type()) + 1).toArray();
    minOfType = new int[types.size() + 1];
    Arrays.setAll(
        minOfType, type -> type == 0 ? 1 : rule.minPerType().getOrDefault(types.get(type - 1), 1));
    triggersOfBoard = new int[telescopes.size()];
    boardsOfType = new int[minOfType.length];
  }

  /**
   * The first place from which the rule gives the same result whatever came before: one after a gap
   * longer than the window. Returns -1 if there is none by {@code neededTime}.
   *
   * @param completeTime the timeline lacks no trigger from this time on
   */
  int restartBefore(Timeline timeline, int completeTime, int neededTime) {
    int previous = completeTime - 1;
    for (int i = 0; i < timeline.size(); i++) {
      int time = timeline.time(i);
      if (time - previous > windowNanos) {
        return i;
      }
      if (time >= neededTime) {
        return -1;
      }
      previous = Math.max(previous, time);
    }
    return timeline.size();
  }

  /** Applies the rule from a place on, for windows that open before {@code endTime}. */
  void scan(Timeline timeline, int from, int endTime, Finding finding) {
    int size = timeline.size();
    if (used.length < size) {
      used = new boolean[size + size / 4];
      members = new int[used.length];
    }
    Arrays.fill(triggersOfBoard, 0);
    Arrays.fill(boardsOfType, 0);
    int end = from;
    for (int first = from; first < size && timeline.time(first) < endTime; first++) {
      if (first < end && used[first]) {
        continue;
      }
      for (int last = timeline.time(first) + windowNanos;
          end < size && timeline.time(end) <= last;
          end++) {
        used[end] = false;
        enter(timeline.board(end));
      }
      int multiplicity = counts(timeline.board(first)) ? multiplicity() : 0;
      if (multiplicity < minTelescopes) {
        leave(timeline.board(first));
        continue;
      }
      int count = 0;
      for (int i = first; i < end; i++) {
        if (!used[i] && counts(timeline.board(i))) {
          members[count++] = i;
        }
      }
      for (int i = 0; i < count; i++) {
        used[members[i]] = true;
        leave(timeline.board(members[i]));
      }
      finding.found(members, count, multiplicity);
    }
  }

  private boolean counts(int board) {
    return boardsOfType[typeOfBoard[board]] >= minOfType[typeOfBoard[board]];
  }

  private int multiplicity() {
    int boards = 0;
    for (int type = 0; type < minOfType.length; type++) {
      boards += boardsOfType[type] >= minOfType[type] ? boardsOfType[type] : 0;
    }
    return boards;
  }

  private void enter(int board) {
    if (triggersOfBoard[board]++ == 0) {
      boardsOfType[typeOfBoard[board]]++;
    }
  }

  private void leave(int board) {
    if (--triggersOfBoard[board] == 0) {
      boardsOfType[typeOfBoard[board]]--;
    }
  }
}
