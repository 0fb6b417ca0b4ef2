package io.ticks.coincidence.watch;

import static io.ticks.coincidence.watch.Answers.get;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** Creates the topics that are missing, and refuses those whose settings would destroy data. */
public final class TopicLayout {
  /** Settings with this prefix are given to each public topic that the app creates. */
  private static final String TOPIC_CONFIG_PREFIX = "ticks.topic.";

  private static final String TIMESTAMP_TYPE = "message.timestamp.type";
  private static final String THREE_DAYS_MILLIS = "259200000";
  private static final long SPREAD_MILLIS = 60_000;
  private static final long LOOK_MILLIS = 50;

  private final Admin admin;
  private final AppSettings settings;
  private final Topics topics;

  public TopicLayout(Admin admin, AppSettings settings) {
    this.admin = admin;
    this.settings = settings;
    this.topics = settings.topics();
  }

  public void ensure() {
    Set<String> existing = get(admin.listTopics().names());
    Topics results = settings.results();
    List<NewTopic> missing = new ArrayList<>();
    List.of(
            topics.triggers(),
            topics.triggerBatches(),
            results.coincidences(),
            results.coincidenceBatches(),
            results.verdicts())
        .forEach(name -> missing.add(topic(name, settings.partitions(), Map.of())));
    List.of(
            results.verdictBatches(),
            topics.status(),
            results.incidents(),
            topics.rejected(),
            results.summaries())
        .forEach(name -> missing.add(topic(name, 1, Map.of())));
    // These count from their timestamps, so let no client's clock set those.
    missing.add(topic(topics.intake(), 1, Map.of(TIMESTAMP_TYPE, "LogAppendTime")));
    settings
        .steeringTopics()
        .forEach(
            name ->
                missing.add(
                    topic(name, 1, Map.of())
                        .configs(Map.of(TIMESTAMP_TYPE, "LogAppendTime", "retention.ms", "-1"))));
    missing.removeIf(topic -> existing.contains(topic.name()));
    create(missing);
    partitionCounts(missing.stream().map(NewTopic::name).toList());
    ensureChangelog(existing);
    new TopicChecks(admin, settings).refuseFatal();
  }

  /**
   * Streams would make it, but not before the app runs, nor follow a log that is given partitions.
   */
  private void ensureChangelog(Set<String> existing) {
    String name = settings.changelogTopic();
    int partitions = partitionCounts(List.of(topics.intake())).get(0);
    if (!existing.contains(name)) {
      Map<String, String> config = new HashMap<>(Map.of("cleanup.policy", "compact"));
      Utils.entriesWithPrefix(StreamsSettings.of(settings), "topic.")
          .forEach((key, value) -> config.put(key, value.toString()));
      create(List.of(topic(name, partitions, Map.of()).configs(config)));
    }
    if (partitionCounts(List.of(name)).get(0) < partitions) {
      get(admin.createPartitions(Map.of(name, NewPartitions.increaseTo(partitions))).all());
    }
  }

  /**
   * Refuses to run beside what an earlier release has left, which it would neither read nor go on
   * from.
   */
  public void refuseOldData() {
    if (new InputEnds(admin, settings).findsOldData()) {
      throw new IllegalStateException(
          "The topics "
              + topics.prefix()
              + ".* are of a release before 0.3.0. Stop the connector, run 'ticks convert', and install this release's plugin.");
    }
  }

  private NewTopic topic(String name, int partitions, Map<String, String> needed) {
    Map<String, String> config = new HashMap<>(Map.of("retention.ms", THREE_DAYS_MILLIS));
    settings
        .properties()
        .forEach(
            (key, value) -> {
              if (key.startsWith(TOPIC_CONFIG_PREFIX)) {
                config.put(key.substring(TOPIC_CONFIG_PREFIX.length()), value);
              }
            });
    config.putAll(needed);
    Optional<Short> replicas =
        Optional.ofNullable(settings.properties().get("replication.factor")).map(Short::valueOf);
    return new NewTopic(name, Optional.of(partitions), replicas).configs(config);
  }

  private void create(List<NewTopic> missing) {
    for (KafkaFuture<Void> result : admin.createTopics(missing).values().values()) {
      try {
        get(result);
      } catch (TopicExistsException e) {
        // The connector or another instance was quicker.
      }
    }
  }

  /** Waits for these topics, since a broker hears of a new one only after it was confirmed. */
  private List<Integer> partitionCounts(List<String> names) {
    long deadlineMillis = Activity.nowMillis() + SPREAD_MILLIS;
    while (true) {
      try {
        Map<String, TopicDescription> known = get(admin.describeTopics(names).allTopicNames());
        return names.stream()
            .map(name -> Objects.requireNonNull(known.get(name)).partitions().size())
            .toList();
      } catch (UnknownTopicOrPartitionException e) {
        if (Activity.nowMillis() > deadlineMillis) {
          throw new IllegalStateException(
              "After %d s the brokers do not know all of the new topics %s. Check that they can reach their controller, and that nothing deletes those topics."
                  .formatted(SPREAD_MILLIS / 1000, names),
              e);
        }
        Utils.sleep(LOOK_MILLIS);
      }
    }
  }
}
