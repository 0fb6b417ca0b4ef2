package io.ticks.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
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
import org.jspecify.annotations.Nullable;

/**
 * Follows the committed records of some of our topics, with no consumer group: the log, with each
 * trigger once, results in either form, and any other. A topic or partition that appears later is
 * read from its beginning. It is for one thread at a time.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration LOOK_EVERY = Duration.ofSeconds(1);
  private static final Duration FIRST_LOOK_PATIENCE = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final TopicPartition log;
  private final RecordDecoder decoder;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private SeenTriggers seen = new SeenTriggers();
  private volatile @Nullable StoredReader search;
  private long lookedNanos;

  private TopicReader(
      Cluster cluster,
      Map<String, Class<? extends SpecificRecord>> types,
      Consumer<String> warnings) {
    this.cluster = cluster;
    log = new TopicPartition(cluster.topics().intake(), 0);
    decoder = new RecordDecoder(cluster, types, warnings);
    Map<String, Object> config = cluster.clientConfig();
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

  /**
   * For a reader that commits what it skips: a record of the log or a verdict whose schema the
   * registry lacks is asked about for this long, and then read by its shape or fails the read.
   */
  public void neverSkipOurs(Duration patience) {
    decoder.neverSkipOurs(patience);
  }

  /** The offsets that the log holds, if it exists. */
  public Optional<OffsetRange> logExtent() {
    return logPosition().stream()
        .mapToObj(
            position ->
                new OffsetRange(
                    consumer.beginningOffsets(Set.of(log)).getOrDefault(log, position),
                    consumer.endOffsets(Set.of(log)).getOrDefault(log, position)))
        .findAny();
  }

  /** The log's next offset to be read, if it exists. */
  public OptionalLong logPosition() {
    return consumer.assignment().contains(log)
        ? OptionalLong.of(consumer.position(log))
        : OptionalLong.empty();
  }

  /** Goes to an offset of the log, which must exist, and forgets which triggers it has given. */
  public void seekLog(long offset) {
    consumer.seek(log, offset);
    seen = new SeenTriggers();
  }

  /**
   * Goes to each partition's first record from a host time on, or else to its end as it was. In the
   * log it goes by when triggers arrived, and to a few records earlier.
   */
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
    if (ends.containsKey(log)) {
      var kinds = List.of(RecordKind.TRIGGERS);
      try (StoredReader stored = new StoredReader(cluster, cluster.topics(), kinds, none -> {})) {
        search = stored;
        var ranges = stored.between(RecordKind.TRIGGERS, millis, Long.MAX_VALUE);
        ranges.getOrDefault(log, List.of()).forEach(range -> seekLog(range.from()));
      }
    }
  }

  private ConsumerRecords<byte[], byte[]> pollBytes(Duration timeout) throws InterruptedException {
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

  /** What comes next, or nothing if nothing comes in time. It makes no object for each trigger. */
  public List<Reading> read(Duration timeout) throws InterruptedException {
    List<Reading> readings = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : pollBytes(timeout)) {
      decoder.decode(record, seen, readings::add);
    }
    return readings;
  }

  /** The same as single records. Those of the log are its triggers. */
  public List<SpecificRecord> poll(Duration timeout) throws InterruptedException {
    List<SpecificRecord> values = new ArrayList<>();
    read(timeout).forEach(reading -> values.addAll(reading.records()));
    return values;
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
    decoder.close();
    Optional.ofNullable(search).ifPresent(StoredReader::stopWaiting);
  }

  private void look(Duration patience) {
    Set<TopicPartition> partitions = new HashSet<>(consumer.assignment());
    for (String topic : decoder.topics()) {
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
