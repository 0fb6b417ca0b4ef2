package io.ticks.conversion;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.UnskippingWireFormat;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The clients of one conversion, with the app's settings. */
final class Brokers implements AutoCloseable {
  final Admin admin;
  final WireFormat wire;

  private final Map<String, Object> config;
  private final Consumer<String> lines;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TicksSerde<?>> serdes = new ArrayList<>();
  private long skipped;

  Brokers(AppSettings app, Consumer<String> lines) {
    this.lines = lines;
    config = StreamsSettings.of(app);
    Map<String, Object> reading = StreamsSettings.forSideReader(config);
    // Each poll takes a whole fetch, since the next may be of another partition.
    reading.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, Integer.MAX_VALUE);
    reading.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 512 << 10);
    consumer =
        new KafkaConsumer<>(reading, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    wire = new UnskippingWireFormat(WireFormats.create(config), Duration.ofSeconds(2), lines);
    admin = Admin.create(StreamsSettings.forAdmin(config));
  }

  static <T> T get(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new FailureException(
          "the conversion stopped: %s. Put that right and run it again; nothing is lost."
              .formatted(ErrorText.describe(e)),
          e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  boolean has(String topic) {
    return get(admin.listTopics().names()).contains(topic);
  }

  short replicas(String topic) {
    return (short) consumer.partitionsFor(topic).get(0).replicas().length;
  }

  void create(NewTopic topic) {
    get(admin.createTopics(List.of(topic)).all());
  }

  void delete(String topic) {
    if (has(topic)) {
      get(admin.deleteTopics(List.of(topic)).all());
    }
  }

  KafkaProducer<byte[], byte[]> producer() {
    Map<String, Object> writing = StreamsSettings.forAlerts(config);
    writing.put(ProducerConfig.LINGER_MS_CONFIG, 20);
    // A new topic may refuse the first batch and take the second, which then blocks the first.
    writing.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    return new KafkaProducer<>(writing, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Where the committed records end, in each partition of those topics that exist. */
  Map<TopicPartition, Long> ends(String... topics) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : topics) {
      consumer
          .partitionsFor(topic)
          .forEach(each -> partitions.add(new TopicPartition(topic, each.partition())));
    }
    return new HashMap<>(consumer.endOffsets(partitions));
  }

  long start(TopicPartition partition) {
    return Objects.requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
  }

  /** The first offset of a time or later, or else {@code end}. */
  long offsetAt(TopicPartition partition, long millis, long end) {
    var found = consumer.offsetsForTimes(Map.of(partition, Math.max(0, millis))).get(partition);
    return found == null ? end : found.offset();
  }

  /** Decodes a record as this class, and converts it with its timestamp. */
  <R extends SpecificRecord, T> Function<ConsumerRecord<byte[], byte[]>, T> decoder(
      Class<R> type, BiFunction<R, Long, T> convert) {
    TicksSerde<R> serde = TicksSerde.of(type, config);
    serdes.add(serde);
    var deserializer = serde.deserializer();
    Schema schema = SpecificData.get().getSchema(type);
    return record -> {
      try {
        R value = deserializer.deserialize(record.topic(), record.headers(), value(record));
        return convert.apply(value, record.timestamp());
      } catch (ForeignRecordException e) {
        // This stops the conversion if the registry is the wrong one.
        unframe(record, schema);
        throw e;
      }
    };
  }

  LogEntry entry(ConsumerRecord<byte[], byte[]> record) {
    return LogEntry.read(unframe(record, IntakeRecord.getClassSchema()));
  }

  private ByteBuffer unframe(ConsumerRecord<byte[], byte[]> record, Schema schema) {
    return wire.unframe(
        record.topic(), schema, IdHeader.VALUE.framed(record.headers(), value(record)));
  }

  private static byte[] value(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      throw new ForeignRecordException("it has no value");
    }
    return record.value();
  }

  /** Reads a topic's partitions from one set of offsets, or their starts, up to another. */
  <T> List<Source<T>> read(
      String topic,
      Map<TopicPartition, Long> from,
      Map<TopicPartition, Long> ends,
      Function<ConsumerRecord<byte[], byte[]>, T> decode) {
    List<Source<T>> sources = new ArrayList<>();
    ends.forEach(
        (partition, end) -> {
          if (partition.topic().equals(topic)) {
            long first = Math.max(start(partition), from.getOrDefault(partition, 0L));
            sources.add(new PartitionSource<>(consumer, partition, first, end, decode, this::skip));
          }
        });
    return sources;
  }

  /** Gives each record of a topic, from these offsets on. */
  <T> void forEach(
      String topic,
      Map<TopicPartition, Long> from,
      Function<ConsumerRecord<byte[], byte[]>, T> decode,
      Consumer<T> out) {
    for (Source<T> source : read(topic, from, ends(topic), decode)) {
      while (source.peek() != null) {
        out.accept(source.take());
      }
    }
  }

  private void skip(ConsumerRecord<?, ?> record, String cause) {
    // Only the 1st, 2nd, 4th and so on, so that a topic full of them cannot flood the screen.
    if (Long.bitCount(++skipped) == 1) {
      lines.accept(
          "Passed over offset %d of %s-%d (%d so far): %s"
              .formatted(record.offset(), record.topic(), record.partition(), skipped, cause));
    }
  }

  @Override
  public void close() {
    serdes.forEach(TicksSerde::close);
    wire.close();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    admin.close(Duration.ZERO);
  }
}
