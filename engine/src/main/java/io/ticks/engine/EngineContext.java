package io.ticks.engine;

import io.ticks.engine.merge.LogClock;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.period.Periods;
import java.util.Map;
import java.util.Objects;

/**
 * What all parts of one engine share.
 *
 * @param boards by telescope
 * @param subarrays those of the array file, by id
 */
record EngineContext(
    EngineSetup setup,
    Results results,
    IncidentReports reports,
    LogClock log,
    Periods periods,
    ObservationLog observations,
    Map<Integer, BoardFeed> boards,
    Map<Integer, HomeSubarray> subarrays) {

  BoardFeed board(int telescopeId) {
    return Objects.requireNonNull(boards.get(telescopeId));
  }
}
