package io.ticks.system.harness;

import io.ticks.stack.DataDirectory;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.stack.Teardown;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * Three stock Kafka nodes on loopback, each a broker and a controller in a JVM of its own. A write
 * needs two replicas. Kafka's own topics have three, and any other has one unless it asks for more.
 */
public final class BrokerCluster implements AutoCloseable {
  public static final List<Integer> IDS = List.of(1, 2, 3);

  /** Settings with which the nodes notice a dead one in seconds. Kafka's own take about ten. */
  public static final Map<String, String> PROMPT_FAILOVER =
      Map.of(
          "broker.heartbeat.interval.ms", "500",
          "broker.session.timeout.ms", "4000",
          "group.initial.rebalance.delay.ms", "0");

  private static final String CONTROLLER = "CONTROLLER";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final Map<String, String> SETTINGS =
      Map.ofEntries(
          Map.entry("process.roles", "broker,controller"),
          Map.entry("controller.listener.names", CONTROLLER),
          Map.entry("auto.create.topics.enable", "false"),
          Map.entry("min.insync.replicas", "2"),
          // Few partitions and threads, since all three share one machine.
          Map.entry("offsets.topic.num.partitions", "3"),
          Map.entry("transaction.state.log.num.partitions", "3"),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "2"),
          Map.entry("background.threads", "2"),
          Map.entry("group.coordinator.threads", "1"),
          Map.entry("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20)));

  private final Teardown parts = new Teardown();
  private final Path directory = parts.add(DataDirectory.temporary()).path();
  private final Map<Integer, Integer> ports = new HashMap<>();
  private final Map<Integer, PartProcess> nodes = new HashMap<>();
  private final Admin admin;

  /** Starts the nodes with these further settings, and does not wait for them. */
  public BrokerCluster(Map<String, String> extra) throws Exception {
    Map<Integer, Integer> controllerPorts = new HashMap<>();
    List<String> voters = new ArrayList<>();
    for (int id : IDS) {
      ports.put(id, Ports.free());
      controllerPorts.put(id, Ports.free());
      voters.add(id + "@" + address(controllerPorts.get(id)));
    }
    String clusterId = Uuid.randomUuid().toString();
    for (int id : IDS) {
      String logs = directory.resolve("node-" + id).toString();
      String listener = "PLAINTEXT://" + address(ports.get(id));
      Properties settings = new Properties();
      settings.putAll(SETTINGS);
      settings.put("node.id", String.valueOf(id));
      settings.put("log.dirs", logs);
      settings.put(
          "listeners", listener + "," + CONTROLLER + "://" + address(controllerPorts.get(id)));
      settings.put("advertised.listeners", listener);
      settings.put("controller.quorum.voters", String.join(",", voters));
      settings.putAll(extra);
      try (OutputStream out = Files.newOutputStream(settingsFile(id))) {
        settings.store(out, null);
      }
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(id)
          .setClusterId(clusterId)
          .setControllerListenerName(CONTROLLER)
          .setMetadataLogDirectory(logs)
          .addDirectory(logs)
          .run();
      start(id);
    }
    admin =
        parts.add(
            Admin.create(
                Map.of(
                    "bootstrap.servers",
                    bootstrapServers(),
                    "request.timeout.ms",
                    3000,
                    "default.api.timeout.ms",
                    5000)));
  }

  public String bootstrapServers() {
    return IDS.stream().map(id -> address(ports.get(id))).collect(Collectors.joining(","));
  }

  /** Client properties that reach it and this registry, and ask for three replicas. */
  public Map<String, String> properties(String registryUrl) {
    Map<String, String> properties =
        new HashMap<>(Platform.properties(bootstrapServers(), registryUrl));
    properties.put("replication.factor", "3");
    return properties;
  }

  /** Worker settings that are Connect's defaults, which give its own topics three replicas. */
  public static Map<String, String> workerSettings() {
    return Platform.connectDefaults(IDS.size());
  }

  /** Sends SIGKILL to a node, and waits until it has gone. */
  public void kill(int id) {
    nodes.remove(id).kill();
  }

  /** Starts a node that was killed, on its old data and ports, and does not wait for it. */
  public void start(int id) throws IOException {
    List<String> args = List.of(settingsFile(id).toString());
    nodes.put(
        id,
        parts.add(
            PartProcess.start(
                Checkout.log("node-" + id), Site.SHORT_LIVED_JVM, "kafka.Kafka", args)));
  }

  /** Waits until all three are up and every replica is in sync, so that any one may be killed. */
  public void awaitInSync() {
    Eventually.await("three brokers in sync")
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(250))
        .ignoreException(ExecutionException.class)
        .until(
            () ->
                // Until a killed broker is missed, the others still call it alive and in sync.
                admin.describeLogDirs(IDS).allDescriptions().get().size() == IDS.size()
                    && admin.describeCluster().nodes().get().size() == IDS.size()
                    && topics().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(
                            partition -> partition.isr().size() == partition.replicas().size()));
  }

  /** Every topic, Kafka's own included. */
  public Collection<TopicDescription> topics() throws ExecutionException, InterruptedException {
    var names = admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
    return admin.describeTopics(names).allTopicNames().get().values();
  }

  /** Takes one replica from a topic that has one partition, so that it outlives any one node. */
  public void keepOnTwoBrokers(String topic) throws ExecutionException, InterruptedException {
    var two = Optional.of(new NewPartitionReassignment(IDS.subList(0, 2)));
    admin.alterPartitionReassignments(Map.of(new TopicPartition(topic, 0), two)).all().get();
  }

  private Path settingsFile(int id) {
    return directory.resolve("node-" + id + ".properties");
  }

  private static String address(int port) {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    parts.close();
  }
}
