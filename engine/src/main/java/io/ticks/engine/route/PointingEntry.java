package io.ticks.engine.route;

import io.ticks.array.Direction;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** A published pointing. One from time 0 cancels all before it. This is a stored format. */
public record PointingEntry(
    long publishedMillis, long fromNanos, int altitudeMicrodegrees, int azimuthMicrodegrees) {
  /**
   * A pointing takes effect this long after it was published, counted in arrival time. By then
   * every engine has it, so a live run and a later one agree.
   */
  public static final long NOTICE_MILLIS = 1000;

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
