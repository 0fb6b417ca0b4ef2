package io.ticks.stack;

import static java.util.stream.Collectors.toMap;

import io.ticks.schemas.Topics;
import io.ticks.stack.DiskBudget.Log;
import io.ticks.stack.DiskBudget.Role;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Asks the local broker what it stores, and has it delete the oldest of that. */
final class StoredLogs implements AutoCloseable {
  /** The app's state includes the log since its last snapshot, which is at most this far back. */
  static final int SINCE_SNAPSHOT = 5000;

  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final Map<String, Object> client;
  private final Admin admin;
  private final Topics topics;
  private final String group;

  /** {@code group} is the app's, whose offset says where its state begins. */
  StoredLogs(String bootstrapServers, Topics topics, String group) {
    this.client = Map.of("bootstrap.servers", bootstrapServers);
    this.admin = Admin.create(client);
    this.topics = topics;
    this.group = group;
  }

  Map<TopicPartition, Long> sizes() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> sizes = new HashMap<>();
    admin.describeLogDirs(List.of(LocalBroker.NODE_ID)).allDescriptions().get().values().stream()
        .flatMap(directories -> directories.values().stream())
        .forEach(
            directory -> directory.replicaInfos().forEach((p, info) -> sizes.put(p, info.size())));
    return sizes;
  }

  /** Those of these partitions whose oldest records may be deleted. */
  List<Log> deletable(Map<TopicPartition, Long> sizes, long archivedUntilMillis)
      throws ExecutionException, InterruptedException {
    var configs =
        admin
            .describeConfigs(sizes.keySet().stream().map(StoredLogs::topic).distinct().toList())
            .all()
            .get();
    Set<String> spared =
        Set.of(topics.observations(), topics.pointing(), topics.appStarts(), topics.incidents());
    List<TopicPartition> partitions =
        sizes.keySet().stream()
            .filter(p -> !spared.contains(p.topic()))
            .filter(p -> at(configs, topic(p)).get("cleanup.policy").value().contains("delete"))
            .toList();
    var read = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    var starts = offsets(partitions, OffsetSpec.earliest());
    var ends = offsets(partitions, OffsetSpec.latest());
    var unarchived = offsets(partitions, OffsetSpec.forTimestamp(archivedUntilMillis));
    var newest = offsets(partitions, OffsetSpec.maxTimestamp());
    return partitions.stream()
        .map(
            p -> {
              long end = at(ends, p).offset();
              // The broker also finds no offset for a time among records that were just deleted.
              long archived =
                  at(newest, p).timestamp() < archivedUntilMillis
                      ? end
                      : Math.max(0, at(unarchived, p).offset());
              OffsetAndMetadata committed = read.get(p);
              return new Log(
                  p,
                  role(p.topic()),
                  at(sizes, p),
                  at(starts, p).offset(),
                  end,
                  isArchived(p.topic()) ? archived : 0,
                  committed == null ? 0 : committed.offset() - SINCE_SNAPSHOT);
            })
        .toList();
  }

  private Role role(String topic) {
    if (topic.equals(topics.intake())) {
      return Role.INTAKE;
    }
    boolean view = topic.equals(topics.triggers()) || topic.equals(topics.triggerBatches());
    return view ? Role.VIEW : Role.RESULTS;
  }

  private boolean isArchived(String topic) {
    return role(topic) != Role.RESULTS
        || Set.of(
                topics.coincidences(),
                topics.coincidenceBatches(),
                topics.verdicts(),
                topics.verdictBatches())
            .contains(topic);
  }

  void deleteBefore(Map<TopicPartition, Long> cuts)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, RecordsToDelete> records = new HashMap<>();
    cuts.forEach((partition, cut) -> records.put(partition, RecordsToDelete.beforeOffset(cut)));
    admin.deleteRecords(records).all().get();
  }

  /** For each of their topics, the time from which it is whole. */
  Map<String, Instant> wholeFrom(Collection<TopicPartition> partitions) {
    Map<String, Instant> times = new TreeMap<>();
    try (var consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      for (TopicPartition partition : partitions) {
        consumer.assign(List.of(partition));
        consumer.seekToBeginning(List.of(partition));
        var records = consumer.poll(PATIENCE).iterator();
        Instant first =
            records.hasNext() ? Instant.ofEpochMilli(records.next().timestamp()) : Instant.now();
        times.merge(partition.topic(), first, (a, b) -> a.isAfter(b) ? a : b);
      }
    }
    return times;
  }

  private Map<TopicPartition, ListOffsetsResultInfo> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin.listOffsets(partitions.stream().collect(toMap(p -> p, p -> which))).all().get();
  }

  private static ConfigResource topic(TopicPartition partition) {
    return new ConfigResource(ConfigResource.Type.TOPIC, partition.topic());
  }

  private static <K, V> V at(Map<K, V> answers, K asked) {
    return Objects.requireNonNull(answers.get(asked));
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
