package io.ticks.dashboard;

import io.ticks.client.Cluster;
import io.ticks.errors.ErrorText;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Status;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.model.ForeignRecordException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads status, summaries, incidents and observations into an {@link ArrayMonitor}. It joins no
 * consumer group.
 */
final class TopicFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration INCIDENT_HISTORY = Duration.ofHours(1);
  private static final long LOOKUP_NANOS = 2_000_000_000L;

  private final Topics topics;
  private final ArrayMonitor watch;
  private final TicksSerde<Status> statuses;
  private final TicksSerde<CameraStatus> cameras;
  private final TicksSerde<Summary> summaries;
  private final TicksSerde<Incident> incidents;
  private final TicksSerde<Observation> observations;
  private final Consumer<byte[], byte[]> consumer;
  private final Thread thread = new Thread(this::run, "dashboard-feed");
  private final CountDownLatch closing = new CountDownLatch(1);

  /** For each partition, the first offset that was written after we began to read it. */
  private final Map<TopicPartition, Long> liveFrom = new HashMap<>();

  TopicFollower(Cluster cluster, ArrayMonitor watch) {
    this.topics = cluster.topics();
    this.watch = watch;
    statuses = TicksSerde.of(Status.class, cluster.properties());
    cameras = TicksSerde.of(CameraStatus.class, cluster.properties());
    summaries = TicksSerde.of(Summary.class, cluster.properties());
    incidents = TicksSerde.of(Incident.class, cluster.properties());
    observations = TicksSerde.of(Observation.class, cluster.properties());
    Map<String, Object> config = cluster.clientConfig();
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    // A fetch waits out its time, so that the broker answers a few a second however busy it is.
    config.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1 << 16);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 400);
    config.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 30_000);
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void run() {
    long lookedUpNanos = System.nanoTime() - LOOKUP_NANOS;
    try {
      while (closing.getCount() > 0) {
        try {
          if (System.nanoTime() - lookedUpNanos >= LOOKUP_NANOS) {
            assignNewPartitions();
            lookedUpNanos = System.nanoTime();
          }
          if (liveFrom.isEmpty()) {
            waitAfter("There is no topic " + topics.status() + " yet.");
          } else {
            consumer.poll(Duration.ofSeconds(1)).forEach(this::accept);
            watch.readFailure("");
          }
        } catch (TimeoutException e) {
          waitAfter("Kafka does not answer.");
        } catch (RuntimeException e) {
          waitAfter("The topics cannot be read: " + ErrorText.describe(e));
        }
      }
    } finally {
      Thread.interrupted();
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void waitAfter(String readFailure) {
    watch.readFailure(readFailure);
    try {
      if (!closing.await(1, TimeUnit.SECONDS)) {
        LOG.debug("Trying again: {}", readFailure);
      }
    } catch (InterruptedException e) {
      closing.countDown();
    }
  }

  private void assignNewPartitions() {
    Map<TopicPartition, Long> startMillis = new HashMap<>();
    for (String topic :
        List.of(topics.status(), topics.cameras(), topics.summaries(), topics.incidents())) {
      long historyMillis =
          topic.equals(topics.incidents())
              ? INCIDENT_HISTORY.toMillis()
              : RateSeries.SECONDS * 1000L;
      for (PartitionInfo partition : consumer.partitionsFor(topic, PATIENCE)) {
        startMillis.put(
            new TopicPartition(topic, partition.partition()),
            System.currentTimeMillis() - historyMillis);
      }
    }
    for (PartitionInfo partition : consumer.partitionsFor(topics.observations(), PATIENCE)) {
      startMillis.put(new TopicPartition(partition.topic(), partition.partition()), 0L);
    }
    startMillis.keySet().removeAll(liveFrom.keySet());
    if (startMillis.isEmpty()) {
      return;
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(startMillis.keySet(), PATIENCE);
    Map<TopicPartition, OffsetAndTimestamp> starts =
        consumer.offsetsForTimes(startMillis, PATIENCE);
    liveFrom.putAll(ends);
    consumer.assign(liveFrom.keySet());
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp start = starts.get(partition);
          consumer.seek(partition, start == null ? end : start.offset());
        });
  }

  private void accept(ConsumerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    byte[] value = record.value();
    if (value == null) {
      return;
    }
    try {
      if (topic.equals(topics.status())) {
        watch.accept(
            statuses.deserializer().deserialize(topic, record.headers(), value),
            seenMillis(record));
      } else if (topic.equals(topics.cameras())) {
        watch.accept(
            cameras.deserializer().deserialize(topic, record.headers(), value), seenMillis(record));
      } else if (topic.equals(topics.observations())) {
        watch.observations.accept(
            observations.deserializer().deserialize(topic, record.headers(), value));
      } else if (topic.equals(topics.summaries())) {
        watch.accept(summaries.deserializer().deserialize(topic, record.headers(), value));
      } else {
        watch.accept(incidents.deserializer().deserialize(topic, record.headers(), value));
      }
    } catch (ForeignRecordException e) {
      LOG.debug("Skipped offset {} of {}: {}", record.offset(), topic, e.getMessage());
    }
  }

  private long seenMillis(ConsumerRecord<?, ?> record) {
    long now = System.currentTimeMillis();
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    boolean live = record.offset() >= liveFrom.getOrDefault(partition, 0L);
    return live ? now : Math.min(now, record.timestamp());
  }

  @Override
  public void close() {
    closing.countDown();
    consumer.wakeup();
    statuses.close();
    observations.close();
    cameras.close();
    summaries.close();
    incidents.close();
    try {
      thread.join(PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
