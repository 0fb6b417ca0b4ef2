package io.ticks.client;

import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the committed records of some of our topics, with no consumer group. A topic or partition
 * that appears later is read from its beginning. It is for one thread at a time.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration LOOK_EVERY = Duration.ofSeconds(1);
  private static final Duration FIRST_LOOK_PATIENCE = Duration.ofSeconds(30);

  private final Map<String, TicksSerde<?>> serdes = new HashMap<>();
  private final WireFormat wireFormat;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<String> warnings;
  private long lookedNanos;
  private long foreign;

  private TopicReader(
      Cluster cluster,
      Map<String, Class<? extends SpecificRecord>> types,
      Consumer<String> warnings) {
    this.warnings = warnings;
    Map<String, Object> config = cluster.clientConfig();
    types.forEach((topic, type) -> serdes.put(topic, TicksSerde.of(type, config)));
    wireFormat = WireFormats.create(config);
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    // Looking for new partitions asks only the consumer's own metadata.
    config.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 2 * LOOK_EVERY.toMillis());
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /**
   * Opens a reader, whose place in each topic is fixed when this returns.
   *
   * @param types the topics, each with the class of its records
   * @param warnings told of records that are skipped because they are not ours
   */
  public static TopicReader open(
      Cluster cluster,
      Map<String, Class<? extends SpecificRecord>> types,
      boolean fromBeginning,
      Consumer<String> warnings) {
    TopicReader reader = new TopicReader(cluster, types, warnings);
    try {
      reader.look(FIRST_LOOK_PATIENCE);
      if (!fromBeginning) {
        reader.consumer.seekToEnd(reader.consumer.assignment());
      }
      reader.consumer.assignment().forEach(reader.consumer::position);
      return reader;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** Whether any of the topics exists. */
  public boolean hasTopic() {
    return !consumer.assignment().isEmpty();
  }

  /** Goes to each partition's first record from a host time on, or else to its end as it was. */
  public void seekTo(long millis) {
    Map<TopicPartition, Long> ends = ends();
    Map<TopicPartition, Long> times = new HashMap<>();
    ends.keySet().forEach(partition -> times.put(partition, Math.max(0, millis)));
    Map<TopicPartition, OffsetAndTimestamp> found = consumer.offsetsForTimes(times);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = found.get(partition);
          consumer.seek(partition, first == null ? end : first.offset());
        });
  }

  /** The next records as they are stored, for a caller that decodes them itself. */
  public ConsumerRecords<byte[], byte[]> pollBytes(Duration timeout) throws InterruptedException {
    if (System.nanoTime() - lookedNanos > LOOK_EVERY.toNanos()) {
      try {
        look(LOOK_EVERY);
      } catch (TimeoutException brokerAway) {
        lookedNanos = System.nanoTime();
      }
    }
    if (!hasTopic()) {
      Thread.sleep(timeout.toMillis());
      return ConsumerRecords.empty();
    }
    return consumer.poll(timeout);
  }

  /** The next records, or none if none come in time. Batches stay batches. */
  public List<SpecificRecord> poll(Duration timeout) throws InterruptedException {
    List<SpecificRecord> values = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : pollBytes(timeout)) {
      decode(record, values::add);
    }
    return values;
  }

  /** Passes on the value of a record from {@link #pollBytes}, unless it has none or is not ours. */
  public void decode(ConsumerRecord<byte[], byte[]> record, Consumer<SpecificRecord> values) {
    try {
      TicksSerde<?> serde = Objects.requireNonNull(serdes.get(record.topic()));
      SpecificRecord value =
          serde.deserializer().deserialize(record.topic(), record.headers(), record.value());
      if (value != null) {
        values.accept(value);
      }
    } catch (ForeignRecordException e) {
      warnOfForeign(record, e);
    }
  }

  /**
   * The same for its Avro binary, laid out as {@code schema}, which the caller may find foreign.
   */
  public void unframe(
      ConsumerRecord<byte[], byte[]> record, Schema schema, Consumer<ByteBuffer> bodies) {
    try {
      if (record.value() != null) {
        byte[] value = IdHeader.VALUE.framed(record.headers(), record.value());
        bodies.accept(wireFormat.unframe(record.topic(), schema, value));
      }
    } catch (ForeignRecordException e) {
      warnOfForeign(record, e);
    }
  }

  /** Whether committed records are known to remain, or a partition has yet to be heard from. */
  public boolean isBehind() {
    return consumer.assignment().stream().anyMatch(part -> consumer.currentLag(part).orElse(1) > 0);
  }

  /** Where the committed records end now, for {@link #hasReached}. */
  public Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(consumer.assignment());
  }

  public boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  public void stopWaiting() {
    serdes.values().forEach(TicksSerde::close);
    wireFormat.close();
  }

  /** Says that a record is skipped because it is not ours. */
  public void warnOfForeign(ConsumerRecord<?, ?> record, ForeignRecordException e) {
    // Only the 1st, 2nd, 4th, 8th and so on, so that a topic full of them cannot flood the screen.
    if (Long.bitCount(++foreign) == 1) {
      warnings.accept(
          "skipped offset %d of %s-%d (%d so far): %s"
              .formatted(
                  record.offset(), record.topic(), record.partition(), foreign, e.getMessage()));
    }
  }

  private void look(Duration patience) {
    Set<TopicPartition> partitions = new HashSet<>(consumer.assignment());
    for (String topic : serdes.keySet()) {
      consumer
          .partitionsFor(topic, patience)
          .forEach(found -> partitions.add(new TopicPartition(topic, found.partition())));
    }
    if (!partitions.equals(consumer.assignment())) {
      consumer.assign(partitions);
    }
    lookedNanos = System.nanoTime();
  }

  @Override
  public void close() {
    stopWaiting();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
