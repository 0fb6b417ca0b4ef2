package io.ticks.stack;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.metrics.MetricsServer;
import io.ticks.schemas.Topics;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a local stack asks of the program that starts it. It asks everything before anything slow
 * starts, so any method may refuse with an {@link InputException}.
 */
public interface StackSettings {
  /** Where topics and schemas outlast the stack, or null for a temporary directory. */
  @Nullable Path dataDirectory();

  /** How much the broker may store, or null to choose by the free space. */
  @Nullable Long maxDiskBytes();

  /** The log of all parts, or null for one in the data directory. */
  @Nullable Path logFile();

  Topics topics();

  /** The ports, once each has been found free. */
  StackPorts claimPorts();

  AppSettings appSettings(TelescopeArray array, Cluster cluster, Path stateDirectory);

  Map<String, String> connectorSettings(AppSettings app, Cluster cluster);

  /** The metrics server, if one is wanted. The stack closes it. */
  Optional<MetricsServer> startMetrics();
}
