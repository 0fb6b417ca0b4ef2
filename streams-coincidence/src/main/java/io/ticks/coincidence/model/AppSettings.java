package io.ticks.coincidence.model;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.errors.DefaultProductionExceptionHandler;
import org.apache.kafka.streams.errors.LogAndFailProcessingExceptionHandler;

/**
 * All that the coincidence app is told.
 *
 * @param partitions the partitions of each topic that the app has to create
 * @param threads how many share the search
 * @param properties Kafka Streams, client and registry settings, which override the defaults
 */
public record AppSettings(
    TelescopeArray array,
    Rule rule,
    Policy policy,
    Topics topics,
    RecordForm form,
    int partitions,
    int threads,
    Map<String, String> properties) {

  /** The property that gives the results a prefix of their own. */
  public static final String RESULTS_PREFIX = "ticks.results.prefix";

  /** The name of the app's store, and so of its changelog. */
  public static final String STORE = "snapshot";

  /** With any other value the app would skip input or results, or fail later for no clear cause. */
  private static final Map<String, String> FIXED =
      Map.of(
          "processing.guarantee", "exactly_once_v2",
          "group.protocol", "classic",
          "processing.exception.handler", LogAndFailProcessingExceptionHandler.class.getName(),
          "production.exception.handler", DefaultProductionExceptionHandler.class.getName(),
          "default.production.exception.handler",
              DefaultProductionExceptionHandler.class.getName());

  private static final String STALL_TIMEOUT = "ticks.stall.timeout.ms";

  public AppSettings {
    if (partitions < 1 || threads < 1) {
      throw new IllegalArgumentException(
          "a topic needs at least one partition, and the search a thread");
    }
    for (Map.Entry<String, String> fixed : FIXED.entrySet()) {
      String value = properties.getOrDefault(fixed.getKey(), fixed.getValue());
      if (!value.strip().equalsIgnoreCase(fixed.getValue())) {
        throw new ConfigException(
            fixed.getKey()
                + " is "
                + value
                + ", but the app gives each result exactly once only with "
                + fixed.getValue()
                + "; leave the setting out");
      }
    }
    if (!properties.getOrDefault(STALL_TIMEOUT, "1000").strip().matches("[1-9]\\d{3,8}")) {
      throw new ConfigException(
          STALL_TIMEOUT + " is " + properties.get(STALL_TIMEOUT) + "; give 1000 to 999999999");
    }
    properties = Map.copyOf(properties);
  }

  /** The topics that it publishes to. They are the input's unless it runs beside another app. */
  public Topics results() {
    return new Topics(properties.getOrDefault(RESULTS_PREFIX, topics.prefix()));
  }

  /**
   * The topics whose records steer the app. Each has one partition, and counts from its records'
   * timestamps.
   */
  public List<String> steeringTopics() {
    return Stream.of(
            topics.pointing(), topics.observations(), topics.appStarts(), results().appStarts())
        .distinct()
        .toList();
  }

  public EngineSetup engine() {
    return new EngineSetup(array, rule, policy, threads);
  }

  /** Whether coincidences are published in batches. */
  public boolean batches() {
    return form != RecordForm.SINGLE;
  }

  /** Whether the app decides when to commit, which it does unless the user has. */
  public boolean pacesCommits() {
    return !properties.containsKey("commit.interval.ms");
  }

  public String changelogTopic() {
    return applicationId() + "-" + STORE + "-changelog";
  }

  /** Where releases before 0.3.0 kept their state. It is there until that has been converted. */
  public String oldChangelogTopic() {
    return applicationId() + "-engine-changelog";
  }

  /** The name of its consumer group, with which its internal topics begin. */
  public String applicationId() {
    return properties.getOrDefault("application.id", results().prefix() + "-coincidence");
  }

  /** For how long input may flow with nothing decided before the app says so. */
  public long stallTimeoutMillis() {
    return Long.parseLong(properties.getOrDefault(STALL_TIMEOUT, "20000").strip());
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "AppSettings[" + topics.prefix() + ", " + rule + ", " + policy + "]";
  }
}
