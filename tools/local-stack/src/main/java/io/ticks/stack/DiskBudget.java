package io.ticks.stack;

import io.ticks.errors.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How much disk the local broker may fill, and which records go to keep it so. */
record DiskBudget(long bytes) {
  /**
   * One partition whose oldest records can be deleted.
   *
   * @param read the offset up to which the app has read it, or null if the app does not read it
   */
  record Log(TopicPartition partition, long bytes, long start, long end, @Nullable Long read) {
    double bytesFrom(long offset) {
      return (double) bytes * (end - offset) / Math.max(1, end - start);
    }

    long unreadFrom() {
      return read == null ? end : Math.max(start, Math.min(end, read));
    }
  }

  private static final long GIB = 1L << 30;
  private static final long MOST_TEMPORARY_BYTES = 8 * GIB;
  private static final long MIN_SEGMENT_BYTES = 1 << 20;
  private static final long MAX_SEGMENT_BYTES = 256 << 20;

  /**
   * Disk is freed a segment at a time, so the segments of a topic together are this small a part.
   */
  private static final int SEGMENTS = 32;

  /** Who reads the results is not known, so this part of the budget is kept for the newest. */
  private static final double NEWEST_RESULTS = 0.25;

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

  long segmentBytes(int partitions) {
    return Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, bytes / SEGMENTS / partitions));
  }

  /** The broker cannot tell what has been read, so its own limit is only a last resort. */
  Map<String, String> brokerSettings(int partitions) {
    return Map.of(
        "log.segment.bytes", Long.toString(segmentBytes(partitions)),
        "log.retention.bytes", Long.toString(bytes));
  }

  /**
   * The offsets before which to delete. What has been read goes first, and the same part of each
   * log, so that they all reach about equally far back.
   *
   * @param usedBytes of all partitions, whether among the logs or not
   */
  Map<TopicPartition, Long> cuts(List<Log> logs, long usedBytes) {
    double results = logs.stream().filter(log -> log.read() == null).mapToLong(Log::bytes).sum();
    double spareResults = Math.max(0, 1 - NEWEST_RESULTS * bytes / Math.max(1, results));
    ToLongFunction<Log> spareUntil =
        log ->
            log.read() == null
                ? log.start() + (long) (spareResults * (log.end() - log.start()))
                : log.unreadFrom();
    double spare =
        logs.stream()
            .mapToDouble(log -> log.bytes() - log.bytesFrom(spareUntil.applyAsLong(log)))
            .sum();
    double excess = (double) usedBytes - bytes;
    double ofSpare = Math.min(1, excess / Math.max(1, spare));
    double ofUnread = Math.max(0, Math.min(1, (excess - spare) / Math.max(1, unreadBytes(logs))));
    Map<TopicPartition, Long> cuts = new HashMap<>();
    for (Log log : logs) {
      long cut =
          log.start()
              + (long) (ofSpare * (spareUntil.applyAsLong(log) - log.start()))
              + (long) (ofUnread * (log.end() - log.unreadFrom()));
      if (cut > log.start()) {
        cuts.put(log.partition(), cut);
      }
    }
    return cuts;
  }

  static double unreadBytes(List<Log> logs) {
    return logs.stream().mapToDouble(log -> log.bytesFrom(log.unreadFrom())).sum();
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f GiB", (double) bytes / GIB);
  }
}
