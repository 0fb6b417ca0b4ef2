package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Rule;
import java.util.Arrays;
import java.util.List;

/** How many triggers of each board a window holds, and what the rule makes of that. */
public final class WindowCounts {
  private final int minTelescopes;

  // Types with a minimum of their own are numbered from 1; all others are type 0.
  private final int[] typeOfBoard;
  private final int[] minOfType;
  private final int[] triggersOfBoard;
  private final int[] boardsOfType;

  public WindowCounts(List<Telescope> telescopes, Rule rule) {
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

  public void clear() {
    Arrays.fill(triggersOfBoard, 0);
    Arrays.fill(boardsOfType, 0);
  }

  public void enter(int board) {
    if (triggersOfBoard[board]++ == 0) {
      boardsOfType[typeOfBoard[board]]++;
    }
  }

  void leave(int board) {
    if (--triggersOfBoard[board] == 0) {
      boardsOfType[typeOfBoard[board]]--;
    }
  }

  /** Whether the window has enough telescopes of this board's type. */
  public boolean counts(int board) {
    return typeCounts(typeOfBoard[board]);
  }

  /** The number of telescopes that count, or 0 if they are too few for a coincidence. */
  public int multiplicity() {
    int boards = 0;
    for (int type = 0; type < minOfType.length; type++) {
      boards += typeCounts(type) ? boardsOfType[type] : 0;
    }
    return boards >= minTelescopes ? boards : 0;
  }

  boolean typeCounts(int type) {
    return boardsOfType[type] >= minOfType[type];
  }

  int typeOf(int board) {
    return typeOfBoard[board];
  }

  int types() {
    return minOfType.length;
  }
}
