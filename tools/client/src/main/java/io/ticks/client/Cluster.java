package io.ticks.client;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * A Kafka cluster with its registry, and our topics on it.
 *
 * @param properties client and registry settings, which always say where both are
 */
public record Cluster(Topics topics, Map<String, String> properties) {
  public static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
  public static final String REGISTRY_URL = "schema.registry.url";

  private static final int REACH_MILLIS = 10_000;

  public Cluster {
    properties = Map.copyOf(properties);
  }

  public String bootstrapServers() {
    return properties.getOrDefault(BOOTSTRAP_SERVERS, "");
  }

  public String registryUrl() {
    return properties.getOrDefault(REGISTRY_URL, "");
  }

  /** A copy of the properties, to add to and hand to a Kafka client or serde. */
  public Map<String, Object> clientConfig() {
    return new HashMap<>(properties);
  }

  /** Fails with a remedy unless Kafka answers within 10 s, where a client would wait in silence. */
  public void requireReachable() throws InterruptedException {
    Admin admin;
    try {
      admin = Admin.create(clientConfig());
    } catch (KafkaException e) {
      throw new InputException(
          ErrorText.describe(e) + "; check --bootstrap-server and --command-config.", e);
    }
    try {
      admin.describeCluster(new DescribeClusterOptions().timeoutMs(REACH_MILLIS)).nodes().get();
    } catch (ExecutionException e) {
      String problem =
          e.getCause() instanceof TimeoutException
              ? " does not answer; start it with 'ticks serve', or give --bootstrap-server."
              : " refused: " + ErrorText.describe(e) + "; check --command-config.";
      throw new FailureException("Kafka at " + bootstrapServers() + problem, e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "Cluster[" + bootstrapServers() + ", " + topics.prefix() + "]";
  }
}
