package io.ticks.coincidence;

import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that are missing, and checks that those that exist fit together. */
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

  /** Returns the partition count of the trigger topics. */
  int ensure(String applicationId) {
    String slices = CoincidenceTopology.slicesTopic(applicationId);
    Set<String> existing = get(admin.listTopics().names());
    List<String> checked = new ArrayList<>(inputs);
    checked.addAll(List.of(topics.pointing(), slices));
    checked.retainAll(existing);
    describe(checked);
    int partitions =
        inputs.stream()
            .filter(existing::contains)
            .findFirst()
            .map(partitionCounts::get)
            .orElse(settings.partitions());

    List<NewTopic> missing = new ArrayList<>();
    inputs.forEach(name -> missing.add(topic(name, partitions)));
    List.of(topics.coincidences(), topics.coincidenceBatches(), topics.verdicts())
        .forEach(name -> missing.add(topic(name, settings.partitions())));
    List.of(topics.status(), topics.incidents(), topics.rejected(), topics.summaries())
        .forEach(name -> missing.add(topic(name, 1)));
    // A pointing counts from its timestamp, so let no client's clock set it; and it holds for ever.
    missing.add(
        topic(topics.pointing(), 1)
            .configs(Map.of("message.timestamp.type", "LogAppendTime", "retention.ms", "-1")));
    missing.removeIf(topic -> existing.contains(topic.name()));
    create(missing);
    check(slices);
    return partitionCounts.getOrDefault(topics.progress(), partitions);
  }

  /** Every partition that the app reads. */
  List<TopicPartition> inputPartitions(int partitions) {
    List<TopicPartition> all = new ArrayList<>(List.of(new TopicPartition(topics.pointing(), 0)));
    for (int partition = 0; partition < partitions; partition++) {
      for (String topic : inputs) {
        all.add(new TopicPartition(topic, partition));
      }
    }
    return all;
  }

  private void check(String slices) {
    Map<String, Integer> inputCounts = new TreeMap<>(partitionCounts);
    inputCounts.keySet().retainAll(inputs);
    if (Set.copyOf(inputCounts.values()).size() > 1) {
      throw new IllegalStateException(
          "A board's triggers and progress must share a partition number, but the partition counts are "
              + inputCounts
              + "; make them equal.");
    }
    if (partitionCounts.getOrDefault(topics.pointing(), 1) != 1) {
      throw new IllegalStateException(
          "Pointings must keep their order, so "
              + topics.pointing()
              + " needs exactly one partition; create it anew.");
    }
    int slicePartitions = partitionCounts.getOrDefault(slices, settings.slicePartitions());
    if (slicePartitions != settings.slicePartitions()) {
      throw new IllegalStateException(
          "This app first ran with "
              + slicePartitions
              + " slice partitions, not "
              + settings.slicePartitions()
              + "; keep that number, or use a new application.id.");
    }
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

  private static <T> T get(KafkaFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    }
  }
}
