package io.ticks.coincidence;

import static io.ticks.coincidence.Answers.get;

import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** Creates the topics that are missing, and refuses those whose settings would destroy data. */
final class TopicLayout {
  /** Settings with this prefix are given to each public topic that the app creates. */
  private static final String TOPIC_CONFIG_PREFIX = "ticks.topic.";

  private static final String THREE_DAYS_MILLIS = "259200000";
  private static final long SPREAD_MILLIS = 60_000;
  private static final long LOOK_MILLIS = 50;

  private final Admin admin;
  private final AppSettings settings;
  private final Topics topics;
  private final List<String> inputs;

  TopicLayout(Admin admin, AppSettings settings) {
    this.admin = admin;
    this.settings = settings;
    this.topics = settings.topics();
    this.inputs = List.of(topics.triggers(), topics.triggerBatches(), topics.progress());
  }

  /** Returns the greatest number of partitions that an input topic has. */
  int ensure(String applicationId) {
    Set<String> existing = get(admin.listTopics().names());
    int partitions =
        partitionCounts(inputs.stream().filter(existing::contains).toList()).stream()
            .findFirst()
            .orElse(settings.partitions());

    List<NewTopic> missing = new ArrayList<>();
    inputs.forEach(name -> missing.add(topic(name, partitions)));
    Topics results = settings.results();
    List.of(results.coincidences(), results.coincidenceBatches(), results.verdicts())
        .forEach(name -> missing.add(topic(name, settings.partitions())));
    List.of(topics.status(), results.incidents(), topics.rejected(), results.summaries())
        .forEach(name -> missing.add(topic(name, 1)));
    // These count from their timestamps, so let no client's clock set those; and they hold for
    // ever.
    for (String name : settings.steeringTopics()) {
      missing.add(
          topic(name, 1)
              .configs(Map.of("message.timestamp.type", "LogAppendTime", "retention.ms", "-1")));
    }
    missing.removeIf(topic -> existing.contains(topic.name()));
    create(missing);
    partitionCounts(missing.stream().map(NewTopic::name).toList());
    new TopicChecks(admin, settings, applicationId).refuseFatal();
    return Collections.max(partitionCounts(inputs));
  }

  private NewTopic topic(String name, int partitions) {
    Map<String, String> config = new HashMap<>(Map.of("retention.ms", THREE_DAYS_MILLIS));
    settings
        .properties()
        .forEach(
            (key, value) -> {
              if (key.startsWith(TOPIC_CONFIG_PREFIX)) {
                config.put(key.substring(TOPIC_CONFIG_PREFIX.length()), value);
              }
            });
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
