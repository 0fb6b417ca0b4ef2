package io.ticks.engine.proof;

/** A time in which two telescopes did not coincide, and how often each triggered in it. */
record Gap(long nanos, long firstTriggers, long secondTriggers) {
  Gap plus(Gap other) {
    return new Gap(
        nanos + other.nanos,
        firstTriggers + other.firstTriggers,
        secondTriggers + other.secondTriggers);
  }

  /**
   * How large this gap is beside the rest of a whole. It takes the least of the three measures, so
   * that neither a camera's pause nor a burst of noise looks like a fault.
   */
  double ratioToRestOf(Gap whole) {
    return Math.min(
        ratio(nanos, whole.nanos),
        Math.min(
            ratio(firstTriggers, whole.firstTriggers),
            ratio(secondTriggers, whole.secondTriggers)));
  }

  /** The same as a share of the whole. */
  double shareOf(Gap whole) {
    double ratio = ratioToRestOf(whole);
    return ratio / (1 + ratio);
  }

  private static double ratio(long part, long whole) {
    return part / (double) Math.max(1, whole - part);
  }
}
