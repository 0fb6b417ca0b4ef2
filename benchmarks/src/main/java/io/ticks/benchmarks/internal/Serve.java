package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Topics;
import io.ticks.stack.DataDirectory;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;

/** {@code ./ticks serve} as a user runs it. It is ready once it has been made. */
final class Serve implements AutoCloseable {
  private static final Duration START_PATIENCE = Duration.ofMinutes(3);

  final Cluster cluster;
  private final DataDirectory data = DataDirectory.temporary();
  final Process process;
  final double startSeconds;

  /** Until it said that it hears the boards, which earlier releases do only when they are ready. */
  double heardSeconds;

  Serve(Options options, TelescopeArray array, List<String> flags)
      throws IOException, InterruptedException {
    int kafkaPort = Ports.free();
    int registryPort = Ports.free();
    cluster =
        new Cluster(
            new Topics(Topics.DEFAULT_PREFIX),
            Map.of(
                Cluster.BOOTSTRAP_SERVERS,
                Ports.LOOPBACK + ":" + kafkaPort,
                Cluster.REGISTRY_URL,
                "http://" + Ports.LOOPBACK + ":" + registryPort));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "serve",
                "--free-ports",
                "--array",
                Load.arrayFile(array, options).toString(),
                "--kafka-port",
                Integer.toString(kafkaPort),
                "--registry-port",
                Integer.toString(registryPort),
                "--data-dir",
                data.path().toString(),
                "--max-disk",
                "8GiB",
                "--log-file",
                options.newFile("stack", ".log").toString()));
    arguments.addAll(flags);
    long startNanos = System.nanoTime();
    process =
        startReady(
            options,
            arguments,
            line -> {
              if (heardSeconds == 0 && line.matches("(Hearing|ready).*")) {
                heardSeconds = (System.nanoTime() - startNanos) / 1e9;
              }
            });
    startSeconds = (System.nanoTime() - startNanos) / 1e9;
  }

  /** Starts a {@code ticks} command, and waits for its line with {@code ready}. */
  static Process startReady(Options options, List<String> arguments)
      throws IOException, InterruptedException {
    return startReady(options, arguments, line -> {});
  }

  private static Process startReady(Options options, List<String> arguments, Consumer<String> lines)
      throws IOException, InterruptedException {
    Path output = options.newFile(arguments.get(0), ".out");
    long startNanos = System.nanoTime();
    Process process =
        options.ticks(arguments).redirectErrorStream(true).redirectOutput(output.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    while (true) {
      List<String> said = Files.readAllLines(output);
      said.forEach(lines);
      if (said.stream().anyMatch(line -> line.startsWith("ready"))) {
        return process;
      }
      if (process.waitFor(20, TimeUnit.MILLISECONDS)
          || System.nanoTime() - startNanos > START_PATIENCE.toNanos()) {
        stop(process);
        throw new IllegalStateException(arguments.get(0) + " did not start; see " + output);
      }
    }
  }

  /** How many triggers the incidents of each kind concern. */
  Map<String, Long> incidents() throws InterruptedException {
    Map<String, Long> byKind = new TreeMap<>();
    try (TopicReader reader =
        TopicReader.open(
            cluster, Map.of(cluster.topics().incidents(), Incident.class), true, warning -> {})) {
      do {
        reader.poll(Duration.ofMillis(100)).stream()
            .map(Incident.class::cast)
            .forEach(i -> byKind.merge(i.getKind().toString(), i.getTriggers(), Long::sum));
      } while (reader.isBehind());
    }
    return byKind;
  }

  /** How many bytes each topic has been given, by the broker's own count. */
  Map<String, Long> bytesWritten() throws IOException, JMException {
    Map<String, Long> bytes = new TreeMap<>();
    try (JMXConnector connection = HeapProbe.connect(process.toHandle())) {
      MBeanServerConnection server = connection.getMBeanServerConnection();
      ObjectName meters =
          new ObjectName("kafka.server:type=BrokerTopicMetrics,name=BytesInPerSec,topic=*");
      for (ObjectName meter : server.queryNames(meters, null)) {
        bytes.put(meter.getKeyProperty("topic"), (Long) server.getAttribute(meter, "Count"));
      }
    }
    return bytes;
  }

  @Override
  public void close() throws IOException {
    // A clean stop would first archive all that nobody will read.
    process.destroyForcibly().onExit().join();
    data.close();
  }

  static void stop(Process process) {
    process.destroy();
    process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join().destroyForcibly();
  }
}
