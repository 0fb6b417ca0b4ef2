package io.ticks.coincidence;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Makes the Kafka clients of Streams, so that a processor can ask how far its thread's consumer has
 * read. The last record does not show that: aborted transactions, their markers, deleted records
 * and {@code auto.offset.reset} all move the consumer on with no record for the processor.
 */
final class ReadPositions implements KafkaClientSupplier {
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
      return records;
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

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new WatchedConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }
}
