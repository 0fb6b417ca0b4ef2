package io.ticks.coincidence;

import static io.ticks.coincidence.Answers.get;

import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that are missing, and refuses those whose settings would destroy data. */
final class TopicLayout {
  /** Settings with this prefix are given to each public topic that the app creates. */
  private static final String TOPIC_CONFIG_PREFIX = "ticks.topic.";

  private static final String THREE_DAYS_MILLIS = "259200000";

  private final Admin admin;
  private final AppSettings settings;
  private final Topics topics;
  private final List<String> inputs;
  private final Map<String, Integer> partitionCounts = new HashMap<>();

  TopicLayout(Admin admin, AppSettings settings) {
    this.admin = admin;
    this.settings = settings;
    this.topics = settings.topics();
    this.inputs = List.of(topics.triggers(), topics.triggerBatches(), topics.progress());
  }

  /** Returns the greatest number of partitions that an input topic has. */
  int ensure(String applicationId) {
    Set<String> existing = get(admin.listTopics().names());
    describe(inputs.stream().filter(existing::contains).toList());
    int partitions =
        inputs.stream()
            .filter(existing::contains)
            .findFirst()
            .map(partitionCounts::get)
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
    new TopicChecks(admin, settings, applicationId).refuseFatal();
    return inputs.stream().mapToInt(name -> partitionCounts.getOrDefault(name, 1)).max().orElse(1);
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
    Map<String, KafkaFuture<Void>> results = admin.createTopics(missing).values();
    for (NewTopic topic : missing) {
      try {
        get(results.getOrDefault(topic.name(), KafkaFuture.completedFuture(null)));
        partitionCounts.put(topic.name(), topic.numPartitions());
      } catch (TopicExistsException e) {
        // The connector or another instance was quicker.
        describe(List.of(topic.name()));
      }
    }
  }

  private void describe(List<String> names) {
    get(admin.describeTopics(names).allTopicNames())
        .forEach((name, description) -> partitionCounts.put(name, description.partitions().size()));
  }
}
