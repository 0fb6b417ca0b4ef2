package io.ticks.gateway;

import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.metrics.Health;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.TicksSerde;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Publishes each camera's status once a second, and reads the last ones back for the next gateway.
 * Cameras are served even if publishing fails.
 */
final class CameraStatusPublisher {
  private static final long PERIOD_MILLIS = 1000;
  private static final Duration SILENCE = Duration.ofSeconds(10);
  private static final String TOPIC_SETTING_PREFIX = "ticks.topic.";

  private final Cluster cluster;
  private final String topic;
  private final Supplier<List<CameraStatus>> statuses;
  private final Consumer<String> messages;
  private final CountDownLatch finish = new CountDownLatch(1);
  private volatile long publishedNanos;

  CameraStatusPublisher(
      Cluster cluster, Supplier<List<CameraStatus>> statuses, Consumer<String> messages) {
    this.cluster = cluster;
    this.statuses = statuses;
    this.messages = messages;
    topic = cluster.topics().cameras();
  }

  /** Gives the statuses of an earlier gateway's last seconds, however long ago they were. */
  void readLast(Consumer<CameraStatus> earlier) throws InterruptedException {
    try (TopicReader reader =
        TopicReader.open(
            cluster, RecordKind.types(cluster.topics(), RecordKind.CAMERAS), false, messages)) {
      if (reader.hasTopic()) {
        reader.seekTo(lastMillis() - SILENCE.toMillis());
        for (Map<TopicPartition, Long> ends = reader.ends(); !reader.hasReached(ends); ) {
          reader
              .poll(Duration.ofMillis(100))
              .forEach(status -> earlier.accept((CameraStatus) status));
        }
      }
    }
  }

  private long lastMillis() throws InterruptedException {
    TopicPartition first = new TopicPartition(topic, 0);
    Admin admin = Admin.create(cluster.clientConfig());
    try {
      return admin
          .listOffsets(Map.of(first, OffsetSpec.maxTimestamp()))
          .partitionResult(first)
          .get()
          .timestamp();
    } catch (ExecutionException e) {
      throw new FailureException(
          "cannot read %s (%s), which says what cameras are owed; check Kafka."
              .formatted(topic, ErrorText.describe(e)),
          e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Makes {@link #run} publish once more, and return. */
  void finish() {
    finish.countDown();
  }

  Health health() {
    return publishedNanos == 0 || System.nanoTime() - publishedNanos < SILENCE.toNanos()
        ? Health.READY
        : Health.failing("Kafka or the registry has taken no record for " + topic + " in 10 s");
  }

  /** Runs until it is finished or interrupted. */
  void run() throws InterruptedException {
    publishedNanos = System.nanoTime();
    TicksSerde<CameraStatus> serde = TicksSerde.of(CameraStatus.class, cluster.properties());
    KafkaProducer<String, CameraStatus> producer =
        new KafkaProducer<>(cluster.clientConfig(), new StringSerializer(), serde.serializer());
    try (serde) {
      boolean working = false;
      boolean last = false;
      for (boolean first = true; !last; first = false) {
        last = finish.await(first ? 0 : PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        try {
          if (!working) {
            createTopic();
          }
          publish(producer);
          publishedNanos = System.nanoTime();
          working = true;
        } catch (ExecutionException | KafkaException e) {
          if ((working || first) && !Thread.currentThread().isInterrupted()) {
            messages.accept(
                "cannot publish to %s (%s), so the dashboard shows no cameras; they are still served."
                    .formatted(topic, ErrorText.describe(e)));
          }
          working = false;
        }
      }
    } finally {
      Thread.interrupted();
      producer.close(Duration.ZERO);
    }
  }

  private void publish(KafkaProducer<String, CameraStatus> producer)
      throws ExecutionException, InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    for (CameraStatus status : statuses.get()) {
      String key = Integer.toString(status.getTelescopeId());
      sent.add(producer.send(new ProducerRecord<>(topic, key, status)));
    }
    for (Future<?> each : sent) {
      each.get();
    }
  }

  private void createTopic() throws ExecutionException, InterruptedException {
    Map<String, String> config = new HashMap<>();
    config.put("retention.ms", Long.toString(Duration.ofDays(3).toMillis()));
    cluster.properties().keySet().stream()
        .filter(key -> key.startsWith(TOPIC_SETTING_PREFIX))
        .forEach(
            key ->
                config.put(
                    key.substring(TOPIC_SETTING_PREFIX.length()), cluster.properties().get(key)));
    Optional<Short> replicas =
        Optional.ofNullable(cluster.properties().get("replication.factor")).map(Short::valueOf);
    Admin admin = Admin.create(cluster.clientConfig());
    try {
      if (!admin.listTopics().names().get().contains(topic)) {
        NewTopic wanted = new NewTopic(topic, Optional.of(1), replicas).configs(config);
        admin.createTopics(List.of(wanted)).all().get();
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
