package io.ticks.engine.proof;

import static io.ticks.engine.proof.PairTable.CENTRED;
import static io.ticks.engine.proof.PairTable.FIRST;
import static io.ticks.engine.proof.PairTable.HEAD;
import static io.ticks.engine.proof.PairTable.LONGEST;
import static io.ticks.engine.proof.PairTable.OFF_CENTRE;
import static io.ticks.engine.proof.PairTable.SECOND;
import static io.ticks.engine.proof.PairTable.TAIL;
import static io.ticks.engine.proof.PairTable.WIDTH;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.search.Timeline;
import java.util.Arrays;

/** Counts how each pair of telescopes met in a slice, whatever the rule makes of it. */
public final class PairCounter {
  /** A trigger is paired with this many before it at most, so that a large shower stays cheap. */
  private static final int MAX_PARTNERS = 8;

  /** A slice's further pairs are passed over, so that its evidence stays small. */
  private static final int MAX_PAIRS = 4096;

  private final int boards;
  private final int windowNanos;
  private final Policy policy;

  /** For each pair that has met in the slice in hand, the end of its row in the cells; else 0. */
  private final int[] rowEnds;

  /**
   * The rows of a {@link PairTable}. Until the slice is counted, each one's tail holds when the
   * pair last met, and how many triggers each had had by then.
   */
  private final int[] cells;

  private int length;

  public PairCounter(int boards, Rule rule, Policy policy) {
    this.boards = boards;
    this.policy = policy;
    windowNanos = (int) rule.windowNanos();
    rowEnds = new int[boards * boards];
    cells = new int[Math.min(MAX_PAIRS, boards * (boards - 1) / 2) * WIDTH];
  }

  public SliceEvidence count(long index, Timeline timeline) {
    int coreEnd = timeline.coreStart() + (int) Slicing.CORE_NANOS;
    long[] seen = new long[boards];
    for (int i = timeline.firstAtOrAfter(timeline.coreStart()),
            end = timeline.firstAtOrAfter(coreEnd);
        i < end;
        i++) {
      seen[timeline.board(i)]++;
      if (i > 0 && timeline.time(i) - timeline.time(i - 1) <= 2 * windowNanos) {
        pairUp(timeline, i, seen);
      }
    }
    for (int row = 0; row < length; row += WIDTH) {
      rowEnds[cells[row + FIRST] * boards + cells[row + SECOND]] = 0;
      putGap(row, TAIL, coreEnd, seen, 0);
    }
    PairTable pairs = new PairTable(Arrays.copyOf(cells, length));
    Arrays.fill(cells, 0, length, 0);
    length = 0;
    return new SliceEvidence(index, seen, pairs);
  }

  private void pairUp(Timeline timeline, int i, long[] seen) {
    int time = timeline.time(i);
    int board = timeline.board(i);
    // Pedestals and the like come at fixed intervals, so they also meet when a clock is off.
    boolean special = policy.isSpecial(timeline.spi(i));
    for (int j = i - 1; j >= Math.max(0, i - MAX_PARTNERS); j--) {
      int apart = time - timeline.time(j);
      if (apart > 2 * windowNanos) {
        return;
      }
      int other = timeline.board(j);
      if (other == board || (special && policy.isSpecial(timeline.spi(j)))) {
        continue;
      }
      int row = rowOf(Math.min(board, other), Math.max(board, other), timeline);
      if (row < 0) {
        continue;
      }
      if (2 * apart <= windowNanos) {
        meet(row, time, seen);
      } else {
        cells[row + OFF_CENTRE]++;
      }
    }
  }

  /** Where a pair's cells start; negative if there is no room for another pair. */
  private int rowOf(int first, int second, Timeline timeline) {
    int pair = first * boards + second;
    if (rowEnds[pair] == 0 && length < cells.length) {
      cells[length + FIRST] = first;
      cells[length + SECOND] = second;
      cells[length + TAIL] = timeline.coreStart();
      length += WIDTH;
      rowEnds[pair] = length;
    }
    return rowEnds[pair] - WIDTH;
  }

  private void meet(int row, int time, long[] seen) {
    if (cells[row + CENTRED]++ == 0) {
      putGap(row, HEAD, time, seen, 1);
    } else if (time - cells[row + TAIL] > cells[row + LONGEST]) {
      putGap(row, LONGEST, time, seen, 1);
    }
    cells[row + TAIL] = time;
    cells[row + TAIL + 1] = (int) seen[cells[row + FIRST]];
    cells[row + TAIL + 2] = (int) seen[cells[row + SECOND]];
  }

  /** Notes the gap since they last met. {@code closing} triggers of each are not in it. */
  private void putGap(int row, int gap, int time, long[] seen, int closing) {
    int last = row + TAIL;
    cells[row + gap] = time - cells[last];
    cells[row + gap + 1] = Math.max(0, (int) seen[cells[row + FIRST]] - cells[last + 1] - closing);
    cells[row + gap + 2] = Math.max(0, (int) seen[cells[row + SECOND]] - cells[last + 2] - closing);
  }
}
