package io.ticks.intake.counters;

import io.ticks.protocol.Bunch;

/**
 * The values of one of a board's two counters at each trigger of a bunch. A trigger carries only
 * the low 8 bits, so a step between two is known only up to a multiple of 256.
 */
final class CounterValues {
  static final int LOW_BITS_PERIOD = 256;

  private final boolean countsBusy;
  private final int[] values = new int[Bunch.MAX_TRIGGERS];
  private final int[] excesses = new int[Bunch.MAX_TRIGGERS];
  private int size;
  private int before;

  CounterValues(boolean countsBusy) {
    this.countsBusy = countsBusy;
  }

  /** Takes the decoder's values, and says whether they count just the bunch's triggers. */
  boolean read(Bunch bunch) {
    size = bunch.size();
    before = (int) (countsBusy ? bunch.tailerBusyCounter() : bunch.tailerReadoutCounter());
    int any = 0;
    for (int i = 0; i < size; i++) {
      values[i] = (int) (countsBusy ? bunch.busyCounter(i) : bunch.readoutCounter(i));
      int beforeTrigger = values[i] - (bunch.busy(i) == countsBusy ? 1 : 0);
      if (i == 0) {
        before = beforeTrigger;
      } else {
        excesses[i] = beforeTrigger - values[i - 1];
        any |= excesses[i];
      }
    }
    return any == 0;
  }

  int at(int index) {
    return values[index];
  }

  /** The count before the datagram's first trigger. */
  int before() {
    return before;
  }

  /** The count at the datagram's last trigger. */
  int after() {
    return size == 0 ? before : values[size - 1];
  }

  /** How much more the counter moved just before this trigger than the trigger accounts for. */
  int excess(int index) {
    return index == 0 || index == size ? 0 : excesses[index];
  }

  /** Adds to all values before this trigger. The later ones are fixed by the tailer. */
  void shiftBefore(int index, int shift) {
    for (int i = 0; i < index; i++) {
      values[i] += shift;
    }
    before += shift;
    excesses[index] -= shift;
  }

  /**
   * Joins the triggers before the first odd step to the previous datagram, which tells what that
   * step really was.
   *
   * @param adjoining whether no datagram is missing in between
   */
  void continueFrom(int previous, boolean adjoining) {
    int gap = before - previous;
    if (gap < 0 || (adjoining && gap % LOW_BITS_PERIOD == 0)) {
      for (int i = 1; i < size; i++) {
        if (excesses[i] != 0) {
          shiftBefore(i, -((gap + LOW_BITS_PERIOD / 2) & -LOW_BITS_PERIOD));
          return;
        }
      }
    }
  }
}
