package io.ticks.engine.proof;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * How telescopes met in one slice, with a row for each pair. They are named by their places in the
 * subarray. A large array has thousands of rows in each slice, so they share one array. This is a
 * stored format.
 */
public final class PairTable {
  static final int FIRST = 0;
  static final int SECOND = 1;
  static final int CENTRED = 2;
  static final int OFF_CENTRE = 3;

  // Each gap takes three cells, in the order of a Gap's fields.
  static final int HEAD = 4;
  static final int LONGEST = 7;
  static final int TAIL = 10;
  static final int WIDTH = 13;

  private final int[] cells;

  PairTable(int[] cells) {
    this.cells = cells;
  }

  static PairTable read(VarintReader in) {
    int[] cells = new int[in.nextInt() * WIDTH];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = in.nextInt();
    }
    return new PairTable(cells);
  }

  void write(VarintWriter out) {
    out.put(rows());
    for (int cell : cells) {
      out.put(cell);
    }
  }

  int rows() {
    return cells.length / WIDTH;
  }

  int first(int row) {
    return cells[row * WIDTH + FIRST];
  }

  int second(int row) {
    return cells[row * WIDTH + SECOND];
  }

  /** Pairs of triggers within half a window of each other. */
  int centred(int row) {
    return cells[row * WIDTH + CENTRED];
  }

  /** Those further apart, up to two windows. */
  int offCentre(int row) {
    return cells[row * WIDTH + OFF_CENTRE];
  }

  /** The gap from the slice's start to its first centred pair. */
  Gap head(int row) {
    return gapAt(row * WIDTH + HEAD);
  }

  /** The longest gap between two centred pairs. */
  Gap longest(int row) {
    return gapAt(row * WIDTH + LONGEST);
  }

  /** The gap from the last centred pair to the slice's end. */
  Gap tail(int row) {
    return gapAt(row * WIDTH + TAIL);
  }

  private Gap gapAt(int at) {
    return new Gap(cells[at], cells[at + 1], cells[at + 2]);
  }
}
