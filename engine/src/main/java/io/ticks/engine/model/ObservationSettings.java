package io.ticks.engine.model;

import io.ticks.array.Telescope;
import java.util.Comparator;
import java.util.List;

/**
 * All that decides an observation's results. {@link ObservationRecords} makes them from a record.
 *
 * @param sbId its scheduling block, or 0
 * @param startNanos the first raw stamp that belongs to it
 * @param telescopes in the order of their ids. Their boards' addresses and ports mean nothing.
 * @param rule with its target, if it has one
 */
public record ObservationSettings(
    long obsId,
    long sbId,
    int subarray,
    long startNanos,
    List<Telescope> telescopes,
    Rule rule,
    Policy policy) {

  public ObservationSettings {
    telescopes = telescopes.stream().sorted(Comparator.comparingInt(Telescope::id)).toList();
  }

  public boolean has(int telescopeId) {
    return telescopes.stream().anyMatch(telescope -> telescope.id() == telescopeId);
  }

  /** When it ends if nothing ends it sooner, since its event ids are used up. */
  public long latestEndNanos() {
    return startNanos + EventIds.longestNanos(telescopes.size());
  }
}
