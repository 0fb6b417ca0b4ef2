package io.ticks.engine.model;

/**
 * An accepted observation, with the raw stamps that belong to it.
 *
 * @param endNanos the first stamp after it. A later record may bring it forward.
 */
public record ScheduledObservation(ObservationSettings settings, long startNanos, long endNanos) {
  public long obsId() {
    return settings.obsId();
  }

  public boolean holds(long stampNanos) {
    return startNanos <= stampNanos && stampNanos < endNanos;
  }

  /** Whether a stop or the next start has given it an end. */
  public boolean hasEnd() {
    return endNanos < settings.latestEndNanos();
  }

  /** Whether it was stopped or replaced at its very start. */
  public boolean isCancelled() {
    return endNanos == startNanos;
  }

  /** This observation, ended by that time at the latest. */
  public ScheduledObservation endedBy(long nanos) {
    return new ScheduledObservation(
        settings, startNanos, Math.max(startNanos, Math.min(endNanos, nanos)));
  }
}
