package io.ticks.array;

/** What a subarray looks at: a fixed {@link Direction}, or a {@link Track} across the sky. */
public sealed interface Target permits Direction, Track {
  /** Where the telescopes point at this time. It depends on nothing else. */
  Direction directionAt(long taiNanos);

  /** Whether the target is on or above the horizon at this time. */
  default boolean isUpAt(long taiNanos) {
    return true;
  }

  /**
   * Refuses a target that is below the horizon at this time.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  default void requireUpAt(long taiNanos) {}
}
