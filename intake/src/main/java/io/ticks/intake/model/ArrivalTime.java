package io.ticks.intake.model;

import java.time.Duration;

/**
 * A moment on the clock of the host that received the datagrams. It travels with them, so it may
 * lie far behind the present, as in a backlog or a capture file.
 *
 * @param millis milliseconds since 1970, UTC
 */
public record ArrivalTime(long millis) {
  /** The beginning of 1970, which stands for "never" in the records. */
  public static final ArrivalTime NEVER = new ArrivalTime(0);

  public boolean isBefore(ArrivalTime other) {
    return millis < other.millis;
  }

  public ArrivalTime plus(Duration span) {
    return new ArrivalTime(millis + span.toMillis());
  }
}
