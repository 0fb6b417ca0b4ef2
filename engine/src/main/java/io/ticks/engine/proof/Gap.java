package io.ticks.engine.proof;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** A time in which two telescopes did not coincide, and how often each triggered in it. */
public record Gap(long nanos, long firstTriggers, long secondTriggers) {
  static final Gap NONE = new Gap(0, 0, 0);

  static Gap read(VarintReader in) {
    return new Gap(in.next(), in.next(), in.next());
  }

  void write(VarintWriter out) {
    out.put(nanos).put(firstTriggers).put(secondTriggers);
  }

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
