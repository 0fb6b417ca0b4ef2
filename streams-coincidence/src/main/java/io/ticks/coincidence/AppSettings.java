package io.ticks.coincidence;

import static org.apache.kafka.streams.StreamsConfig.EXACTLY_ONCE_V2;
import static org.apache.kafka.streams.StreamsConfig.PROCESSING_GUARANTEE_CONFIG;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;

/**
 * All that the coincidence app is told.
 *
 * @param batches whether coincidences are published in batches; triggers are read in both forms
 * @param partitions the partitions of each topic that the app has to create
 * @param slicePartitions how many ways the search is shared out; fixed when the app first runs
 * @param properties Kafka Streams, client and registry settings, which override the defaults
 */
public record AppSettings(
    TelescopeArray array,
    Rule rule,
    Policy policy,
    Topics topics,
    boolean batches,
    int partitions,
    int slicePartitions,
    Map<String, String> properties) {

  /** The property that gives the results a prefix of their own. */
  public static final String RESULTS_PREFIX = "ticks.results.prefix";

  private static final String STALL_TIMEOUT = "ticks.stall.timeout.ms";

  public AppSettings {
    if (partitions < 1 || slicePartitions < 1) {
      throw new IllegalArgumentException("a topic needs at least one partition");
    }
    String guarantee = properties.getOrDefault(PROCESSING_GUARANTEE_CONFIG, EXACTLY_ONCE_V2);
    if (!guarantee.strip().equals(EXACTLY_ONCE_V2)) {
      throw new ConfigException(
          "processing.guarantee is "
              + guarantee
              + ", but the app's state survives a crash only with "
              + EXACTLY_ONCE_V2
              + "; leave the setting out");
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
  List<String> steeringTopics() {
    return steering(topics);
  }

  static List<String> steering(Topics topics) {
    return List.of(topics.pointing(), topics.observations());
  }

  /** The name of its consumer group, with which its internal topics begin. */
  public String applicationId() {
    return properties.getOrDefault("application.id", results().prefix() + "-coincidence");
  }

  /** For how long input may flow with nothing decided before the app says so. */
  long stallTimeoutMillis() {
    return Long.parseLong(properties.getOrDefault(STALL_TIMEOUT, "20000").strip());
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "AppSettings[" + topics.prefix() + ", " + rule + ", " + policy + "]";
  }
}
