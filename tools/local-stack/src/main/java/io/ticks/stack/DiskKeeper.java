package io.ticks.stack;

import static java.util.stream.Collectors.joining;

import io.ticks.stack.DiskBudget.Log;
import io.ticks.stack.DiskBudget.Role;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps the local broker within its {@link DiskBudget}. It warns well before anything goes, and
 * names all that goes with no copy in the archive.
 */
final class DiskKeeper {
  private static final double WARN_AT = 0.6;
  private static final double WARN_AGAIN_AFTER = 0.4;
  private static final Duration NAME_LOSSES_EVERY = Duration.ofMinutes(1);

  /** What fills a large share of the budget, from the least grave on. */
  private enum Warning {
    USED(
        "Kafka's data fills %d%% of --max-disk (%s). At the limit the oldest records go, first those that the archive has."),
    UNARCHIVED(
        "Records that the archive does not have fill %d%% of --max-disk (%s), and the oldest will be deleted at the limit. End the observation, export it, or raise --max-disk."),
    UNREAD(
        "The app is behind, and input that it still needs fills %d%% of --max-disk (%s). That is never deleted, so the disk may fill. Lower the rate, or add --compact if it is off.");

    private final String text;

    Warning(String text) {
      this.text = text;
    }
  }

  private final StoredLogs stored;
  private final DiskBudget budget;
  private final long segmentBytes;
  private final LongSupplier archivedUntilMillis;
  private final BiConsumer<String, String> incidents;
  private final Set<Warning> given = EnumSet.noneOf(Warning.class);
  private final Set<TopicPartition> unnamedLosses = new HashSet<>();
  private long namedNanos = System.nanoTime() - NAME_LOSSES_EVERY.toNanos();

  /** {@code incidents} takes a kind and a message. */
  DiskKeeper(
      StoredLogs stored,
      DiskBudget budget,
      int partitions,
      LongSupplier archivedUntilMillis,
      BiConsumer<String, String> incidents) {
    this.stored = stored;
    this.budget = budget;
    this.segmentBytes = budget.segmentBytes(partitions);
    this.archivedUntilMillis = archivedUntilMillis;
    this.incidents = incidents;
  }

  /** Looks once, and deletes what is over. */
  synchronized void keep() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> sizes = stored.sizes();
    long usedBytes = sizes.values().stream().mapToLong(Long::longValue).sum();
    // A partition of less than a segment frees nothing.
    sizes.values().removeIf(bytes -> bytes <= segmentBytes);
    List<Log> logs =
        usedBytes < WARN_AGAIN_AFTER * budget.bytes()
            ? List.of()
            : stored.deletable(sizes, archivedUntilMillis.getAsLong());
    warn(Warning.USED, (double) usedBytes);
    warn(
        Warning.UNARCHIVED,
        logs.stream().mapToDouble(log -> log.bytesBetween(log.archived(), log.end())).sum());
    warn(
        Warning.UNREAD,
        logs.stream()
            .filter(log -> log.role() == Role.INTAKE)
            .mapToDouble(log -> log.bytesBetween(log.needed(), log.end()))
            .sum());

    Map<TopicPartition, Long> cuts = budget.cuts(logs, usedBytes);
    if (!cuts.isEmpty()) {
      logs.stream()
          .filter(log -> cuts.getOrDefault(log.partition(), 0L) > log.archived())
          .forEach(log -> unnamedLosses.add(log.partition()));
      stored.deleteBefore(cuts);
    }
    if (System.nanoTime() - namedNanos >= NAME_LOSSES_EVERY.toNanos()) {
      nameLosses();
    }
  }

  private void warn(Warning warning, double bytes) {
    double share = bytes / budget.bytes();
    if (share < WARN_AGAIN_AFTER) {
      given.remove(warning);
    } else if (share >= WARN_AT && given.add(warning)) {
      incidents.accept("disk_filling", warning.text.formatted(Math.round(100 * share), budget));
    }
  }

  /** Reports what has gone without a copy since the last report. */
  synchronized void nameLosses() {
    if (unnamedLosses.isEmpty()) {
      return;
    }
    String gone =
        stored.wholeFrom(unnamedLosses).entrySet().stream()
            .map(topic -> topic.getKey() + " before " + topic.getValue())
            .collect(joining(", "));
    incidents.accept(
        "disk_deleted",
        "--max-disk (%s) is full, so records that the archive does not have were deleted: %s."
            .formatted(budget, gone));
    unnamedLosses.clear();
    namedNanos = System.nanoTime();
  }
}
