package io.ticks.engine.model;

import io.ticks.array.Target;
import io.ticks.protocol.TriggerClass;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What makes a coincidence.
 *
 * @param windowNanos the window, which includes both ends
 * @param minPerType a type with fewer telescopes than this in the window is left out
 * @param pointing what every subarray looks at, until a pointing is published for it
 */
public record Rule(
    long windowNanos,
    int minTelescopes,
    Map<String, Integer> minPerType,
    Set<TriggerClass> excludedClasses,
    @Nullable Target pointing) {

  public static final long MAX_WINDOW_NANOS = 10_000_000;

  /** A track moves in steps this long, each with the direction of its middle. */
  public static final long TRACK_STEP_NANOS = 1_000_000_000;

  /**
   * Any two telescopes within 400 ns, as in CTAO's own simulation. A shower can span over 100 ns.
   */
  public static final Rule DEFAULT = new Rule(400, 2, Map.of(), Set.of(), null);

  public Rule {
    if (windowNanos < 0 || windowNanos > MAX_WINDOW_NANOS) {
      throw new IllegalArgumentException(
          "the window is " + windowNanos + " ns; it must be between 0ns and 10ms");
    }
    if (minTelescopes < 1) {
      throw new IllegalArgumentException(
          "the least number of telescopes is " + minTelescopes + "; it must be 1 or more");
    }
    minPerType.forEach(
        (type, least) -> {
          if (least < 1) {
            throw new IllegalArgumentException(
                "the least number of type " + type + " is " + least + "; it must be 1 or more");
          }
        });
    minPerType = Map.copyOf(minPerType);
    excludedClasses = Set.copyOf(excludedClasses);
  }
}
