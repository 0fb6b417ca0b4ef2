package io.ticks.stack;

import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.clients.admin.AlterConfigOp.OpType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.image.loader.MetadataLoader;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * A controller and a broker in one JVM, where the broker starts only once the controller has given
 * up on its killed predecessor.
 *
 * <p>{@link KafkaRaftServer} starts both at once. The broker then ends transactions as if it still
 * led its partitions, loses them to the controller's timeout, and in Kafka 4.4.0 drops the markers
 * for partitions without a leader. Readers hang, or see aborted records as committed.
 */
public final class KafkaNode implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final int id;
  private final ControllerServer controller;
  private final BrokerServer broker;

  KafkaNode(KafkaConfig config) {
    var stored =
        KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaNode.class), "");
    QuorumConfig quorum = config.quorumConfig();
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(QuorumConfig.parseVoterConnections(quorum.voters())),
            QuorumConfig.parseBootstrapServers(quorum.bootstrapServers()),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    id = config.nodeId();
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  /** Runs a node with the settings in the file {@code args[0]}, until the JVM ends. */
  public static void main(String[] args) throws IOException, InterruptedException {
    KafkaNode node = new KafkaNode(KafkaConfig.apply(Utils.loadProps(args[0]), false));
    Runtime.getRuntime().addShutdownHook(new Thread(node::close, "kafka-shutdown"));
    node.start();
    node.broker.awaitShutdown();
  }

  void start() throws InterruptedException {
    controller.startup();
    KRaftMetadataCache known = controller.metadataCache();
    Polling.until(
        "the session of Kafka's former broker to expire",
        PATIENCE,
        () -> !known.currentImage().isEmpty() && !known.hasAliveBroker(id));
    // The broker deletes what has expired as soon as it runs.
    keepForEver();
    broker.startup();
  }

  /** Lifts the age limit of each topic that has one, and waits until that is in force. */
  void keepForEver() throws InterruptedException {
    Polling.until("Kafka to lift its topics' age limits", PATIENCE, this::liftAgeLimits);
  }

  /** Returns whether there was none. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next look shows the outcome.
  private boolean liftAgeLimits() {
    Map<ConfigResource, Map<String, Map.Entry<OpType, String>>> changes = new HashMap<>();
    controller
        .metadataCache()
        .currentImage()
        .configs()
        .resourceData()
        .forEach(
            (resource, config) -> {
              if (!config.data().getOrDefault(RETENTION_MS_CONFIG, "-1").equals("-1")) {
                changes.put(resource, Map.of(RETENTION_MS_CONFIG, Map.entry(OpType.SET, "-1")));
              }
            });
    if (!changes.isEmpty()) {
      var context =
          new ControllerRequestContext(
              new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
      controller.controller().incrementalAlterConfigs(context, changes, false, false);
    }
    return changes.isEmpty();
  }

  /** What hands the controller's changes to the broker, once it has started. */
  MetadataLoader metadata() {
    return broker.sharedServer().loader();
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
  }
}
