package io.ticks.engine.proof;

import java.util.Arrays;

/** The slices in which two telescopes met, in order, each with the pair's row in its table. */
final class Meetings {
  private CountedSlice[] slices = new CountedSlice[2];
  private int[] rows = new int[2];
  private int start;
  private int size;

  int size() {
    return size;
  }

  CountedSlice slice(int at) {
    return slices[start + at];
  }

  int centred(int at) {
    return table(at).centred(rows[start + at]);
  }

  int offCentre(int at) {
    return table(at).offCentre(rows[start + at]);
  }

  Gap head(int at) {
    return table(at).head(rows[start + at]);
  }

  Gap longest(int at) {
    return table(at).longest(rows[start + at]);
  }

  Gap tail(int at) {
    return table(at).tail(rows[start + at]);
  }

  private PairTable table(int at) {
    return slice(at).evidence.pairs();
  }

  /** It searches from the newest, where nearly all questions are. */
  int firstAtOrAfter(long index) {
    int at = size;
    while (at > 0 && slice(at - 1).index() >= index) {
      at--;
    }
    return at;
  }

  void add(CountedSlice slice, int row) {
    if (start + size == rows.length) {
      int end = start + size + size / 2 + 2;
      slices = Arrays.copyOfRange(slices, start, end);
      rows = Arrays.copyOfRange(rows, start, end);
      start = 0;
    }
    int to = start + size++;
    for (; to > start && slices[to - 1].index() > slice.index(); to--) {
      move(to - 1, to);
    }
    slices[to] = slice;
    rows[to] = row;
  }

  void remove(CountedSlice slice) {
    int at = slice(0).index() == slice.index() ? 0 : firstAtOrAfter(slice.index());
    for (int to = start + at; to > start; to--) {
      move(to - 1, to);
    }
    // A slice that stayed here would keep its whole table alive.
    slices[start++] = null;
    size--;
  }

  private void move(int from, int to) {
    slices[to] = slices[from];
    rows[to] = rows[from];
  }
}
