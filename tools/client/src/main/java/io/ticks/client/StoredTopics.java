package io.ticks.client;

import io.ticks.errors.FailureException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads chosen offsets of a cluster's committed records, with no consumer group. */
final class StoredTopics implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final KafkaConsumer<byte[], byte[]> consumer;

  /** A partition's ranges that are still to be fetched, and its records that are. */
  private record Cursor(
      TopicPartition partition,
      Deque<OffsetRange> ranges,
      Deque<ConsumerRecord<byte[], byte[]>> held) {}

  StoredTopics(Cluster cluster) {
    Map<String, Object> config = cluster.clientConfig();
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.putAll(
        Map.of(
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
            false,
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
            false,
            // Records that are deleted while we read must not be passed over in silence.
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
            "none",
            // Nothing new is awaited, and a fetch that waits holds up the next probe.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            10));
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** The offsets that each partition of these topics holds now. A missing topic has none. */
  Map<TopicPartition, OffsetRange> extents(Set<String> topics) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : topics) {
      consumer
          .partitionsFor(topic)
          .forEach(found -> partitions.add(new TopicPartition(topic, found.partition())));
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<TopicPartition, OffsetRange> extents = new HashMap<>();
    consumer
        .beginningOffsets(partitions)
        .forEach(
            (partition, first) ->
                extents.put(
                    partition, new OffsetRange(first, ends.getOrDefault(partition, first))));
    return extents;
  }

  /** The first offset with a timestamp at or after this one, or else the extent's end. */
  long offsetAt(TopicPartition partition, long millis, OffsetRange extent) {
    OffsetAndTimestamp found =
        consumer.offsetsForTimes(Map.of(partition, Math.max(0, millis))).get(partition);
    return found == null ? extent.to() : Math.min(found.offset(), extent.to());
  }

  /**
   * Reads the ranges in the order of their records' timestamps, until {@code sink} says false.
   *
   * @return whether none was deleted before it could be read
   */
  boolean read(
      Map<TopicPartition, List<OffsetRange>> ranges,
      Predicate<ConsumerRecord<byte[], byte[]>> sink) {
    List<Cursor> cursors = new ArrayList<>();
    consumer.assign(ranges.keySet());
    ranges.forEach(
        (partition, wanted) -> {
          cursors.add(new Cursor(partition, new ArrayDeque<>(wanted), new ArrayDeque<>()));
          consumer.seek(partition, wanted.isEmpty() ? 0 : wanted.get(0).from());
        });
    Comparator<Cursor> byTime = Comparator.comparingLong(c -> c.held().element().timestamp());
    boolean whole = fill(cursors);
    while (!cursors.isEmpty()) {
      Cursor next = Collections.min(cursors, byTime);
      if (!sink.test(next.held().remove())) {
        break;
      }
      if (next.held().isEmpty()) {
        whole &= fill(cursors);
      }
    }
    return whole;
  }

  /** Fetches until each cursor holds a record, and removes those that have no more. */
  private boolean fill(List<Cursor> cursors) {
    boolean whole = true;
    long movedNanos = System.nanoTime();
    long lastPositions = -1;
    while (true) {
      cursors.removeIf(cursor -> !advance(cursor) && cursor.held().isEmpty());
      List<Cursor> empty = cursors.stream().filter(cursor -> cursor.held().isEmpty()).toList();
      if (empty.isEmpty()) {
        return whole;
      }
      List<TopicPartition> partitions = empty.stream().map(Cursor::partition).toList();
      long positions = partitions.stream().mapToLong(consumer::position).sum();
      if (positions != lastPositions) {
        lastPositions = positions;
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > PATIENCE.toNanos()) {
        throw new FailureException(
            "Kafka has sent nothing of %s for %d s; check its brokers, and try again."
                .formatted(partitions.get(0), PATIENCE.toSeconds()));
      }
      consumer.pause(consumer.assignment());
      consumer.resume(partitions);
      try {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        for (Cursor cursor : empty) {
          long to = cursor.ranges().element().to();
          records.records(cursor.partition()).stream()
              .filter(record -> record.offset() < to)
              .forEach(cursor.held()::add);
        }
      } catch (OffsetOutOfRangeException deleted) {
        consumer.seekToBeginning(deleted.partitions());
        whole = false;
      }
    }
  }

  /** Moves on from a range that has been fetched, and says whether one is left. */
  private boolean advance(Cursor cursor) {
    Deque<OffsetRange> ranges = cursor.ranges();
    while (!ranges.isEmpty() && consumer.position(cursor.partition()) >= ranges.element().to()) {
      ranges.remove();
      if (!ranges.isEmpty()) {
        consumer.seek(cursor.partition(), ranges.element().from());
      }
    }
    return !ranges.isEmpty();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
