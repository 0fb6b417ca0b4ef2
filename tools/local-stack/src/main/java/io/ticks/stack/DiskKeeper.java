package io.ticks.stack;

import static java.util.stream.Collectors.toMap;

import io.ticks.stack.DiskBudget.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.LoggerFactory;

/** Keeps the local broker within its {@link DiskBudget}, and warns before unread input goes. */
final class DiskKeeper implements AutoCloseable {
  /** Longer than the broker takes to free what was deleted. */
  private static final Duration EVERY = Duration.ofMillis(2500);

  private static final double WARN_AT = 0.4;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Admin admin;
  private final DiskBudget budget;
  private final long segmentBytes;
  private final String group;
  private final Consumer<String> warnings;
  private boolean warned;
  private boolean toldOfLoss;

  /** {@code group} is the app's, whose offsets say what has been read. */
  DiskKeeper(
      String bootstrapServers,
      DiskBudget budget,
      int partitions,
      String group,
      Consumer<String> warnings) {
    this.admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers));
    this.budget = budget;
    this.segmentBytes = budget.segmentBytes(partitions);
    this.group = group;
    this.warnings = warnings;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  void start() {
    timer.scheduleWithFixedDelay(this::tryToKeep, 0, EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void tryToKeep() {
    try {
      keep();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | RuntimeException e) {
      LoggerFactory.getLogger(DiskKeeper.class).warn("Could not check the disk's limit", e);
    }
  }

  /** Looks once, and deletes what is over. */
  void keep() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> sizes = sizes();
    long usedBytes = sizes.values().stream().mapToLong(Long::longValue).sum();
    // A partition of less than a segment frees nothing, and so observations and incidents stay.
    sizes.values().removeIf(bytes -> bytes <= segmentBytes);
    List<Log> logs = usedBytes < WARN_AT * budget.bytes() ? List.of() : logs(sizes);
    double unread = DiskBudget.unreadBytes(logs) / budget.bytes();
    if (unread >= WARN_AT && !warned) {
      warnings.accept(
          "ticks: the app is behind, and input that it has not read fills %d%% of --max-disk. The oldest will be deleted unread if it goes on; lower the rate, raise --max-disk, or add --batches if it is off."
              .formatted(Math.round(100 * unread)));
    }
    warned = unread >= (warned ? WARN_AT / 2 : WARN_AT);
    Map<TopicPartition, Long> cuts = budget.cuts(logs, usedBytes);
    boolean loses =
        logs.stream().anyMatch(log -> cuts.getOrDefault(log.partition(), 0L) > log.unreadFrom());
    if (loses && !toldOfLoss) {
      warnings.accept(
          "ticks: --max-disk is full, so input is being deleted unread. Cameras keep all of that time.");
    }
    toldOfLoss = loses || (toldOfLoss && warned);
    if (!cuts.isEmpty()) {
      admin
          .deleteRecords(
              cuts.entrySet().stream()
                  .collect(
                      toMap(
                          Map.Entry::getKey, cut -> RecordsToDelete.beforeOffset(cut.getValue()))))
          .all()
          .get();
    }
  }

  private Map<TopicPartition, Long> sizes() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> sizes = new HashMap<>();
    admin.describeLogDirs(List.of(LocalBroker.NODE_ID)).allDescriptions().get().values().stream()
        .flatMap(directories -> directories.values().stream())
        .forEach(
            directory -> directory.replicaInfos().forEach((p, info) -> sizes.put(p, info.size())));
    return sizes;
  }

  private List<Log> logs(Map<TopicPartition, Long> sizes)
      throws ExecutionException, InterruptedException {
    List<ConfigResource> topics =
        sizes.keySet().stream()
            .map(partition -> new ConfigResource(ConfigResource.Type.TOPIC, partition.topic()))
            .distinct()
            .toList();
    admin
        .describeConfigs(topics)
        .all()
        .get()
        .forEach(
            (topic, config) -> {
              if (!config.get("cleanup.policy").value().contains("delete")) {
                sizes.keySet().removeIf(partition -> partition.topic().equals(topic.name()));
              }
            });
    Map<TopicPartition, OffsetAndMetadata> read =
        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    Map<TopicPartition, Long> starts = offsets(sizes.keySet(), OffsetSpec.earliest());
    Map<TopicPartition, Long> ends = offsets(sizes.keySet(), OffsetSpec.latest());
    List<Log> logs = new ArrayList<>();
    sizes.forEach(
        (partition, bytes) -> {
          OffsetAndMetadata committed = read.get(partition);
          logs.add(
              new Log(
                  partition,
                  bytes,
                  Objects.requireNonNull(starts.get(partition)),
                  Objects.requireNonNull(ends.get(partition)),
                  committed == null ? null : committed.offset()));
        });
    return logs;
  }

  private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin
        .listOffsets(partitions.stream().collect(toMap(partition -> partition, partition -> which)))
        .all()
        .get()
        .entrySet()
        .stream()
        .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
