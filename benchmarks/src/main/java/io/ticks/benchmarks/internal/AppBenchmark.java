package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Cluster;
import io.ticks.cli.internal.stack.PartProcess;
import java.time.Duration;
import java.util.List;

/** The app on a backlog, from being ready to its last coincidence, against the Streams DSL. */
final class AppBenchmark {
  private static final double RECORD_RATE_HZ = 200e3;
  private static final Duration STALLED = Duration.ofSeconds(30);
  private static final Duration SAMPLE_EVERY = Duration.ofSeconds(1);

  private record Backlog(
      Cluster cluster, TelescopeArray array, boolean batches, long triggers, long coincidences) {}

  private record Result(double seconds, double rate, double peakMebibytes, String detail) {}

  private AppBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    try (Lab lab = new Lab(options)) {
      Backlog records = fill(lab, "records", false, RECORD_RATE_HZ, options.scaled(20));
      Backlog brief = fill(lab, "brief", true, 1.6e6, options.scaled(3));
      Backlog tenfold = fill(lab, "tenfold", true, 1.6e6, options.scaled(30));
      Result single = drain(lab, records);
      Result small = drain(lab, brief);
      Result large = drain(lab, tenfold);
      double dsl =
          SessionWindowJob.triggersPerSecond(
              lab.topics("dsl", records.array),
              Load.scenario(records.array, RECORD_RATE_HZ, Duration.ofSeconds(7)),
              lab.stateDirectory("dsl"),
              Duration.ofSeconds(10));
      boolean drained = small.rate > 0 && large.rate > 0;
      return List.of(
          Row.ratioAtLeast("App, batches", large.rate, dsl, 50, large.detail),
          Row.ratioAtLeast("App, a record per trigger", single.rate, dsl, 10, single.detail),
          new Row(
              "Backlog ten times as long: time",
              large.seconds,
              small.seconds,
              "s",
              "<= 11x",
              drained && large.seconds <= 11 * small.seconds,
              small.detail),
          // Buffers are fuller at some moments than others, and the longer run is sampled more
          // often.
          new Row(
              "Backlog ten times as long: heap",
              large.peakMebibytes,
              small.peakMebibytes,
              "MiB",
              "no more (+16 MiB)",
              drained && large.peakMebibytes <= small.peakMebibytes + 16,
              "the most that was live, sampled each second"));
    }
  }

  private static Backlog fill(
      Lab lab, String prefix, boolean batches, double rateHz, Duration duration) throws Exception {
    TelescopeArray array = Load.array(8);
    Cluster cluster = lab.deploy(prefix, array, batches);
    try (Load load = new Load(array, rateHz, duration);
        PublishedCount published = new PublishedCount(cluster)) {
      long triggers = load.awaitEnd().triggers();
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

  /** The time includes the JIT compiler's warm-up, and the consumer that checks the output. */
  private static Result drain(Lab lab, Backlog backlog) throws Exception {
    try (PartProcess app = lab.app(backlog.cluster, backlog.array, backlog.batches);
        CoincidenceWatch watch = new CoincidenceWatch(backlog.cluster, backlog.batches)) {
      app.awaitOutput("ready");
      long startNanos = System.nanoTime();
      try (HeapProbe heap = new HeapProbe(app)) {
        long sampledNanos = startNanos;
        while (watch.count() < backlog.coincidences
            && System.nanoTime() - Math.max(startNanos, watch.lastReadNanos())
                < STALLED.toNanos()) {
          watch.poll();
          if (System.nanoTime() - sampledNanos > SAMPLE_EVERY.toNanos()) {
            heap.sample();
            sampledNanos = System.nanoTime();
          }
        }
        double seconds = (watch.lastReadNanos() - startNanos) / 1e9;
        watch.drain(Duration.ofMillis(500));
        String detail =
            Row.text(
                "%,d triggers in %.1f s from a cold start; found %,d of %,d",
                backlog.triggers, seconds, watch.count(), backlog.coincidences);
        return new Result(
            seconds,
            watch.count() == backlog.coincidences ? backlog.triggers / seconds : 0,
            heap.peak(),
            detail);
      } finally {
        app.terminate();
      }
    }
  }
}
