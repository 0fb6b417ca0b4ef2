package io.ticks.archive.read;

import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.RecordSource;
import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.OffsetRange;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.StoredReader;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** A cluster's log. Its times are those at which the broker appended the records. */
public final class ClusterLog implements ArrivalLog {
  /** How far one receiver may lag behind another. */
  private static final long RECEIVER_LAG_MILLIS = 10_000;

  private final Cluster cluster;
  private final String id;
  private final TopicPartition partition;
  private final StoredReader reader;
  private final OffsetRange extent;

  private ClusterLog(Cluster cluster, String id) {
    this.cluster = cluster;
    this.id = id;
    partition = new TopicPartition(cluster.topics().intake(), 0);
    reader = new StoredReader(cluster, cluster.topics(), List.of(RecordKind.TRIGGERS), line -> {});
    extent = reader.extents(RecordKind.TRIGGERS).getOrDefault(partition, new OffsetRange(0, 0));
  }

  public static ClusterLog open(Cluster cluster) throws InterruptedException {
    String topic = cluster.topics().intake();
    Admin admin = Admin.create(cluster.clientConfig());
    try {
      return new ClusterLog(
          cluster,
          admin
              .describeTopics(List.of(topic))
              .allTopicNames()
              .get()
              .values()
              .iterator()
              .next()
              .topicId()
              .toString());
    } catch (ExecutionException e) {
      throw new FailureException(
          "cannot find %s (%s); start the app, which creates it, or check --topic-prefix."
              .formatted(topic, ErrorText.describe(e)),
          e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /**
   * The shortest time for which the topics of triggers and results keep records, if any lets them
   * expire.
   */
  public static Optional<Duration> retention(Cluster cluster) throws InterruptedException {
    List<ConfigResource> topics =
        RecordKind.types(
                cluster.topics(), RecordKind.TRIGGERS, RecordKind.COINCIDENCES, RecordKind.VERDICTS)
            .keySet()
            .stream()
            .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
            .toList();
    List<Long> millis = new ArrayList<>();
    Admin admin = Admin.create(cluster.clientConfig());
    try {
      for (var config : admin.describeConfigs(topics).values().values()) {
        try {
          millis.add(Long.parseLong(config.get().get("retention.ms").value()));
        } catch (ExecutionException e) {
          if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
            throw new FailureException(ErrorText.describe(e), e);
          }
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
    return millis.stream().filter(limit -> limit >= 0).min(Long::compare).map(Duration::ofMillis);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public long firstOffset() {
    return extent.from();
  }

  @Override
  public long endOffset() {
    return extent.to();
  }

  @Override
  public OptionalLong millisAt(long offset) {
    return firstFrom(offset).stream().mapToLong(Reading::timestampMillis).findAny();
  }

  @Override
  public OptionalLong arrivalMillisAt(long offset) {
    return firstFrom(offset).stream()
        .mapToLong(logged -> logged.segment().arrivalMillis())
        .findAny();
  }

  private Optional<LoggedSegment> firstFrom(long offset) {
    List<LoggedSegment> first = new ArrayList<>();
    read(offset, extent.to(), logged -> !first.add(logged));
    return first.stream().findFirst();
  }

  @Override
  public long offsetAt(long millis) {
    return reader.appendedFrom(partition, millis, extent);
  }

  @Override
  public void read(Part part, Sink sink) {
    read(
        Math.min(part.from(), offsetAt(part.fromMillis() - RECEIVER_LAG_MILLIS)),
        part.to(),
        logged -> {
          for (int i = 0; i < logged.size() && logged.offset() >= part.from(); i++) {
            sink.accept(logged.trigger(i), logged.segment().arrivalMillis());
          }
          return true;
        });
  }

  private void read(long from, long to, Predicate<LoggedSegment> sink) {
    if (from < to
        && !reader.read(
            Map.of(partition, List.of(new OffsetRange(from, to))),
            reading -> sink.test((LoggedSegment) reading))) {
      throw new FailureException(
          "Kafka deleted records of " + partition.topic() + " while they were read.");
    }
  }

  @Override
  public RecordSource results(ObservationSettings telescopes, long startMillis) {
    return ClusterSource.outside(cluster, telescopes, startMillis);
  }

  @Override
  public Optional<String> unreadable() {
    return ClusterSource.unreadable(reader, cluster);
  }

  @Override
  public void close() {
    reader.close();
  }
}
