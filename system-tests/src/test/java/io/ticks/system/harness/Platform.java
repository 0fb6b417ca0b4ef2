package io.ticks.system.harness;

import io.ticks.client.Cluster;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.DataDirectory;
import io.ticks.stack.LocalBroker;
import io.ticks.stack.LocalWorker;
import io.ticks.stack.Ports;
import io.ticks.stack.StackLog;
import io.ticks.stack.registry.EmbeddedRegistry;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The broker, registry and worker that all tests in this JVM share. Each test has topics of its own
 * on it, through a {@link Site}. A test that stops one of the three starts its own.
 */
public final class Platform {
  private static Platform shared;

  // Its data lasts for as long as this is reachable, and goes with the JVM.
  private final DataDirectory data = DataDirectory.temporary();
  private final LocalBroker broker =
      LocalBroker.start(data.path().resolve("kafka"), Ports.free(), Map.of());
  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0, null);
  private LocalWorker worker;

  private Platform() throws IOException {}

  public static synchronized Platform shared() throws IOException {
    if (shared == null) {
      StackLog.writeTo(Checkout.log("platform"));
      shared = new Platform();
    }
    return shared;
  }

  public String bootstrapServers() {
    return broker.bootstrapServers();
  }

  /** Where the broker and the registry are, as client properties. */
  public Map<String, String> properties() {
    return properties(broker.bootstrapServers(), registry.url());
  }

  public static Map<String, String> properties(String bootstrapServers, String registryUrl) {
    return Map.of(Cluster.BOOTSTRAP_SERVERS, bootstrapServers, Cluster.REGISTRY_URL, registryUrl);
  }

  /** Worker settings that undo the local worker's tuning, for so many brokers. */
  public static Map<String, String> connectDefaults(int brokers) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "offset.flush.interval.ms",
                "60000",
                "scheduled.rebalance.max.delay.ms",
                "300000",
                "offset.storage.partitions",
                "25",
                "status.storage.partitions",
                "5",
                "topic.tracking.enable",
                "true"));
    for (String store : List.of("config", "offset", "status")) {
      settings.put(store + ".storage.replication.factor", String.valueOf(brokers));
    }
    return settings;
  }

  public String registryUrl() {
    return registry.url();
  }

  /** The shared worker, which starts when it is first asked for. */
  public synchronized ConnectRest worker() throws InterruptedException {
    if (worker == null) {
      worker = LocalWorker.start(broker.bootstrapServers(), Ports.free(), Map.of());
    }
    return worker.rest();
  }
}
