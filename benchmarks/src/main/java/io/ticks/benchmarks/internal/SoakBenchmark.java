package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.stack.PartProcess;
import java.time.Duration;
import java.util.List;

/**
 * Worker and app, each with a 512 MiB heap, for ten minutes at 123 kHz and a record per trigger.
 */
final class SoakBenchmark {
  private static final double RATE_HZ = 123_000;
  private static final int SAMPLES = 60;

  /** How much the live heap may differ, with buffers that are fuller at some moments. */
  private static final double NOISE_MEBIBYTES = 8;

  private SoakBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    Duration duration = options.scaled(600);
    TelescopeArray array = Load.array(13);
    try (Lab lab = new Lab(options)) {
      Cluster cluster = lab.deploy("soak", array, false);
      try (PartProcess app = lab.app(cluster, array, false)) {
        app.awaitOutput("ready");
        try (HeapProbe workerHeap = new HeapProbe(lab.worker);
            HeapProbe appHeap = new HeapProbe(app);
            CoincidenceWatch watch = new CoincidenceWatch(cluster, false);
            Load load = new Load(array, RATE_HZ, duration)) {
          for (long sampledNanos = System.nanoTime(); !load.isFinished(); watch.poll()) {
            if (System.nanoTime() - sampledNanos > duration.toNanos() / SAMPLES) {
              sampledNanos = System.nanoTime();
              workerHeap.sample();
              appHeap.sample();
            }
          }
          watch.drain(Duration.ofSeconds(3));
          long expected = load.trueCoincidences();
          String found = Row.text("found %,d of %,d", watch.count(), expected);
          return List.of(
              row("Worker", workerHeap, watch.count() == expected, found),
              row("App", appHeap, watch.count() == expected, found));
        }
      }
    }
  }

  private static Row row(String part, HeapProbe heap, boolean exact, String found) {
    String detail =
        Row.text(
            "the last quarter against the second; peak %.0f MiB of 512; %s", heap.peak(), found);
    return new Row(
        part + "'s live heap, 10 min",
        heap.quarter(3),
        heap.quarter(1),
        "MiB",
        "flat (+8 MiB)",
        exact && heap.quarter(3) <= heap.quarter(1) + NOISE_MEBIBYTES,
        detail);
  }
}
