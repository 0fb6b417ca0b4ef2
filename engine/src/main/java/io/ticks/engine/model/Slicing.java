package io.ticks.engine.model;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;

/**
 * How time is cut into slices that can be searched apart. Times here are stamps less their fixed
 * delay. A slice decides about its core, and also holds the triggers just before and after it.
 *
 * @param geometryNanos the most that a pointing can move a trigger
 * @param leadNanos how far before its core a slice reaches, to find a gap at which the rule
 *     restarts
 * @param trailNanos how far beyond its core it reaches, to close the last window
 */
public record Slicing(long geometryNanos, long leadNanos, long trailNanos) {
  /** It divides a second, so the coincidences of a slice share their second. */
  public static final long CORE_NANOS = 25_000_000;

  private static final long GAP_SEARCH_WINDOWS = 200;
  private static final long MIN_GAP_SEARCH_NANOS = 200_000;
  private static final long MAX_GAP_SEARCH_NANOS = 100_000_000;

  public static Slicing of(TelescopeArray array, Rule rule) {
    double farthestMetres =
        array.telescopes().stream().mapToDouble(Slicing::distanceMetres).max().orElse(0);
    long geometry = (long) Math.ceil(farthestMetres / Direction.LIGHT_METRES_PER_NANOSECOND) + 1;
    long gapSearch =
        Math.min(
            MAX_GAP_SEARCH_NANOS,
            Math.max(MIN_GAP_SEARCH_NANOS, GAP_SEARCH_WINDOWS * rule.windowNanos()));
    return new Slicing(geometry, 2 * geometry + gapSearch, 2 * geometry + rule.windowNanos());
  }

  private static double distanceMetres(Telescope t) {
    return Math.sqrt(t.x() * t.x() + t.y() * t.y() + t.z() * t.z());
  }

  /** The end of the core that holds this time. */
  public static long coreEndAround(long nanos) {
    return (Math.floorDiv(nanos, CORE_NANOS) + 1) * CORE_NANOS;
  }

  public long firstSliceWith(long nanos) {
    return Math.floorDiv(nanos - trailNanos, CORE_NANOS);
  }

  /** The first time that the slice holds. */
  public long low(long slice) {
    return slice * CORE_NANOS - leadNanos;
  }

  /** The first time after those that the slice holds. */
  public long high(long slice) {
    return (slice + 1) * CORE_NANOS + trailNanos;
  }
}
