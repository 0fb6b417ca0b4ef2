package io.ticks.stack;

import io.ticks.errors.InputException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How much disk the local broker may fill. Kafka limits partitions, so it is shared among them. */
record DiskBudget(long bytes) {
  private static final long GIB = 1L << 30;
  private static final long MOST_TEMPORARY_BYTES = 8 * GIB;
  private static final long MIN_SEGMENT_BYTES = 1 << 20;
  private static final long MAX_SEGMENT_BYTES = 256 << 20;

  /** Triggers, coincidences and verdicts, and as much again as one of those for all the rest. */
  private static final int LARGE_TOPICS = 4;

  /** A partition exceeds its limit by up to a segment. */
  private static final int SEGMENTS = 8;

  static DiskBudget of(@Nullable Long askedBytes, long capacityBytes, boolean temporary) {
    if (askedBytes == null) {
      return new DiskBudget(
          Math.min(capacityBytes / 2, temporary ? MOST_TEMPORARY_BYTES : Long.MAX_VALUE));
    }
    if (askedBytes < GIB) {
      throw new InputException("--max-disk is " + askedBytes + " bytes; give 1GiB or more.");
    }
    return new DiskBudget(askedBytes);
  }

  Map<String, String> brokerSettings(int partitions) {
    long share = bytes / LARGE_TOPICS / partitions;
    long segment = Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, share / SEGMENTS));
    return Map.of(
        "log.segment.bytes", Long.toString(segment),
        "log.retention.bytes", Long.toString(Math.max(segment, share - segment)));
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f GiB", (double) bytes / GIB);
  }
}
