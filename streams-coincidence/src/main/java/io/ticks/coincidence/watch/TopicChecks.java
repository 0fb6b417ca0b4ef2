package io.ticks.coincidence.watch;

import static io.ticks.coincidence.watch.Answers.get;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.schemas.Topics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks every setting of the topics that the app's promises rest on. */
final class TopicChecks {
  static final long PERIOD_MILLIS = 15_000;

  private static final Logger LOG = LoggerFactory.getLogger(TopicChecks.class);
  private static final int AMPLE_REPLICAS = 3;

  /** The app's largest records, and its producer's batches, are about half of this. */
  private static final long LEAST_MESSAGE_BYTES = 1_000_000;

  /** A {@code fatal} one destroys data or gives wrong results, so the app does not start. */
  private record Problem(boolean fatal, String message) {}

  private final Admin admin;
  private final AppSettings settings;
  private final Topics topics;

  private final String changelog;
  private final List<String> monitoring;
  private final List<String> names = new ArrayList<>();
  private Set<Problem> reported = Set.of();
  private boolean refused;

  TopicChecks(Admin admin, AppSettings settings) {
    this.admin = admin;
    this.settings = settings;
    topics = settings.topics();
    changelog = settings.changelogTopic();
    Topics results = settings.results();
    monitoring =
        List.of(topics.status(), results.incidents(), topics.rejected(), results.summaries());
    names.addAll(List.of(topics.intake(), topics.triggers(), topics.triggerBatches()));
    names.addAll(
        List.of(
            results.coincidences(),
            results.coincidenceBatches(),
            results.verdicts(),
            results.verdictBatches()));
    names.addAll(settings.steeringTopics());
    names.add(changelog);
    names.addAll(monitoring);
  }

  private List<String> existing() {
    return names.stream().filter(get(admin.listTopics().names())::contains).toList();
  }

  /** Those that exist, and that triggers go through on their way to a camera or an analyst. */
  List<String> essential() {
    return existing().stream()
        .filter(name -> !monitoring.contains(name) && !settings.steeringTopics().contains(name))
        .toList();
  }

  void refuseFatal() {
    List<String> fatal = find().stream().filter(Problem::fatal).map(Problem::message).toList();
    if (!fatal.isEmpty()) {
      throw new IllegalStateException(String.join(" ", fatal));
    }
  }

  /** Reports what was not so at the last call. */
  void reportNew(Alerts alerts, AppMetrics metrics) {
    List<Problem> problems = find();
    for (Problem problem : problems) {
      if (!reported.contains(problem)) {
        alerts.raise("topic_setting", problem.message());
      }
    }
    reported = new HashSet<>(problems);
    metrics.topicProblems = problems.size();
  }

  private List<Problem> find() {
    List<String> existing = existing();
    var descriptions = admin.describeTopics(existing).topicNameValues();
    var configs =
        admin
            .describeConfigs(
                existing.stream()
                    .map(n -> new ConfigResource(ConfigResource.Type.TOPIC, n))
                    .toList())
            .values();
    int brokers = get(admin.describeCluster().nodes()).size();
    List<Problem> problems = new ArrayList<>();
    Set<String> fewReplicas = new TreeSet<>();
    for (var entry : configs.entrySet()) {
      String name = entry.getKey().name();
      try {
        TopicDescription topic = get(Objects.requireNonNull(descriptions.get(name)));
        int replicas =
            topic.partitions().stream().mapToInt(p -> p.replicas().size()).min().orElse(0);
        if (replicas < Math.min(brokers, AMPLE_REPLICAS)) {
          fewReplicas.add(name + " (" + replicas + ")");
        }
        checkPartitions(name, topic.partitions().size(), problems);
        checkSettings(name, get(entry.getValue()), replicas, problems);
      } catch (UnknownTopicOrPartitionException justCreated) {
        // The next check sees it.
      } catch (AuthorizationException e) {
        if (!refused) {
          LOG.warn("Cannot check the settings of {}; allow the app DescribeConfigs on it", name);
        }
        refused = true;
      }
    }
    if (!fewReplicas.isEmpty()) {
      problems.add(
          new Problem(
              false,
              "These topics have fewer replicas than the cluster's %d brokers allow, so one broker's loss may stop the array: %s. Add replicas with kafka-reassign-partitions.sh, and put replication.factor in --command-config."
                  .formatted(brokers, String.join(", ", fewReplicas))));
    }
    problems.sort(Comparator.comparing(Problem::message));
    return problems;
  }

  private void checkPartitions(String name, int partitions, List<Problem> problems) {
    if (settings.steeringTopics().contains(name) && partitions != 1) {
      problems.add(
          new Problem(
              true,
              "Pointings and observations must keep their order, so "
                  + name
                  + " needs exactly one partition; create it anew."));
    }
  }

  private void checkSettings(String name, Config config, int replicas, List<Problem> problems) {
    TopicSettings topic = new TopicSettings(name, config, problems);
    boolean steering = settings.steeringTopics().contains(name);
    if (name.equals(changelog)) {
      topic.require("cleanup.policy", "compact", true, "the broker deletes the app's state");
    } else if (topic.value("cleanup.policy").contains("compact")) {
      boolean fatal = !steering && !monitoring.contains(name);
      topic.require(
          "cleanup.policy", "delete", fatal, "the broker keeps only each key's last record");
    }
    if (steering) {
      topic.require(
          "message.timestamp.type",
          "LogAppendTime",
          false,
          "a client's clock decides when a record takes effect");
      topic.require(
          "retention.ms", "-1", false, "a later run may lack the records that steered this one");
    } else if (name.equals(topics.intake())) {
      topic.require(
          "message.timestamp.type",
          "LogAppendTime",
          false,
          "a connector's host clock decides how long the app waits, and when it reads pointings");
    }
    if (replicas > 1) {
      topic.require(
          "unclean.leader.election.enable", "false", false, "committed records may be lost");
    }
    String bytes = topic.value("max.message.bytes");
    if (!bytes.isEmpty() && Long.parseLong(bytes) < LEAST_MESSAGE_BYTES) {
      topic.require("max.message.bytes", "1048588", false, "the broker may refuse records");
    }
  }

  private record TopicSettings(String name, Config config, List<Problem> problems) {
    String value(String key) {
      ConfigEntry entry = config.get(key);
      return entry == null || entry.value() == null ? "" : entry.value();
    }

    void require(String key, String wanted, boolean fatal, String harm) {
      if (!value(key).isEmpty() && !value(key).equals(wanted)) {
        problems.add(
            new Problem(
                fatal,
                "Topic %s has %s=%s, so %s. Set %s=%s on it with kafka-configs.sh."
                    .formatted(name, key, value(key), harm, key, wanted)));
      }
    }
  }
}
