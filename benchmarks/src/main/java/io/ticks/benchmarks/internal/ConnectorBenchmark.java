package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The connector into Kafka, against sources that do nothing and a forwarder written in C. */
final class ConnectorBenchmark {
  private static final int BOARDS = 8;

  private ConnectorBenchmark() {}

  static List<Row> run(Options options, Baselines baselines) throws Exception {
    double raw = baselines.raw();
    double readyMade = baselines.readyMade();
    try (Lab lab = new Lab(options)) {
      FloodTrials.Result batches = batches(lab, Math.max(raw, 1e6));
      double records = records(lab, 0.7 * readyMade);
      FloodTrials.Result peer = forwarder(lab, options, Math.max(raw, 1e6));
      return List.of(
          Row.ratioAtLeast(
              "Connector, batches",
              batches.rate(),
              raw,
              1,
              "against forwarding datagrams undecoded; the highest rates with no loss or backlog"),
          Row.ratioAtLeast(
              "Connector, a record per trigger",
              records,
              readyMade,
              0.6,
              "against a task that emits ready-made bytes, with no sender running"),
          Row.comparison(
              "Connector against C: rate",
              batches.rate(),
              peer.rate(),
              "triggers/s",
              "batches, against recvmmsg and librdkafka sending datagrams undecoded"),
          Row.comparison(
              "Connector against C: CPU",
              batches.cpuNanos(),
              peer.cpuNanos(),
              "ns/trigger",
              "the whole worker against the whole forwarder, at 2 M triggers/s"));
    }
  }

  private static FloodTrials.Result batches(Lab lab, double firstRate) throws Exception {
    TelescopeArray array = Load.array(BOARDS);
    Cluster cluster = lab.deploy("batches", array, true);
    try (PublishedCount published = new PublishedCount(cluster)) {
      return FloodTrials.withCpu(
          array,
          firstRate,
          () -> published.upTo(lab.records(cluster.topics().intake())),
          lab.worker.handle());
    } finally {
      lab.rest.stop("batches");
    }
  }

  private static double records(Lab lab, double firstRate) throws Exception {
    TelescopeArray array = Load.array(BOARDS);
    Cluster cluster = lab.deploy("records", array, false);
    try {
      return FloodTrials.highest(array, firstRate, () -> lab.records(cluster.topics().triggers()));
    } finally {
      lab.rest.stop("records");
    }
  }

  private static FloodTrials.Result forwarder(Lab lab, Options options, double firstRate)
      throws Exception {
    TelescopeArray array = Load.array(BOARDS);
    Cluster cluster = lab.topics("forwarded", array);
    String topic = cluster.topics().triggers();
    List<String> command =
        new ArrayList<>(List.of(compile(options).toString(), cluster.bootstrapServers(), topic));
    array.telescopes().forEach(telescope -> command.add(Integer.toString(telescope.port())));
    Process forwarder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(options.newFile("forwarder", ".log").toFile())
            .start();
    try {
      return FloodTrials.withCpu(
          array,
          firstRate,
          () -> lab.records(topic) * BunchFlood.TRIGGERS_PER_BUNCH,
          forwarder.toHandle());
    } finally {
      forwarder.destroy();
    }
  }

  private static Path compile(Options options) throws IOException, InterruptedException {
    Path source = options.logs().resolve("forwarder.c");
    Path program = options.logs().resolve("forwarder");
    try (InputStream in = ConnectorBenchmark.class.getResourceAsStream("/forwarder.c")) {
      Files.copy(Objects.requireNonNull(in), source, StandardCopyOption.REPLACE_EXISTING);
    }
    Process compiler =
        new ProcessBuilder(
                "cc", "-O2", "-Wall", "-o", program.toString(), source.toString(), "-lrdkafka")
            .inheritIO()
            .start();
    if (compiler.waitFor() != 0) {
      throw new IllegalStateException(
          "the C forwarder did not compile; on Debian, run: apt install gcc librdkafka-dev");
    }
    return program;
  }
}
