package io.ticks.engine.model;

import io.ticks.array.TelescopeArray;

/** What an engine is told. It owns the slices whose index modulo {@code partitions} is its own. */
public record EngineSetup(
    TelescopeArray array, Rule rule, Policy policy, int partitions, int partition) {
  /** The only engine of an array. */
  public EngineSetup(TelescopeArray array, Rule rule, Policy policy) {
    this(array, rule, policy, 1, 0);
  }
}
