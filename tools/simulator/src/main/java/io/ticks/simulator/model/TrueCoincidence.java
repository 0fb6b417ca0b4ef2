package io.ticks.simulator.model;

import java.util.List;

/**
 * A coincidence that the rule makes of what the boards stamped.
 *
 * @param taiNanos the corrected time of its first trigger
 * @param triggers in order of corrected time, then telescope id
 */
public record TrueCoincidence(int subarray, long taiNanos, List<SentTrigger> triggers) {
  /** The distinct telescopes, ascending. */
  public List<Integer> telescopeIds() {
    return triggers.stream().map(SentTrigger::telescopeId).distinct().sorted().toList();
  }
}
