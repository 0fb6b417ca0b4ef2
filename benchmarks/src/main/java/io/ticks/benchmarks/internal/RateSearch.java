package io.ticks.benchmarks.internal;

/** Finds the highest rate at which a trial passes, to within 10%. */
final class RateSearch {
  /** Returns the rate that was really sent if all of it arrived in time, or else 0. */
  interface Trial {
    double run(double triggersPerSecond) throws Exception;
  }

  private static final double STEP = 1.2;
  private static final int MAX_TRIALS = 16;

  private RateSearch() {}

  static double highest(double firstRate, Trial trial) throws Exception {
    double passed = 0;
    double failed = Double.POSITIVE_INFINITY;
    double rate = firstRate;
    for (int i = 0; i < MAX_TRIALS && failed > 1.1 * passed; i++) {
      double achieved = trial.run(rate);
      System.err.println(
          Row.text("  %,.0f triggers/s: %s", rate, achieved > 0 ? "carried" : "not carried"));
      passed = Math.max(passed, achieved);
      if (achieved < 0.95 * rate) {
        // If it passed all the same, the sender is the limit.
        failed = achieved > 0 ? achieved : rate;
      }
      rate =
          Double.isInfinite(failed)
              ? rate * STEP
              : passed == 0 ? rate / STEP : Math.sqrt(passed * failed);
    }
    return passed;
  }
}
