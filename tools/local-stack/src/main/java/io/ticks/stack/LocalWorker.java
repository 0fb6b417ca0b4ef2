package io.ticks.stack;

import static java.util.Map.entry;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.connect.cli.ConnectDistributed;
import org.apache.kafka.connect.runtime.Connect;

/** Kafka's own distributed Connect worker, in this JVM. It is the only one of its cluster. */
public final class LocalWorker implements AutoCloseable {
  private static final String CONFIGS = "connect-configs";
  private static final String STATUS = "connect-status";
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          entry("key.converter", "org.apache.kafka.connect.storage.StringConverter"),
          entry("value.converter", "org.apache.kafka.connect.json.JsonConverter"),
          entry("config.storage.topic", CONFIGS),
          entry("offset.storage.topic", "connect-offsets"),
          entry("status.storage.topic", STATUS),
          entry("config.storage.replication.factor", "1"),
          entry("offset.storage.replication.factor", "1"),
          entry("status.storage.replication.factor", "1"),
          entry("offset.storage.partitions", "1"),
          entry("status.storage.partitions", "1"),
          // Scanning every jar for plugins takes seconds.
          entry("plugin.discovery", "service_load"),
          // The gap after a crash is reckoned from the last flushed offset.
          entry("offset.flush.interval.ms", "1000"),
          entry("scheduled.rebalance.max.delay.ms", "0"),
          // Topic tracking costs a map look-up for every record.
          entry("topic.tracking.enable", "false"));

  private final Connect<?> connect;
  private final int port;

  private LocalWorker(Connect<?> connect, int port) {
    this.connect = connect;
    this.port = port;
  }

  /**
   * Starts it with its REST API on a loopback port, and waits until that answers.
   *
   * @param extra worker settings that override ours
   */
  public static LocalWorker start(String bootstrapServers, int port, Map<String, String> extra)
      throws InterruptedException {
    LocalWorker worker =
        new LocalWorker(
            new ConnectDistributed().startConnect(settings(bootstrapServers, port, extra)), port);
    try {
      worker.rest().awaitHealthy(() -> {});
    } catch (RuntimeException | InterruptedException e) {
      worker.close();
      throw e;
    }
    return worker;
  }

  /**
   * Makes the next worker start with no connector, but with their offsets. An earlier run's would
   * start by itself, and publish under an array file and a registry that may no longer hold.
   */
  static void forgetConnectors(String bootstrapServers) throws InterruptedException {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers))) {
      // The broker hears of a deletion only after it was confirmed.
      Polling.until("Connect's former topics to go", PATIENCE, () -> deleteRemaining(admin));
    }
  }

  /** Returns whether none was left. */
  private static boolean deleteRemaining(Admin admin) throws InterruptedException {
    try {
      List<String> left =
          Stream.of(CONFIGS, STATUS).filter(admin.listTopics().names().get()::contains).toList();
      admin.deleteTopics(left).all().get();
      return left.isEmpty();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return false;
      }
      throw new FailureException("cannot reset Connect: " + ErrorText.describe(e), e);
    }
  }

  static Map<String, String> settings(
      String bootstrapServers, int port, Map<String, String> extra) {
    Map<String, String> settings = new HashMap<>(DEFAULTS);
    settings.put("bootstrap.servers", bootstrapServers);
    settings.put("listeners", url(port));
    // Connectors and offsets live in the topics. A new group has no killed member to wait for.
    settings.put("group.id", "connect-" + UUID.randomUUID());
    settings.putAll(extra);
    return settings;
  }

  static String url(int port) {
    return "http://" + Ports.LOOPBACK + ":" + port;
  }

  public ConnectRest rest() {
    return new ConnectRest(url(port));
  }

  @Override
  public void close() {
    connect.stop();
    connect.awaitStop();
  }
}
