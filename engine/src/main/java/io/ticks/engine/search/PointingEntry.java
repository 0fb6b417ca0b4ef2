package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.model.ForeignRecordException;
import org.jspecify.annotations.Nullable;

/** A published pointing. One from time 0 cancels all before it. */
public record PointingEntry(
    long publishedMillis, long fromNanos, int altitudeMicrodegrees, int azimuthMicrodegrees) {
  /**
   * A pointing takes effect this long after it was published, counted in arrival time. By then the
   * app has read it, so a live run and a later one agree.
   */
  public static final long NOTICE_MILLIS = 1000;

  /**
   * In place of a time, it marks a start of the app; in place of an altitude, one with no pointing.
   */
  private static final int START = -1;

  /** In place of a start's altitude, it marks one that tracks a target. */
  private static final int TRACKING = -2;

  private static final int ZENITH_MICRODEGREES = 90_000_000;

  /** A control system that works in single precision puts the zenith this much too high at most. */
  private static final int ROUNDING_MICRODEGREES = 100;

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

  /** It throws {@link ForeignRecordException} if the record makes no sense. */
  public static PointingEntry of(Pointing record, long publishedMillis) {
    int altitude = record.getAltitudeMicrodegrees();
    int azimuth = record.getAzimuthMicrodegrees();
    if (altitude < 0
        || altitude > ZENITH_MICRODEGREES + ROUNDING_MICRODEGREES
        || Math.abs((long) azimuth) > 360_000_000) {
      throw new ForeignRecordException("its altitude or azimuth is impossible");
    }
    return new PointingEntry(
        publishedMillis,
        LogSegment.nanos(record.getTaiSeconds(), record.getNanoseconds()),
        Math.min(altitude, ZENITH_MICRODEGREES),
        azimuth);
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
