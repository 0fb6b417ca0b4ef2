package io.ticks.calibration;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * All telescopes' triggers, less their delays.
 *
 * @param times each telescope's times, ascending and not empty
 */
record MergedTriggers(List<long[]> times, long[] delays) {
  /** A telescope's trigger number {@code index}. */
  record Hit(int telescope, int index, long time) {}

  void inOrder(Consumer<Hit> taker) {
    PriorityQueue<Hit> heads = new PriorityQueue<>(Comparator.comparingLong(Hit::time));
    for (int i = 0; i < delays.length; i++) {
      heads.add(hit(i, 0));
    }
    for (Hit hit = heads.poll(); hit != null; hit = heads.poll()) {
      taker.accept(hit);
      if (hit.index() + 1 < times.get(hit.telescope()).length) {
        heads.add(hit(hit.telescope(), hit.index() + 1));
      }
    }
  }

  private Hit hit(int telescope, int index) {
    return new Hit(telescope, index, times.get(telescope)[index] - delays[telescope]);
  }
}
