package io.ticks.stack;

import static java.util.Map.entry;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.stack.repair.PowerCutRepair;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.metadata.storage.Formatter;

/** Kafka's own broker and KRaft controller, as one node in this JVM. */
public final class LocalBroker implements AutoCloseable {
  static final int NODE_ID = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> ONE_SMALL_NODE =
      Map.ofEntries(
          entry("process.roles", "broker,controller"),
          entry("node.id", String.valueOf(NODE_ID)),
          entry("controller.listener.names", CONTROLLER),
          entry("auto.create.topics.enable", "false"),
          entry("offsets.topic.replication.factor", "1"),
          entry("offsets.topic.num.partitions", "1"),
          entry("transaction.state.log.replication.factor", "1"),
          entry("transaction.state.log.min.isr", "1"),
          entry("transaction.state.log.num.partitions", "1"),
          entry("share.coordinator.state.topic.replication.factor", "1"),
          entry("share.coordinator.state.topic.min.isr", "1"),
          entry("num.network.threads", "2"),
          entry("num.io.threads", "2"),
          entry("background.threads", "2"),
          entry("group.coordinator.threads", "1"),
          // The default takes 128 MiB of heap, for far more keys than we have.
          entry("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20)),
          // Let the kernel size the buffers: 100 KiB costs many system calls a batch.
          entry("socket.send.buffer.bytes", "-1"),
          entry("socket.receive.buffer.bytes", "-1"));

  // The defaults wait for other nodes and members, of which there are none.
  private static final Map<String, String> PROMPT =
      Map.ofEntries(
          entry("controller.quorum.append.linger.ms", "0"),
          entry("controller.quorum.election.timeout.ms", "200"),
          entry("broker.heartbeat.interval.ms", "500"),
          // After a kill, a broker cannot register until its old session has expired.
          entry("broker.session.timeout.ms", "4000"),
          entry("group.initial.rebalance.delay.ms", "0"),
          entry("group.streams.initial.rebalance.delay.ms", "0"),
          entry("group.min.session.timeout.ms", "1000"),
          entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"));

  private static final String LONGEST = String.valueOf(Integer.MAX_VALUE);

  // A data folder may lie unused for years.
  private static final Map<String, String> NO_EXPIRY =
      Map.ofEntries(
          entry("log.retention.ms", "-1"),
          entry("offsets.retention.minutes", LONGEST),
          // These can be 25 days at most. The second puts off the first look for so long.
          entry("transactional.id.expiration.ms", LONGEST),
          entry("transaction.remove.expired.transaction.cleanup.interval.ms", LONGEST));

  // There is no replica, so the disk is all that outlasts a power cut.
  private static final Map<String, String> REPAIRABLE =
      Map.ofEntries(
          entry("log.flush.interval.ms", "4000"),
          entry("log.flush.scheduler.interval.ms", "1000"),
          // A repair goes back to earlier offsets and state, which compaction would have removed.
          entry(
              "log.cleaner.min.compaction.lag.ms",
              String.valueOf(PowerCutRepair.REACH.plusSeconds(30).toMillis())),
          // Each start reads all that has not been compacted.
          entry("transaction.state.log.segment.bytes", String.valueOf(4 << 20)),
          entry("offsets.topic.segment.bytes", String.valueOf(4 << 20)));

  // At full rate a minute fills gigabytes, so retention has to act within seconds.
  private static final Map<String, String> BOUNDED_DISK =
      Map.ofEntries(
          entry("log.retention.bytes", String.valueOf(1L << 30)),
          entry("log.segment.bytes", String.valueOf(64 << 20)),
          entry("log.initial.task.delay.ms", "2000"),
          entry("log.retention.check.interval.ms", "2000"),
          entry("log.segment.delete.delay.ms", "2000"),
          entry("log.cleaner.backoff.ms", "2000"));

  private final KafkaNode node;
  private final int port;

  private LocalBroker(KafkaNode node, int port) {
    this.node = node;
    this.port = port;
  }

  /**
   * Starts it on a loopback port, with the topics that {@code directory} holds, if any.
   *
   * @param extra broker settings that override ours. In {@code listeners} leave out the controller.
   */
  public static LocalBroker start(Path directory, int port, Map<String, String> extra) {
    KafkaConfig config = KafkaConfig.apply(prepare(directory, port, extra), false);
    KafkaNode node = new KafkaNode(config);
    try {
      node.start();
    } catch (InterruptedException e) {
      node.close();
      throw new InterruptException(e);
    } catch (RuntimeException e) {
      node.close();
      throw new FailureException("Kafka did not start: " + ErrorText.describe(e), e);
    }
    return new LocalBroker(node, port);
  }

  /** Formats the directory if it is new, and gives the settings for a broker on it. */
  static Map<String, String> prepare(Path directory, int port, Map<String, String> extra) {
    String logs = directory.toAbsolutePath().toString();
    if (!Files.exists(directory.resolve("meta.properties"))) {
      format(logs);
    }
    Map<String, String> settings = new HashMap<>(ONE_SMALL_NODE);
    settings.putAll(PROMPT);
    settings.putAll(NO_EXPIRY);
    settings.putAll(REPAIRABLE);
    settings.putAll(BOUNDED_DISK);
    settings.put("log.dirs", logs);
    settings.put("listeners", "PLAINTEXT://" + Ports.LOOPBACK + ":" + port);
    settings.putAll(extra);
    String controller = Ports.LOOPBACK + ":" + Ports.free();
    settings.putIfAbsent("advertised.listeners", settings.get("listeners"));
    settings.merge("listeners", "," + CONTROLLER + "://" + controller, String::concat);
    settings.put("controller.quorum.voters", NODE_ID + "@" + controller);
    return settings;
  }

  private static void format(String logs) {
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(NODE_ID)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName(CONTROLLER)
          .setMetadataLogDirectory(logs)
          .addDirectory(logs)
          .run();
    } catch (Exception e) {
      throw new FailureException("cannot prepare " + logs + ": " + ErrorText.describe(e), e);
    }
  }

  /** Lifts every topic's age limit, as its start did. */
  void keepForEver() throws InterruptedException {
    node.keepForEver();
  }

  public String bootstrapServers() {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    node.close();
  }
}
