package io.ticks.archive.model;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * All that decides the events among some triggers. Its {@code obsId} is 0 outside any observation.
 *
 * @param pointings those that were published for it, by the time from which each holds
 */
public record SearchSettings(
    ObservationSettings observation, NavigableMap<Long, Direction> pointings) {
  public EventIds ids() {
    return observation.obsId() == 0 ? EventIds.OUTSIDE : EventIds.of(observation);
  }

  /** The same ids, with other positions and delays, or another rule. */
  public SearchSettings with(List<Telescope> telescopes, Rule rule, Policy policy) {
    ObservationSettings old = observation;
    return new SearchSettings(
        new ObservationSettings(
            old.obsId(), old.sbId(), old.subarray(), old.startNanos(), telescopes, rule, policy),
        pointings);
  }

  /** Whether every stamp has the same corrected time under both. */
  public boolean correctsLike(SearchSettings other) {
    return observation.telescopes().equals(other.observation.telescopes())
        && Objects.equals(observation.rule().pointing(), other.observation.rule().pointing())
        && pointings.equals(other.pointings);
  }

  public SearchSettings withoutPointings() {
    return new SearchSettings(observation, new TreeMap<>());
  }
}
