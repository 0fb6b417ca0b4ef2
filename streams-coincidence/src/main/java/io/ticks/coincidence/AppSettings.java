package io.ticks.coincidence;

import static org.apache.kafka.streams.StreamsConfig.EXACTLY_ONCE_V2;
import static org.apache.kafka.streams.StreamsConfig.PROCESSING_GUARANTEE_CONFIG;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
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
    properties = Map.copyOf(properties);
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "AppSettings[" + topics.prefix() + ", " + rule + ", " + policy + "]";
  }
}
