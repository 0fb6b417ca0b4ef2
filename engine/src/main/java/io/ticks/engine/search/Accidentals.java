package io.ticks.engine.search;

import io.ticks.engine.model.Rule;

/** How many coincidences chance alone would make. */
final class Accidentals {
  private Accidentals() {}

  /**
   * Takes each telescope as an independent Poisson source. A trigger makes a coincidence if enough
   * other telescopes fire in its window: for two telescopes, 2 r1 r2 w in each second. The result
   * is an upper bound when windows overlap often, or when types have minimums of their own.
   */
  static double expected(long[] triggers, long durationNanos, Rule rule) {
    int others = rule.minTelescopes() - 1;
    if (durationNanos <= 0 || others >= triggers.length) {
      return 0;
    }
    // Times are whole nanoseconds, so an exact tie can be opened by only one of the two.
    double window = rule.windowNanos() + 0.5;
    double[] fires = new double[triggers.length];
    for (int i = 0; i < fires.length; i++) {
      fires[i] = -Math.expm1(-window * triggers[i] / durationNanos);
    }
    double expected = 0;
    for (int opener = 0; opener < triggers.length; opener++) {
      expected += triggers[opener] * atLeast(others, fires, opener);
    }
    return expected;
  }

  private static double atLeast(int count, double[] fires, int except) {
    // Element k is the chance that k or more have fired among those looked at so far.
    double[] chance = new double[count + 1];
    chance[0] = 1;
    for (int i = 0; i < fires.length; i++) {
      for (int k = count; k > 0 && i != except; k--) {
        chance[k] += (chance[k - 1] - chance[k]) * fires[i];
      }
    }
    return chance[count];
  }
}
