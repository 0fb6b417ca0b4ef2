package io.ticks.intake.model;

/**
 * A stamp by a board's own clock, which may be wrong by any amount.
 *
 * @param taiNanos nanoseconds since 1970, TAI
 */
public record BoardTime(long taiNanos) {
  /** Stands for the stamp of a board that has not triggered. */
  public static final BoardTime NONE = new BoardTime(-1);

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  public static BoardTime of(long taiSeconds, long nanoseconds) {
    return new BoardTime(taiSeconds * NANOS_PER_SECOND + nanoseconds);
  }

  public boolean exists() {
    return taiNanos >= 0;
  }

  public long taiSeconds() {
    return Math.floorDiv(taiNanos, NANOS_PER_SECOND);
  }

  /** The nanoseconds within the second. */
  public long nanoseconds() {
    return Math.floorMod(taiNanos, NANOS_PER_SECOND);
  }

  /** How far the board's clock is ahead of the host's. A right one gives TAI minus UTC. */
  public long millisAheadOf(ArrivalTime arrival) {
    return taiNanos / 1_000_000 - arrival.millis();
  }
}
