package io.ticks.archive.tally;

/** Coincidences among triggers that are all unrelated. It errs high where windows often overlap. */
record ChanceRate(long windowNanos, int minTelescopes) {
  /**
   * Returns how many there would be, and adds to {@code shares} those that each telescope is in.
   */
  double expect(long[] triggers, long durationNanos, double[] shares) {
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
      double opened = triggers[place] * chanceOfEnough(inWindow, place);
      total += opened;
      // Each member is as likely to be the first as any other.
      shares[place] += opened * minTelescopes;
    }
    return total;
  }

  private double chanceOfEnough(double[] inWindow, int opener) {
    // Element k is the chance of just k more telescopes; the last takes in all greater numbers.
    double[] more = new double[minTelescopes];
    more[0] = 1;
    for (int place = 0; place < inWindow.length; place++) {
      for (int k = more.length - 2; k >= 0 && place != opener; k--) {
        double moved = more[k] * inWindow[place];
        more[k + 1] += moved;
        more[k] -= moved;
      }
    }
    return more[more.length - 1];
  }
}
