package io.ticks.archive.tally;

/** Coincidences among triggers that are all unrelated. It errs high where windows often overlap. */
record ChanceRate(long windowNanos, int minTelescopes) {
  /**
   * Returns how many there would be in a {@code part} of the time, and adds to {@code shares} those
   * that each telescope is in.
   */
  double expect(long[] triggers, long durationNanos, double part, double[] shares) {
    if (minTelescopes > triggers.length) {
      return 0;
    }
    double[] inWindow = new double[triggers.length];
    for (int place = 0; place < triggers.length; place++) {
      // Stamps are whole nanoseconds, and only one of two that are equal opens a window.
      inWindow[place] = -Math.expm1(-(windowNanos + 0.5) * triggers[place] / durationNanos);
    }
    double total = 0;
    for (int place = 0; place < triggers.length; place++) {
      double opened = part * triggers[place] * chanceOfEnough(inWindow, place);
      total += opened;
      // Each member is as likely to be the first as any other.
      shares[place] += opened * minTelescopes;
    }
    return total;
  }

  private double chanceOfEnough(double[] inWindow, int opener) {
    double[] others = inWindow.clone();
    others[opener] = 0;
    return chanceOfAtLeast(minTelescopes - 1, others);
  }

  /** The chance that at least so many of these unrelated things happen. */
  static double chanceOfAtLeast(int least, double[] chances) {
    // Element k is the chance of just k; the last takes in all greater numbers.
    double[] counts = new double[least + 1];
    counts[0] = 1;
    for (double chance : chances) {
      for (int k = least - 1; k >= 0; k--) {
        double moved = counts[k] * chance;
        counts[k + 1] += moved;
        counts[k] -= moved;
      }
    }
    return counts[least];
  }
}
