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
  /** What a topic is to the stack. */
  enum Role {
    /** The app's input. From a little before its committed offset on, it is the app's state. */
    INTAKE,
    /** A copy of the intake's triggers, for consumers. */
    VIEW,
    /** Any other, whose readers are not known. */
    RESULTS
  }

  /**
   * One partition whose oldest records can be deleted.
   *
   * @param archived the offset before which the archive has a copy
   * @param needed the offset from which nothing may go
   */
  record Log(
      TopicPartition partition,
      Role role,
      long bytes,
      long start,
      long end,
      long archived,
      long needed) {
    double bytesBetween(long from, long until) {
      return (double) bytes * (clamp(until) - clamp(from)) / Math.max(1, end - start);
    }

    long clamp(long offset) {
      return Math.max(start, Math.min(end, offset));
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

  /** Cameras may still want the newest results, so this part of the budget is kept for them. */
  private static final double NEWEST_RESULTS = 0.25;

  static void check(@Nullable Long askedBytes) {
    if (askedBytes != null && askedBytes < GIB) {
      throw new InputException("--max-disk is " + askedBytes + " bytes; give 1GiB or more.");
    }
  }

  /** The default leaves half the room to the archive, but is never less than what is stored. */
  static DiskBudget of(
      @Nullable Long askedBytes, long storedBytes, long freeBytes, boolean temporary) {
    if (askedBytes != null) {
      return new DiskBudget(askedBytes);
    }
    long bytes = Math.max((storedBytes + freeBytes) / 2, storedBytes + freeBytes / 10);
    return new DiskBudget(temporary ? Math.min(bytes, MOST_TEMPORARY_BYTES) : bytes);
  }

  long segmentBytes(int partitions) {
    return Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, bytes / SEGMENTS / partitions));
  }

  /** The broker would delete in silence, so it has no limit of its own. */
  Map<String, String> brokerSettings(int partitions) {
    return Map.of(
        "log.segment.bytes", Long.toString(segmentBytes(partitions)), "log.retention.bytes", "-1");
  }

  /**
   * The offsets before which to delete. What is archived goes first, then the views, and then the
   * rest. Each step takes the same part of each log, so that they reach about equally far back.
   *
   * @param usedBytes of all partitions, whether among the logs or not
   */
  Map<TopicPartition, Long> cuts(List<Log> logs, long usedBytes) {
    double others =
        logs.stream().filter(log -> log.role() != Role.INTAKE).mapToLong(Log::bytes).sum();
    double oldShare = Math.max(0, 1 - NEWEST_RESULTS * bytes / Math.max(1, others));
    ToLongFunction<Log> limit =
        log ->
            log.role() == Role.INTAKE
                ? log.needed()
                : log.start() + (long) (oldShare * (log.end() - log.start()));
    List<ToLongFunction<Log>> steps =
        List.of(Log::archived, log -> log.role() == Role.VIEW ? log.end() : 0, Log::end);

    Map<TopicPartition, Long> cuts = new HashMap<>();
    ToLongFunction<Log> from = log -> cuts.getOrDefault(log.partition(), log.start());
    double excess = (double) usedBytes - bytes;
    for (int i = 0; i < steps.size() && excess > 0; i++) {
      ToLongFunction<Log> step = steps.get(i);
      ToLongFunction<Log> until =
          log ->
              Math.max(
                  from.applyAsLong(log),
                  log.clamp(Math.min(step.applyAsLong(log), limit.applyAsLong(log))));
      double spare =
          logs.stream()
              .mapToDouble(log -> log.bytesBetween(from.applyAsLong(log), until.applyAsLong(log)))
              .sum();
      double share = Math.min(1, excess / Math.max(1, spare));
      for (Log log : logs) {
        long records = (long) (share * (until.applyAsLong(log) - from.applyAsLong(log)));
        if (records > 0) {
          cuts.put(log.partition(), from.applyAsLong(log) + records);
        }
      }
      excess -= spare;
    }
    return cuts;
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f GiB", (double) bytes / GIB);
  }
}
