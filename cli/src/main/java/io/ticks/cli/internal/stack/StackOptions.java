package io.ticks.cli.internal.stack;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.cluster.AppOptions;
import io.ticks.cli.internal.cluster.ConnectorOptions;
import io.ticks.cli.internal.option.MetricsOptions;
import io.ticks.cli.internal.option.PrefixOption;
import io.ticks.cli.internal.option.Quantities;
import io.ticks.client.Cluster;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.metrics.MetricsServer;
import io.ticks.schemas.Topics;
import io.ticks.stack.BoardNetwork;
import io.ticks.stack.Ports;
import io.ticks.stack.StackPorts;
import io.ticks.stack.StackSettings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that run the local stack. */
public final class StackOptions implements StackSettings {
  @Mixin private AppOptions app;

  @Mixin private ConnectorOptions connector;
  @Mixin private PrefixOption prefix;
  @Mixin private MetricsOptions metrics;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Keep topics and schemas here. Default: ~/.local/share/ticks-kafka, or under $XDG_DATA_HOME; for demo, discard them on exit.")
  private @Nullable Path dataDirectory;

  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "Delete the oldest records to stay within about this much, 1GiB or more. Default: half"
              + " the free space, and at most 8GiB if temporary.")
  private @Nullable Long maxDiskBytes;

  @Option(
      names = "--log-file",
      paramLabel = "FILE",
      description =
          "The log of broker, worker and app. Default: ticks.log in --data-dir, or temporary.")
  private @Nullable Path logFile;

  @Option(names = "--kafka-port", paramLabel = "PORT", description = "Default: 9092.")
  private @Nullable Integer kafkaPort;

  @Option(names = "--registry-port", paramLabel = "PORT", description = "Default: 8081.")
  private @Nullable Integer registryPort;

  @Option(names = "--connect-port", paramLabel = "PORT", description = "Default: 8083.")
  private @Nullable Integer connectPort;

  @Option(names = "--dashboard-port", paramLabel = "PORT", description = "Default: 8080.")
  private @Nullable Integer dashboardPort;

  @Option(names = "--free-ports", description = "Use any free ports in place of those defaults.")
  private boolean freePorts;

  /** Keeps the data in the user's data directory, unless another was given. */
  void keepData() {
    if (dataDirectory == null) {
      // The XDG specification has a relative path ignored.
      Path shared = Path.of(System.getenv().getOrDefault("XDG_DATA_HOME", ""));
      String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
      dataDirectory =
          (shared.isAbsolute() ? shared : Path.of(home, ".local", "share")).resolve("ticks-kafka");
    }
  }

  public AppOptions app() {
    return app;
  }

  @Override
  public @Nullable Path dataDirectory() {
    return dataDirectory;
  }

  @Override
  public @Nullable Long maxDiskBytes() {
    return maxDiskBytes;
  }

  @Override
  public @Nullable Path logFile() {
    return logFile;
  }

  @Override
  public Topics topics() {
    return prefix.topics();
  }

  @Override
  public AppSettings appSettings(TelescopeArray array, Cluster cluster, Path stateDirectory) {
    return app.settings(array, cluster, stateDirectory);
  }

  @Override
  public Map<String, String> connectorSettings(AppSettings settings, Cluster cluster) {
    return connector.settings(
        settings.array(),
        cluster,
        settings.form(),
        app.compress(),
        app.triggerTypes(),
        BoardNetwork::bindAddress);
  }

  @Override
  public Optional<MetricsServer> startMetrics() {
    return metrics.start();
  }

  @Override
  public StackPorts claimPorts() {
    return new StackPorts(
        claim(kafkaPort, 9092, "Kafka", "--kafka-port"),
        claim(registryPort, 8081, "the registry", "--registry-port"),
        claim(connectPort, 8083, "Connect", "--connect-port"),
        claim(dashboardPort, 8080, "the dashboard", "--dashboard-port"));
  }

  private int claim(@Nullable Integer given, int usual, String service, String flag) {
    return Ports.claimTcp(given != null ? given : freePorts ? 0 : usual, service, flag);
  }

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return Quantities.bytes(text);
    }
  }
}
