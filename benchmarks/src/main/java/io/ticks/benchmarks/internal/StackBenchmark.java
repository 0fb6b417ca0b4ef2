package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Topics;
import io.ticks.simulator.RealTimeSender;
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

/** {@code ./ticks serve} as a user runs it, from cold, with the sender and a consumer beside it. */
final class StackBenchmark {
  private static final int NORTH_BOARDS = 13;
  private static final int ATTEMPTS = 3;
  private static final Duration START_PATIENCE = Duration.ofMinutes(3);

  /** With a backlog that had grown, the last coincidence would come later than this. */
  private static final double MAX_DRAIN_SECONDS = 1;

  private static final long HOPELESS_MILLIS = 45_000;

  private record Result(double rate, boolean carried, long p99Millis, String detail) {}

  private StackBenchmark() {}

  /** Tries the target, and lower rates if that is not carried. */
  static List<Row> throughput(Options options, boolean batches) throws Exception {
    double target = batches ? 2_560_000 : 246_000;
    double rate = target;
    Result result =
        run(options, batches ? 8 : NORTH_BOARDS, rate, batches, Duration.ZERO, options.scaled(60));
    for (int attempt = 1; !result.carried && attempt < ATTEMPTS; attempt++) {
      System.err.println("  not carried: " + result.detail);
      rate *= 0.7;
      result =
          run(
              options,
              batches ? 8 : NORTH_BOARDS,
              rate,
              batches,
              Duration.ZERO,
              options.scaled(60));
    }
    // The simulated rate is random, so it may fall a little short.
    return List.of(
        new Row(
            batches ? "Whole stack, batches" : "Whole stack, a record per trigger",
            result.carried ? result.rate : 0,
            0,
            "triggers/s",
            Row.text("%,.0f for 60 s", target),
            result.carried && result.rate >= 0.995 * target,
            result.detail));
  }

  static List<Row> latency(Options options) throws Exception {
    Result result =
        run(options, NORTH_BOARDS, 123_000, false, Duration.ofSeconds(45), options.scaled(30));
    return List.of(
        new Row(
            "Latency at 123 kHz, 99%",
            (double) result.p99Millis,
            0,
            "ms",
            "<= 300 ms",
            result.carried && result.p99Millis <= 300,
            "a record per trigger, after 45 s of warm-up; " + result.detail));
  }

  private static Result run(
      Options options,
      int boards,
      double rateHz,
      boolean batches,
      Duration warmUp,
      Duration duration)
      throws Exception {
    TelescopeArray array = Load.array(boards);
    int kafkaPort = Ports.free();
    int registryPort = Ports.free();
    Cluster cluster =
        new Cluster(
            new Topics(Topics.DEFAULT_PREFIX),
            Map.of(
                Cluster.BOOTSTRAP_SERVERS,
                Ports.LOOPBACK + ":" + kafkaPort,
                Cluster.REGISTRY_URL,
                "http://" + Ports.LOOPBACK + ":" + registryPort));
    Process serve = serve(options, array, batches, kafkaPort, registryPort);
    try (CoincidenceWatch watch = new CoincidenceWatch(cluster, batches);
        Load load = new Load(array, rateHz, warmUp.plus(duration))) {
      long startNanos = System.nanoTime();
      double serveCpu = -cpuSeconds(serve.toHandle());
      double ownCpu = -cpuSeconds(ProcessHandle.current());
      while (!load.isFinished()) {
        watch.poll();
        if (watch.latencyMillis.getMaxValue() > HOPELESS_MILLIS) {
          return new Result(
              rateHz,
              false,
              HOPELESS_MILLIS,
              Row.text(
                  "%,.0f triggers/s: %d s behind after %d s",
                  rateHz,
                  HOPELESS_MILLIS / 1000,
                  (System.nanoTime() - startNanos) / 1_000_000_000));
        }
        if (System.nanoTime() - startNanos < warmUp.toNanos()) {
          watch.latencyMillis.reset();
        }
      }
      long endNanos = System.nanoTime();
      double seconds = (endNanos - startNanos) / 1e9;
      serveCpu += cpuSeconds(serve.toHandle());
      ownCpu += cpuSeconds(ProcessHandle.current());
      watch.drain(Duration.ofSeconds(3));
      double drainSeconds = (watch.lastReadNanos() - endNanos) / 1e9;
      RealTimeSender.Report sent = load.awaitEnd();
      long published;
      try (PublishedCount count = new PublishedCount(cluster)) {
        published = count.get();
      }
      long expected = load.trueCoincidences();
      String detail =
          Row.text(
              "published %,d of %,d; found %,d of %,d, the last %.2f s after the end; latency %d ms median, %d ms 99%%; cores: stack %.2f, sender and consumer %.2f",
              published,
              sent.triggers(),
              watch.count(),
              expected,
              drainSeconds,
              watch.latencyMillis.getValueAtPercentile(50),
              watch.latencyMillis.getValueAtPercentile(99),
              serveCpu / seconds,
              ownCpu / seconds);
      boolean carried =
          published == sent.triggers()
              && watch.count() == expected
              && drainSeconds <= MAX_DRAIN_SECONDS;
      return new Result(
          sent.triggersPerSecond(),
          carried,
          watch.latencyMillis.getValueAtPercentile(99),
          detail + "; incidents: " + incidents(cluster));
    } finally {
      stop(serve);
    }
  }

  /** How many triggers the incidents of each kind concern. */
  private static Map<String, Long> incidents(Cluster cluster) throws InterruptedException {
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

  private static Process serve(
      Options options, TelescopeArray array, boolean batches, int kafkaPort, int registryPort)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("ticks.command"),
                "serve",
                "--free-ports",
                "--array",
                Load.arrayFile(array, options).toString(),
                "--kafka-port",
                Integer.toString(kafkaPort),
                "--registry-port",
                Integer.toString(registryPort),
                "--log-file",
                options.newFile("stack", ".log").toString()));
    if (batches) {
      command.add("--batches");
    }
    Path output = options.newFile("serve", ".out");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().put("TICKS_JAVA_OPTS", String.join(" ", options.jvmOptions()));
    Process serve = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(serve::destroy));
    long deadline = System.nanoTime() + START_PATIENCE.toNanos();
    while (Files.readString(output).lines().noneMatch(line -> line.startsWith("ready"))) {
      if (serve.waitFor(100, TimeUnit.MILLISECONDS) || System.nanoTime() > deadline) {
        stop(serve);
        throw new IllegalStateException("serve did not start; see " + output);
      }
    }
    return serve;
  }

  private static void stop(Process serve) throws InterruptedException {
    serve.destroy();
    if (!serve.waitFor(1, TimeUnit.MINUTES)) {
      serve.destroyForcibly().waitFor();
    }
  }

  private static double cpuSeconds(ProcessHandle process) {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }
}
