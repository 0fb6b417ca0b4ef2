package io.ticks.archive.model;

/** A stretch of TAI, whose end is excluded. */
public record Stretch(long fromNanos, long toNanos) {
  public long nanos() {
    return toNanos - fromNanos;
  }

  public boolean holds(long nanos) {
    return fromNanos <= nanos && nanos < toNanos;
  }
}
