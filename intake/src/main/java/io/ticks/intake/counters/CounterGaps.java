package io.ticks.intake.counters;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The newest stretches of a run that were skipped, so that a straggler can be told from a
 * duplicate. Places in a run are sums of the two counters, and wrap.
 */
public final class CounterGaps {
  private static final int MAX_GAPS = 4096;

  /** The triggers after place {@code from}, up to and including place {@code to}. */
  public record Gap(int from, int to, boolean reportedLost) {
    boolean contains(int before, int after) {
      return before - from >= 0 && to - after >= 0;
    }
  }

  private final List<Gap> gaps = new ArrayList<>();

  public void add(int from, int to, boolean reportedLost) {
    if (to - from > 0) {
      if (gaps.size() == MAX_GAPS) {
        gaps.remove(0);
      }
      gaps.add(new Gap(from, to, reportedLost));
    }
  }

  /** Forgets gaps before their places can come round again. */
  void forgetFarBehind(int place) {
    gaps.removeIf(gap -> place - gap.to() > 1 << 30);
  }

  void forgetUnreported() {
    gaps.removeIf(gap -> !gap.reportedLost());
  }

  @Nullable Gap find(int before, int after) {
    int index = indexOf(before, after);
    return index < 0 ? null : gaps.get(index);
  }

  /** Takes the triggers out of the gap that holds them, and returns it, if there is one. */
  public @Nullable Gap fill(int before, int after) {
    int index = indexOf(before, after);
    if (index < 0) {
      return null;
    }
    Gap gap = gaps.remove(index);
    add(gap.from(), before, gap.reportedLost());
    add(after, gap.to(), gap.reportedLost());
    return gap;
  }

  private int indexOf(int before, int after) {
    int index = gaps.size() - 1;
    while (index >= 0 && !gaps.get(index).contains(before, after)) {
      index--;
    }
    return index;
  }
}
