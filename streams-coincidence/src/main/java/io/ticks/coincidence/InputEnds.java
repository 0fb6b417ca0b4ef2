package io.ticks.coincidence;

import static io.ticks.coincidence.Answers.BRIEFLY_MILLIS;
import static io.ticks.coincidence.Answers.get;
import static java.util.stream.Collectors.toMap;

import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Watches where the input partitions end, and how many there are. A processor cannot otherwise tell
 * a connector that has gone away from records that it has not read yet.
 */
final class InputEnds {
  static final long PERIOD_MILLIS = 250;

  private static final int LOOKS_PER_POSITION_REFRESH = 8;

  /**
   * The ends at one time, of the partitions that the app is not known to have read to there.
   *
   * @param routers the greatest number of partitions that an input topic has
   */
  record Snapshot(long wallMillis, int routers, Map<TopicPartition, Long> unreadEnds) {}

  private final Admin admin;
  private final String group;
  private final Topics topics;
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private long looks;
  private volatile @Nullable Snapshot latest;
  private volatile int routers;
  private volatile long lagRecords;
  private volatile long progressRecords;

  InputEnds(Admin admin, String group, Topics topics, int routers) {
    this.admin = admin;
    this.group = group;
    this.topics = topics;
    this.routers = routers;
  }

  @Nullable Snapshot latest() {
    return latest;
  }

  int routers() {
    return routers;
  }

  long lagRecords() {
    return lagRecords;
  }

  /** How many records the progress topic has ever had. It rises while any connector runs. */
  long progressRecords() {
    return progressRecords;
  }

  /** Call it every {@link #PERIOD_MILLIS}, from one thread. */
  void look() {
    long wallMillis = System.currentTimeMillis();
    List<TopicPartition> partitions = partitions();
    Map<TopicPartition, Long> ends =
        offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    // A control system's open transaction must not hold up the array.
    List<TopicPartition> steering =
        AppSettings.steering(topics).stream().map(name -> new TopicPartition(name, 0)).toList();
    ends.putAll(offsets(admin, steering, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED));
    progressRecords =
        ends.entrySet().stream()
            .filter(end -> end.getKey().topic().equals(topics.progress()))
            .mapToLong(Map.Entry::getValue)
            .sum();
    if (looks % LOOKS_PER_POSITION_REFRESH == 0) {
      // Nothing before a partition's start or its committed offset is left to read.
      positions.putAll(starts(ends.keySet()));
      committed().forEach((partition, offset) -> positions.merge(partition, offset, Math::max));
      lagRecords =
          ends.entrySet().stream()
              .mapToLong(end -> end.getValue() - positions.getOrDefault(end.getKey(), 0L))
              .filter(lag -> lag > 0)
              .sum();
    }
    ends.entrySet().removeIf(end -> end.getValue() <= positions.getOrDefault(end.getKey(), 0L));
    routers = 1 + partitions.stream().mapToInt(TopicPartition::partition).max().orElse(0);
    latest = new Snapshot(wallMillis, routers, Map.copyOf(ends));
    looks++;
  }

  /** How many records each partition has lost that the app had not read. Ask before it starts. */
  Map<TopicPartition, Long> deletedUnread() {
    Map<TopicPartition, Long> committed = committed();
    Map<TopicPartition, Long> deleted = starts(partitions());
    deleted.replaceAll((partition, start) -> start - committed.getOrDefault(partition, start));
    deleted.values().removeIf(count -> count <= 0);
    return deleted;
  }

  private List<TopicPartition> partitions() {
    return partitions(
        admin, List.of(topics.triggers(), topics.triggerBatches(), topics.progress()));
  }

  static List<TopicPartition> partitions(Admin admin, Collection<String> names) {
    List<TopicPartition> all = new ArrayList<>();
    DescribeTopicsOptions briefly = new DescribeTopicsOptions().timeoutMs(BRIEFLY_MILLIS);
    get(admin.describeTopics(names, briefly).allTopicNames())
        .forEach(
            (name, topic) ->
                topic.partitions().forEach(p -> all.add(new TopicPartition(name, p.partition()))));
    return all;
  }

  private Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
    return offsets(admin, partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
  }

  private Map<TopicPartition, Long> committed() {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    var briefly = new ListConsumerGroupOffsetsOptions().timeoutMs(BRIEFLY_MILLIS);
    get(admin.listConsumerGroupOffsets(group, briefly).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                offsets.put(partition, offset.offset());
              }
            });
    return offsets;
  }

  static Map<TopicPartition, Long> offsets(
      Admin admin, Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> asked = partitions.stream().collect(toMap(p -> p, p -> which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    get(admin.listOffsets(asked, new ListOffsetsOptions(level).timeoutMs(BRIEFLY_MILLIS)).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }
}
