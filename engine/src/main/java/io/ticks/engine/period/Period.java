package io.ticks.engine.period;

import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.Slicing;
import java.util.List;

/**
 * A stretch of raw stamps in which some telescopes are searched together, and nothing about them
 * changes. Each trigger is in exactly one.
 *
 * @param untilNanos the first raw stamp after it
 * @param telescopes in the order of their ids
 * @param setup with its own rule and policy, and the array whose size sets the margins of its
 *     slices
 * @param home the subarray that the array file gives its first telescope. Its state is kept there.
 */
public record Period(
    PeriodKey key,
    long untilNanos,
    List<Telescope> telescopes,
    EngineSetup setup,
    EventIds ids,
    int home) {

  public long fromNanos() {
    return key.fromNanos();
  }

  public boolean holds(long stampNanos) {
    return fromNanos() <= stampNanos && stampNanos < untilNanos;
  }

  public Slicing slicing() {
    return Slicing.of(setup.array(), setup.rule());
  }

  /** Stands for the telescopes, their delays and the window. */
  public long layout() {
    return telescopes.stream()
        .mapToLong(t -> 31 * t.delayNanos() + t.id())
        .reduce(slicing().trailNanos(), (hash, next) -> 31 * hash + next);
  }

  public Telescope telescope(int id) {
    return telescopes.stream().filter(telescope -> telescope.id() == id).findFirst().orElseThrow();
  }
}
