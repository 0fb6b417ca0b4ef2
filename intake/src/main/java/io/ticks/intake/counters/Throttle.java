package io.ticks.intake.counters;

/**
 * Says where the throttle may explain counts that have no trigger. A bunch does not tell whether it
 * is on, but it acts only where a bunch would fill within its longest setting.
 */
final class Throttle {
  private static final long LONGEST_NANOS = 0xFFFF * 16L;
  private static final int FULL_BUNCH = 24;

  /** The throttle holds back a bunch's last trigger, give or take one. */
  private static final int NEARLY_FULL = FULL_BUNCH - 2;

  private Throttle() {}

  /** Whether the triggers before this index had nearly filled the bunch in the throttle's time. */
  static boolean filledFast(CheckedBunch bunch, int index) {
    return index >= NEARLY_FULL
        && bunch.stampNanos(index - 1) - bunch.stampNanos(index - NEARLY_FULL) <= LONGEST_NANOS;
  }

  /** Whether counts are missing all through a bunch that counted fast enough to be throttled. */
  static boolean thinned(CheckedBunch bunch) {
    int steps = bunch.size() - 1;
    int gaps = 0;
    for (int i = 1; i <= steps; i++) {
      gaps += bunch.readouts.excess(i) + bunch.busies.excess(i) > 0 ? 1 : 0;
    }
    int counted = bunch.placeAfter() - bunch.placeBefore();
    long spanNanos = bunch.stampNanos(steps) - bunch.stampNanos(0);
    // One odd trigger makes two gaps.
    return gaps > 2
        && 2 * gaps > steps
        && counted >= FULL_BUNCH
        && spanNanos * FULL_BUNCH <= counted * LONGEST_NANOS;
  }
}
