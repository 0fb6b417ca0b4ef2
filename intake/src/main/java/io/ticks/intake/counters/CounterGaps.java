package io.ticks.intake.counters;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The newest stretches of a run that were skipped, so that a straggler can be told from a
 * duplicate. Places in a run are sums of the two counters, and wrap.
 */
public final class CounterGaps {
  private static final int MAX_HOLES = 4096;

  /** The triggers after place {@code from}, up to and including place {@code to}. */
  record Hole(int from, int to, boolean reportedLost) {
    boolean contains(int before, int after) {
      return before - from >= 0 && to - after >= 0;
    }
  }

  private final List<Hole> holes = new ArrayList<>();

  public void add(int from, int to, boolean reportedLost) {
    if (to - from > 0) {
      if (holes.size() == MAX_HOLES) {
        holes.remove(0);
      }
      holes.add(new Hole(from, to, reportedLost));
    }
  }

  /** Forgets holes before their places can come round again. */
  void forgetFarBehind(int place) {
    holes.removeIf(hole -> place - hole.to() > 1 << 30);
  }

  void forgetUnreported() {
    holes.removeIf(hole -> !hole.reportedLost());
  }

  @Nullable Hole find(int before, int after) {
    int index = indexOf(before, after);
    return index < 0 ? null : holes.get(index);
  }

  /** Takes the triggers out of their hole, and says whether they had been reported lost. */
  public boolean fill(int before, int after) {
    Hole hole = holes.remove(indexOf(before, after));
    add(hole.from(), before, hole.reportedLost());
    add(after, hole.to(), hole.reportedLost());
    return hole.reportedLost();
  }

  private int indexOf(int before, int after) {
    int index = holes.size() - 1;
    while (index >= 0 && !holes.get(index).contains(before, after)) {
      index--;
    }
    return index;
  }
}
