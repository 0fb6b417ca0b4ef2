package io.ticks.archive.model;

/** A stretch of TAI, whose end is excluded. */
public record Stretch(long fromNanos, long toNanos) {
  /** All that a board can stamp. */
  public static final Stretch ALWAYS = new Stretch(0, (1L << 32) * 1_000_000_000);

  public boolean overlaps(Stretch other) {
    return fromNanos < other.toNanos && other.fromNanos < toNanos;
  }

  /** The part that is in the other too, which may be empty. */
  public Stretch within(Stretch other) {
    long from = Math.max(fromNanos, other.fromNanos);
    return new Stretch(from, Math.max(from, Math.min(toNanos, other.toNanos)));
  }

  public long nanos() {
    return toNanos - fromNanos;
  }

  public boolean holds(long nanos) {
    return fromNanos <= nanos && nanos < toNanos;
  }
}
