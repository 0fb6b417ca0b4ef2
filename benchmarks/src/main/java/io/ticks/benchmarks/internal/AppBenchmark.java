package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.stack.PartProcess;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;

/** The app on a backlog, from being ready to its last coincidence, against the Streams DSL. */
final class AppBenchmark {
  private static final double DSL_RATE_HZ = 200e3;
  private static final double BATCH_RATE_HZ = 1.2e6;
  private static final Duration STALLED = Duration.ofSeconds(30);

  /** The heap is sampled between them. */
  private static final int STAGES = 6;

  record Backlog(
      Cluster cluster, TelescopeArray array, boolean batches, long triggers, long coincidences) {}

  record Result(boolean exact, double seconds, double rate, double peakMebibytes, String detail) {}

  private AppBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    try (Lab lab = new Lab(options)) {

      Backlog brief = fill(lab, "brief", true, BATCH_RATE_HZ, options.scaled(4));
      Backlog tenfold = fill(lab, "tenfold", true, BATCH_RATE_HZ, options.scaled(40));

      Result small = drain(lab, brief);
      Result large = drain(lab, tenfold);
      double tail = tailRate(options, tenfold);
      double dsl =
          SessionWindowJob.triggersPerSecond(
              lab.topics("dsl", brief.array),
              Load.scenario(brief.array, DSL_RATE_HZ, Duration.ofSeconds(15)),
              lab.stateDirectory("dsl"),
              Duration.ofSeconds(10));
      boolean drained = small.exact && large.exact;
      return List.of(
          Row.ratioAtLeast("App, batches", large.rate, dsl, 50, large.detail),
          Row.ratioAtLeast(
              "App from a cold start, batches",
              large.exact ? tenfold.triggers / large.seconds : 0,
              dsl,
              150,
              "the same run, counted from ready"),
          Row.ratioAtLeast(
              "tail --format csv, batches",
              tail,
              large.rate,
              1,
              "against the app, once warm; from its start, into a pipe"),
          new Row(
              "Backlog ten times as long: time",
              large.seconds,
              small.seconds,
              "s",
              "<= 11x",
              drained && large.seconds <= 11 * small.seconds,
              small.detail),
          // Buffers are fuller at some moments than others.
          new Row(
              "Backlog ten times as long: heap",
              large.peakMebibytes,
              small.peakMebibytes,
              "MiB",
              "no more (+16 MiB)",
              drained && large.peakMebibytes <= small.peakMebibytes + 16,
              "the most that was live, of five samples"));
    }
  }

  static Backlog fill(Lab lab, String prefix, boolean batches, double rateHz, Duration duration)
      throws Exception {
    TelescopeArray array = Load.array(8);
    Cluster cluster = lab.deploy(prefix, array, batches);
    try (Load load = new Load(array, rateHz, duration);
        PublishedCount published = new PublishedCount(cluster)) {
      load.awaitEnd();
      long triggers = load.triggers();
      long coincidences = load.trueCoincidences();
      // Progress must go on past the last trigger, for its slice to be decided.
      long deadline = System.nanoTime() + STALLED.toNanos();
      while (published.get() < triggers && System.nanoTime() < deadline) {
        Thread.sleep(100);
      }
      Thread.sleep(1500);
      lab.rest.stop(prefix);
      return new Backlog(cluster, array, batches, triggers, coincidences);
    }
  }

  /**
   * The time is from a cold start. The rate leaves out the first third, since the baseline is timed
   * warm too. Both include the consumer that checks the output, and the heap samples.
   */
  static Result drain(Lab lab, Backlog backlog) throws Exception {
    try (PartProcess app = lab.app(backlog.cluster, backlog.array, backlog.batches);
        CoincidenceWatch watch = new CoincidenceWatch(backlog.cluster, backlog.batches)) {
      app.awaitOutput("ready");
      long startNanos = System.nanoTime();
      try (HeapProbe heap = new HeapProbe(app)) {
        long[] nanos = new long[STAGES + 1];
        long[] counts = new long[STAGES + 1];
        for (int stage = 1; stage <= STAGES; stage++) {
          readTo(watch, backlog.coincidences * stage / STAGES, startNanos);
          nanos[stage] = watch.lastReadNanos();
          counts[stage] = watch.count();
          if (stage < STAGES) {
            heap.sample();
          }
        }
        double seconds = (watch.lastReadNanos() - startNanos) / 1e9;
        double warmShare = (double) (counts[5] - counts[2]) / backlog.coincidences;
        double warmRate =
            warmShare * backlog.triggers * 1e9 / (double) Math.max(1, nanos[5] - nanos[2]);
        watch.drain(Duration.ofMillis(500));
        boolean exact = watch.count() == backlog.coincidences;
        String detail =
            Row.text(
                "%,d triggers in %.1f s from a cold start, which is %,.0f a second; found %,d of %,d",
                backlog.triggers,
                seconds,
                backlog.triggers / seconds,
                watch.count(),
                backlog.coincidences);
        return new Result(exact, seconds, exact ? warmRate : 0, heap.peak(), detail);
      } finally {
        app.terminate();
      }
    }
  }

  /** How many triggers' coincidences {@code ticks tail} prints in a second, or 0 if not all. */
  private static double tailRate(Options options, Backlog backlog) throws IOException {
    Cluster cluster = backlog.cluster;
    List<String> arguments =
        List.of(
            "tail",
            "coincidences",
            "--from-beginning",
            "--idle-exit",
            "1s",
            "--format",
            "csv",
            "--bootstrap-server",
            cluster.bootstrapServers(),
            "--registry-url",
            cluster.registryUrl(),
            "--topic-prefix",
            cluster.topics().prefix());
    long startNanos = System.nanoTime();
    long lastNanos = startNanos;
    long lines = 0;
    Process tail = options.ticks(arguments).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (InputStream out = tail.getInputStream()) {
      byte[] bytes = new byte[1 << 16];
      for (int count = out.read(bytes); count > 0; count = out.read(bytes)) {
        for (int i = 0; i < count; i++) {
          lines += bytes[i] == '\n' ? 1 : 0;
        }
        lastNanos = System.nanoTime();
      }
    }
    return lines == backlog.coincidences + 1
        ? backlog.triggers * 1e9 / (double) (lastNanos - startNanos)
        : 0;
  }

  private static void readTo(CoincidenceWatch watch, long count, long startNanos)
      throws IOException {
    while (watch.count() < count
        && System.nanoTime() - Math.max(startNanos, watch.lastReadNanos()) < STALLED.toNanos()) {
      watch.poll();
    }
  }
}
