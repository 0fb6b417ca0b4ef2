package io.ticks.cli.internal.option;

import io.ticks.client.Cluster;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where Kafka and the registry are, and how to log in to them. */
public final class ClusterOptions {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Kafka's brokers. Default: localhost:9092.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--registry-url",
      paramLabel = "URL",
      description = "The schema registry. Default: http://localhost:8081.")
  private @Nullable String registryUrl;

  @Option(
      names = "--command-config",
      paramLabel = "FILE",
      description =
          "A properties file of Kafka client and registry settings, such as SASL and TLS.")
  private @Nullable Path commandConfig;

  @Mixin private PrefixOption prefix = new PrefixOption();

  /** The cluster. A flag overrides the properties file, which overrides the defaults. */
  public Cluster cluster() {
    Map<String, String> properties = new HashMap<>();
    properties.put(Cluster.BOOTSTRAP_SERVERS, "localhost:9092");
    properties.put(Cluster.REGISTRY_URL, "http://localhost:8081");
    if (commandConfig != null) {
      properties.putAll(PropertiesFile.read(commandConfig));
    }
    if (bootstrapServers != null) {
      properties.put(Cluster.BOOTSTRAP_SERVERS, bootstrapServers);
    }
    if (registryUrl != null) {
      properties.put(
          Cluster.REGISTRY_URL,
          registryUrl.contains("://") ? registryUrl : "http://" + registryUrl);
    }
    return new Cluster(prefix.topics(), properties);
  }
}
