package io.ticks.simulator.model;

import java.util.SplittableRandom;

/**
 * A fault of one of a board's counters, at one trigger.
 *
 * @param ofBusyCounter whether it hits the busy counter, and not the read-out counter
 * @param excess how much too high the counter is at that trigger
 * @param lasting whether the counter goes on from the wrong value
 */
public record CounterGlitch(boolean ofBusyCounter, int excess, boolean lasting) {
  /** One trigger's read-out counter is wrong by so much, and the next is right again. */
  public static CounterGlitch oneOddValue(int excess) {
    return new CounterGlitch(false, excess, false);
  }

  /** The read-out counter fails to count one trigger. */
  public static CounterGlitch repeat() {
    return new CounterGlitch(false, -1, true);
  }

  /** The read-out counter leaves out so many values. */
  public static CounterGlitch skip(int values) {
    return new CounterGlitch(false, values, true);
  }

  /** A glitch of either counter and either sign. Small ones are likeliest. */
  public static CounterGlitch draw(SplittableRandom random) {
    int bits = random.nextBoolean() ? random.nextInt(3) : random.nextInt(31);
    int size = 1 + random.nextInt(1 << bits);
    return new CounterGlitch(
        random.nextInt(4) == 0, random.nextBoolean() ? size : -size, random.nextBoolean());
  }
}
