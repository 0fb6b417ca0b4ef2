package io.ticks.coincidence.task;

import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.coincidence.watch.Activity;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads given stretches of topics at once, which Streams cannot be asked to do. A broker that does
 * not answer makes it throw Kafka's {@link TimeoutException}.
 */
final class SideReader implements AutoCloseable {
  /** Less than a transaction may last, since the wait may be within one. */
  static final Duration PATIENCE = Duration.ofSeconds(8);

  private static final Duration POLL = Duration.ofMillis(50);

  private final KafkaConsumer<byte[], byte[]> consumer;

  SideReader(Map<String, Object> streamsConfig) {
    consumer =
        new KafkaConsumer<>(
            StreamsSettings.forSideReader(streamsConfig),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
  }

  /** Where their committed records end. */
  Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions, Duration patience) {
    return consumer.endOffsets(partitions, patience);
  }

  long start(TopicPartition partition) {
    return Objects.requireNonNull(
        consumer.beginningOffsets(List.of(partition), PATIENCE).get(partition));
  }

  /** Gives the records from one offset up to another, as far as the partition has them. */
  void read(
      TopicPartition partition,
      long from,
      long until,
      Consumer<ConsumerRecord<byte[], byte[]>> out) {
    if (from >= until) {
      return;
    }
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    try {
      long movedMillis = Activity.nowMillis();
      for (long position = from; position < until; ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
          if (record.offset() < until) {
            out.accept(record);
          }
        }
        long before = position;
        position = consumer.position(partition, PATIENCE);
        if (position != before) {
          movedMillis = Activity.nowMillis();
        } else if (Activity.nowMillis() - movedMillis > PATIENCE.toMillis()) {
          throw new TimeoutException("cannot read offset " + position + " of " + partition);
        }
      }
    } finally {
      consumer.assign(List.of());
    }
  }

  /** Gives a topic's committed records from a timestamp on. */
  void readSince(String topic, long millis, Consumer<ConsumerRecord<byte[], byte[]>> out) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic, PATIENCE).stream()
            .map(each -> new TopicPartition(topic, each.partition()))
            .toList();
    ends(partitions, PATIENCE)
        .forEach(
            (partition, end) -> {
              OffsetAndTimestamp first =
                  consumer.offsetsForTimes(Map.of(partition, millis), PATIENCE).get(partition);
              read(partition, first == null ? end : first.offset(), end, out);
            });
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
