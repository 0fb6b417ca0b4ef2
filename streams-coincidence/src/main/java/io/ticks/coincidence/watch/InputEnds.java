package io.ticks.coincidence.watch;

import static io.ticks.coincidence.watch.Answers.BRIEFLY_MILLIS;
import static io.ticks.coincidence.watch.Answers.get;

import io.ticks.coincidence.model.AppSettings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Watches where the log ends, and whether a plugin of an earlier release writes past it. */
final class InputEnds {
  static final long PERIOD_MILLIS = 1000;

  private final Admin admin;
  private final AppSettings settings;
  private final TopicPartition log;
  private volatile long logRecords;
  private volatile long lagRecords;
  private long oldProgressRecords = Long.MAX_VALUE;

  InputEnds(Admin admin, AppSettings settings) {
    this.admin = admin;
    this.settings = settings;
    log = new TopicPartition(settings.topics().intake(), 0);
  }

  long lagRecords() {
    return lagRecords;
  }

  /** How many records the log has ever had. It rises while any connector runs. */
  long logRecords() {
    return logRecords;
  }

  void look() {
    var briefly = new ListConsumerGroupOffsetsOptions().timeoutMs(BRIEFLY_MILLIS);
    logRecords = sum(List.of(log), OffsetSpec.latest());
    OffsetAndMetadata committed =
        get(admin
                .listConsumerGroupOffsets(settings.applicationId(), briefly)
                .partitionsToOffsetAndMetadata())
            .get(log);
    lagRecords =
        Math.max(
            0,
            logRecords
                - (committed != null
                    ? committed.offset()
                    : sum(List.of(log), OffsetSpec.earliest())));
  }

  /**
   * Whether the progress topic, which only earlier plugins write, has grown since this was last
   * asked.
   */
  boolean hearsOldPlugin() {
    long before = oldProgressRecords;
    oldProgressRecords = sum(oldProgress(), OffsetSpec.latest());
    return oldProgressRecords > before;
  }

  /** Whether an earlier release has left input or state that the log does not have. */
  boolean findsOldData() {
    Collection<String> names = get(admin.listTopics().names());
    return names.contains(settings.oldChangelogTopic())
        || names.contains(settings.topics().converting())
        || (sum(List.of(log), OffsetSpec.latest()) == 0
            && sum(oldProgress(), OffsetSpec.latest()) > sum(oldProgress(), OffsetSpec.earliest()));
  }

  private List<TopicPartition> oldProgress() {
    String progress = settings.topics().progress();
    return get(admin.listTopics().names()).contains(progress)
        ? partitions(admin, List.of(progress))
        : List.of();
  }

  private long sum(List<TopicPartition> partitions, OffsetSpec which) {
    return offsets(admin, partitions, which, IsolationLevel.READ_UNCOMMITTED).values().stream()
        .mapToLong(Long::longValue)
        .sum();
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

  static Map<TopicPartition, Long> offsets(
      Admin admin, Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> asked =
        partitions.stream().collect(Collectors.toMap(p -> p, p -> which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    get(admin.listOffsets(asked, new ListOffsetsOptions(level).timeoutMs(BRIEFLY_MILLIS)).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }
}
