package io.ticks.gateway.swat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which subarray and observation each camera is part of. */
public final class CameraSchedule {
  private final Map<Integer, Integer> subarrays;
  private final LeapSeconds leapSeconds;
  private ObservationTimes observations = new ObservationTimes();

  public CameraSchedule(TelescopeArray array, LeapSeconds leapSeconds) {
    this.leapSeconds = leapSeconds;
    subarrays =
        array.telescopes().stream().collect(Collectors.toMap(Telescope::id, Telescope::subarray));
  }

  /** Takes a copy of the observations as they are now. */
  public void update(ObservationTimes latest) {
    observations = new ObservationTimes();
    latest.all().forEach(observations::put);
  }

  /** It is never changed, only replaced. */
  ObservationTimes observations() {
    return observations;
  }

  /**
   * Null if the observation is unknown. A camera that names none is served through all of them, and
   * is told of the present one.
   */
  @Nullable Assignment assignment(int telescopeId, long obsId, long nowMillis)
      throws RefusedException {
    if (obsId == 0) {
      return observations
          .ofTelescope(telescopeId, taiNanos(nowMillis))
          .map(CameraSchedule::assignment)
          .orElse(new Assignment(subarrays.getOrDefault(telescopeId, 0), 0, 0));
    }
    Optional<ScheduledObservation> named = observations.byId(obsId);
    if (named.isPresent() && !named.get().settings().has(telescopeId)) {
      throw new RefusedException(
          "observation %d does not have telescope %d; see 'ticks observe list'"
              .formatted(obsId, telescopeId));
    }
    if (named.isPresent() && named.get().isCancelled()) {
      throw new RefusedException(
          "telescope %d asks for observation %d, which was cancelled; see 'ticks observe list'"
              .formatted(telescopeId, obsId));
    }
    return named.map(CameraSchedule::assignment).orElse(null);
  }

  /** Whether a camera that is connected for this observation has outstayed it. */
  boolean hasEnded(long obsId, long nowMillis) {
    return observations
        .byId(obsId)
        .filter(found -> found.isCancelled() || found.endNanos() <= taiNanos(nowMillis))
        .isPresent();
  }

  private long taiNanos(long millis) {
    return leapSeconds.taiNanos(Instant.ofEpochMilli(millis));
  }

  private static Assignment assignment(ScheduledObservation observation) {
    return new Assignment(
        observation.settings().subarray(), observation.settings().sbId(), observation.obsId());
  }
}
