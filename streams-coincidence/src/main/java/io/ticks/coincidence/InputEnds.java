package io.ticks.coincidence;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches where the input partitions end. A processor cannot otherwise tell a connector that has
 * gone away from records that it has not read yet.
 */
final class InputEnds implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(InputEnds.class);

  private static final long PERIOD_MILLIS = 250;
  private static final int LOOKS_PER_POSITION_REFRESH = 8;
  private static final long TIMEOUT_SECONDS = 10;

  /** The ends at one time, of the partitions that the app is not known to have read to there. */
  record Snapshot(long wallMillis, Map<TopicPartition, Long> unreadEnds) {}

  private final Admin admin;
  private final String group;
  private final List<TopicPartition> partitions;
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "ticks-input-ends");
            thread.setDaemon(true);
            return thread;
          });
  private long looks;
  private boolean failing;
  private volatile @Nullable Snapshot latest;
  private volatile long lagRecords;

  InputEnds(Admin admin, String group, List<TopicPartition> partitions) {
    this.admin = admin;
    this.group = group;
    this.partitions = partitions;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task catches and logs its own failures.
  void start() {
    timer.scheduleWithFixedDelay(this::look, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Nullable Snapshot latest() {
    return latest;
  }

  long lagRecords() {
    return lagRecords;
  }

  private void look() {
    try {
      long wallMillis = System.currentTimeMillis();
      Map<TopicPartition, Long> ends = offsets(OffsetSpec.latest());
      boolean refresh = looks % LOOKS_PER_POSITION_REFRESH == 0;
      if (refresh) {
        refreshPositions();
      }
      ends.entrySet().removeIf(end -> end.getValue() <= positions.getOrDefault(end.getKey(), 0L));
      if (refresh) {
        lagRecords =
            ends.entrySet().stream()
                .mapToLong(end -> end.getValue() - positions.getOrDefault(end.getKey(), 0L))
                .sum();
      }
      latest = new Snapshot(wallMillis, Map.copyOf(ends));
      looks++;
      failing = false;
    } catch (ExecutionException | TimeoutException | RuntimeException e) {
      if (!failing) {
        LOG.warn("Cannot see where the input topics end, and will keep trying: {}", e.toString());
      }
      failing = true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Nothing before a partition's start or its committed offset is left to read. */
  private void refreshPositions()
      throws ExecutionException, InterruptedException, TimeoutException {
    positions.putAll(offsets(OffsetSpec.earliest()));
    Map<TopicPartition, OffsetAndMetadata> committed =
        get(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    committed.forEach(
        (partition, offset) -> {
          if (offset != null) {
            positions.merge(partition, offset.offset(), Math::max);
          }
        });
  }

  private Map<TopicPartition, Long> offsets(OffsetSpec which)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, ListOffsetsResultInfo> found =
        get(admin.listOffsets(partitions.stream().collect(toMap(p -> p, p -> which))).all());
    Map<TopicPartition, Long> offsets = new HashMap<>();
    found.forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private static <T> T get(KafkaFuture<T> future)
      throws ExecutionException, InterruptedException, TimeoutException {
    return future.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
