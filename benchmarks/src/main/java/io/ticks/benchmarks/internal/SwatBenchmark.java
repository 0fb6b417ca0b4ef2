package io.ticks.benchmarks.internal;

import static io.ticks.benchmarks.internal.StackBenchmark.NORTH_RATE_HZ;

import io.ticks.array.TelescopeArray;
import io.ticks.stack.Ports;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.HdrHistogram.Histogram;

/**
 * {@code ticks swat} with 13 cameras that send their triggers, at North's total of 246 kHz. Its
 * delay runs from when a plain Kafka consumer has a verdict until the camera has the last request
 * for it.
 */
final class SwatBenchmark {
  /** With a backlog that had grown, the delay would be more than this. */
  private static final long MAX_DELAY_MILLIS = 1000;

  /** The last verdicts wait in vain for later proof, for about 3 s. */
  private static final double MAX_DRAIN_SECONDS = 4;

  private SwatBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    return List.of(run(options, true), run(options, false));
  }

  private static Row run(Options options, boolean batches) throws Exception {
    TelescopeArray array = Load.array(StackBenchmark.NORTH_BOARDS);
    InetSocketAddress address = new InetSocketAddress(Ports.loopback(), Ports.free());
    try (LoadCameras cameras = new LoadCameras(array)) {
      Recording recording = Recording.of(array, NORTH_RATE_HZ, options.scaled(60), cameras::record);
      try (Serve serve = new Serve(options, array, batches ? List.of("--batches") : List.of())) {
        Process gateway =
            Serve.startReady(
                options,
                List.of(
                    "swat",
                    "--array",
                    Load.arrayFile(array, options).toString(),
                    "--camera-rate",
                    "50000",
                    "--port",
                    Integer.toString(address.getPort()),
                    "--bootstrap-server",
                    serve.cluster.bootstrapServers(),
                    "--registry-url",
                    serve.cluster.registryUrl()));
        try (VerdictWatch watch = new VerdictWatch(serve.cluster)) {
          cameras.connect(address);
          return measure(batches ? "batches" : "records", recording, gateway, cameras, watch);
        } finally {
          Serve.stop(gateway);
        }
      }
    }
  }

  private static Row measure(
      String form, Recording recording, Process gateway, LoadCameras cameras, VerdictWatch watch)
      throws Exception {
    try (Load load = new Load(recording)) {
      Future<Long> answers = cameras.start(load);
      long startNanos = System.nanoTime();
      double cpu = -StackRun.cpuSeconds(gateway.toHandle());
      while (!load.isFinished()) {
        watch.poll();
      }
      long endNanos = System.nanoTime();
      cpu += StackRun.cpuSeconds(gateway.toHandle());
      double cores = cpu / ((endNanos - startNanos) / 1e9);
      watch.drain(Duration.ofSeconds(4));
      cameras.stop();
      long asked = answers.get();
      long kept = watch.seen.stream().mapToLong(VerdictWatch.Seen::kept).sum();
      long judged = watch.seen.stream().mapToLong(VerdictWatch.Seen::judged).sum();
      double rateHz = load.awaitEnd();
      long lastNanos =
          watch.seen.stream().mapToLong(VerdictWatch.Seen::nanos).max().orElse(endNanos);
      double drainSeconds = (lastNanos - endNanos) / 1e9;
      Histogram micros = delaysMicros(watch, cameras);
      return Row.atMost(
          "SWAT's delay, " + form + ": 99%",
          micros.getValueAtPercentile(99) / 1e3,
          MAX_DELAY_MILLIS,
          "ms",
          rateHz >= 0.995 * NORTH_RATE_HZ
              && judged == cameras.sent()
              && asked == kept
              && drainSeconds <= MAX_DRAIN_SECONDS,
          Row.text(
              "%,.0f triggers/s; verdicts judged %,d of %,d and kept %,d, the last %.2f s after the end; cameras were asked for %,d; delay %.1f ms median, %.1f ms most; the gateway took %.2f cores",
              rateHz,
              judged,
              cameras.sent(),
              kept,
              drainSeconds,
              asked,
              micros.getValueAtPercentile(50) / 1e3,
              micros.getMaxValue() / 1e3,
              cores));
    }
  }

  /** A verdict that was never answered counts as answered now. */
  private static Histogram delaysMicros(VerdictWatch watch, LoadCameras cameras) {
    Histogram micros = new Histogram(3);
    for (VerdictWatch.Seen verdict : watch.seen) {
      long answeredNanos = cameras.get(verdict.telescopeId()).answeredNanos(verdict.lastCounter());
      micros.recordValue(
          Math.max(0, Math.min(answeredNanos, System.nanoTime()) - verdict.nanos()) / 1000);
    }
    return micros;
  }
}
