package io.ticks.engine.route;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import org.jspecify.annotations.Nullable;

/** A published pointing. One from time 0 cancels all before it. This is a stored format. */
public record PointingEntry(
    long publishedMillis, long fromNanos, int altitudeMicrodegrees, int azimuthMicrodegrees) {
  /**
   * A pointing takes effect this long after it was published, counted in arrival time. By then
   * every engine has it, so a live run and a later one agree.
   */
  public static final long NOTICE_MILLIS = 1000;

  /**
   * In place of a time, it marks a start of the app; in place of an altitude, one with no pointing.
   */
  private static final int START = -1;

  /** In place of a start's altitude, it marks one that tracks a target. */
  private static final int TRACKING = -2;

  /**
   * A start of the app, which takes effect at that very time, with the pointing that it was given.
   */
  public static PointingEntry ofStart(long startMillis, @Nullable Target given) {
    long publishedMillis = startMillis - NOTICE_MILLIS;
    if (given instanceof Direction fixed) {
      return new PointingEntry(
          publishedMillis,
          START,
          (int) Math.round(fixed.altitudeDegrees() * 1e6),
          (int) Math.round(fixed.azimuthDegrees() * 1e6));
    }
    return new PointingEntry(publishedMillis, START, given == null ? START : TRACKING, 0);
  }

  public boolean isStart() {
    return fromNanos == START;
  }

  public boolean hasTarget() {
    return altitudeMicrodegrees != START;
  }

  public boolean isTracking() {
    return altitudeMicrodegrees == TRACKING;
  }

  public boolean pointsLike(PointingEntry other) {
    return altitudeMicrodegrees == other.altitudeMicrodegrees
        && azimuthMicrodegrees == other.azimuthMicrodegrees;
  }

  public static PointingEntry read(VarintReader in) {
    return new PointingEntry(in.next(), in.next(), in.nextInt(), in.nextInt());
  }

  public VarintWriter write(VarintWriter out) {
    return out.put(publishedMillis)
        .put(fromNanos)
        .put(altitudeMicrodegrees)
        .put(azimuthMicrodegrees);
  }

  public Direction direction() {
    return new Direction(altitudeMicrodegrees / 1e6, azimuthMicrodegrees / 1e6);
  }
}
