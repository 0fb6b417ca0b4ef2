package io.ticks.coincidence;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Lets a processor ask how far its thread's consumer has read. The last record does not show that:
 * aborted transactions, their markers, deleted records and {@code auto.offset.reset} all move the
 * consumer on with no record for the processor.
 */
final class ReadPositions {
  private final class WatchedConsumer extends KafkaConsumer<byte[], byte[]> {
    /** The offset after the last record that it has given to Streams. */
    final Map<TopicPartition, Long> deliveredEnds = new HashMap<>();

    WatchedConsumer(Map<String, Object> config) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      ofThisThread.set(this);
      ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
      for (TopicPartition partition : records.partitions()) {
        List<ConsumerRecord<byte[], byte[]>> delivered = records.records(partition);
        deliveredEnds.put(partition, delivered.get(delivered.size() - 1).offset() + 1);
      }
      return Bundle.all(records);
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // Two apps in one JVM have threads of their own.
  private final ThreadLocal<WatchedConsumer> ofThisThread = new ThreadLocal<>();

  /** Call it from a processor's {@code init}, when no record of the partition is on its way. */
  void begin(TopicPartition partition) {
    WatchedConsumer consumer = ofThisThread.get();
    if (consumer != null) {
      consumer.deliveredEnds.remove(partition);
    }
  }

  /** The offset before which the calling processor, which has come to that one, has seen all. */
  long readUpTo(TopicPartition partition, long processedEnd) {
    WatchedConsumer consumer = ofThisThread.get();
    if (consumer == null
        || consumer.deliveredEnds.getOrDefault(partition, 0L) > processedEnd
        || !consumer.assignment().contains(partition)) {
      return processedEnd;
    }
    try {
      return Math.max(processedEnd, consumer.position(partition, Duration.ZERO));
    } catch (TimeoutException | InvalidOffsetException hasNoPositionYet) {
      return processedEnd;
    }
  }

  /** Makes the consumer of a stream thread. */
  Consumer<byte[], byte[]> consumer(Map<String, Object> config) {
    return new WatchedConsumer(config);
  }
}
