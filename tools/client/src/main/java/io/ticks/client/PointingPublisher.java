package io.ticks.client;

import io.ticks.array.Direction;
import io.ticks.schemas.Pointing;
import java.time.Instant;

/** Tells the coincidence app where a subarray points. */
public final class PointingPublisher {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private PointingPublisher() {}

  /**
   * Publishes a pointing, and waits out the notice that the app needs.
   *
   * @param fromNanos the TAI from which it applies, or 0 for at once
   * @return the earliest moment at which it can apply
   */
  public static Instant publish(Cluster cluster, int subarray, long fromNanos, Direction direction)
      throws InterruptedException {
    Pointing pointing =
        new Pointing(
            subarray,
            fromNanos / NANOS_PER_SECOND,
            (int) (fromNanos % NANOS_PER_SECOND),
            (int) Math.round(direction.altitudeDegrees() * 1e6),
            (int) Math.round(direction.azimuthDegrees() * 1e6));
    return ControlRecords.publish(
        cluster, cluster.topics().pointing(), subarray, Pointing.class, pointing);
  }
}
