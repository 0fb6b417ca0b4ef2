package io.ticks.simulator.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A fault of one board, at a time that is counted from the simulation's start.
 *
 * @param size for a step, the nanoseconds by which stamps become later; for a loss, how many
 *     datagrams in a billion
 * @param until when it ends, if it does
 */
public record PlannedFault(
    Kind kind, int telescopeId, long size, Duration from, @Nullable Duration until) {
  /** What goes wrong. */
  public enum Kind {
    /** Its clock steps, and it does not notice. */
    CLOCK_STEP,
    /** It goes on counting, but nothing arrives. */
    SILENCE,
    /** Some of its datagrams do not arrive. */
    LOSS,
    /** It says that its time is not valid. */
    LOST_LOCK
  }

  /** Steps add up, but of two other faults of a kind, the first to end would end both. */
  boolean clashesWith(PlannedFault other) {
    return kind != Kind.CLOCK_STEP
        && kind == other.kind
        && telescopeId == other.telescopeId
        && (until == null || other.from.compareTo(until) <= 0)
        && (other.until == null || from.compareTo(other.until) <= 0);
  }
}
