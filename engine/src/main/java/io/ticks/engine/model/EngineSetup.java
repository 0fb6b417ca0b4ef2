package io.ticks.engine.model;

import io.ticks.array.TelescopeArray;

/** What an engine is told. {@code threads} share the sorting of each large slice. */
public record EngineSetup(TelescopeArray array, Rule rule, Policy policy, int threads) {
  /**
   * The subarray of the telescopes that an observation names and the array file lacks. They are in
   * no coincidence outside their observations.
   */
  public static final int GUESTS = -1;

  public EngineSetup(TelescopeArray array, Rule rule, Policy policy) {
    this(array, rule, policy, 1);
  }
}
