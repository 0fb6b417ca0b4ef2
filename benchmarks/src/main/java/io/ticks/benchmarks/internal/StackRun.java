package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import java.time.Duration;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * One recording sent to {@link Serve} from the moment that it is ready, with a consumer beside it.
 *
 * @param carried whether all was published and found, the last within a second of the end
 * @param cores the CPU that the stack took
 */
record StackRun(
    double rate,
    boolean carried,
    long medianMillis,
    long p99Millis,
    long worstMillis,
    double cores,
    String detail) {
  /** With a backlog that had grown, the last coincidence would come later than this. */
  private static final double MAX_DRAIN_SECONDS = 1;

  private static final long HOPELESS_MILLIS = 15_000;

  static StackRun of(Options options, Recording recording, List<String> flags) throws Exception {
    try (Serve serve = new Serve(options, recording.array, flags)) {
      return on(serve, recording, flags.contains("--batches") || flags.contains("--compact"));
    }
  }

  static StackRun on(Serve serve, Recording recording, boolean batches) throws Exception {
    try (CoincidenceWatch watch = new CoincidenceWatch(serve.cluster, batches);
        Load load = new Load(recording)) {
      watch.timeBy(load);
      Histogram latency = watch.latencyMillis;
      long startNanos = System.nanoTime();
      double serveCpu = -cpuSeconds(serve.process.toHandle());
      double ownCpu = -cpuSeconds(ProcessHandle.current());
      while (!load.isFinished() && latency.getMaxValue() < HOPELESS_MILLIS) {
        watch.poll();
      }
      long endNanos = System.nanoTime();
      double seconds = (endNanos - startNanos) / 1e9;
      serveCpu += cpuSeconds(serve.process.toHandle());
      ownCpu += cpuSeconds(ProcessHandle.current());
      boolean carried = false;
      String outcome = Row.text("given up after %.0f s", seconds);
      if (load.isFinished()) {
        watch.drain(Duration.ofSeconds(2));
        double drainSeconds = Math.max(0, watch.lastReadNanos() - endNanos) / 1e9;
        long published = published(serve.cluster);
        carried =
            published == recording.triggers
                && Math.abs(watch.count() - recording.trueCoincidences) <= recording.strayTriggers
                && drainSeconds <= MAX_DRAIN_SECONDS;
        outcome =
            Row.text(
                "published %,d of %,d; found %,d of %,d, the last %.2f s after the end",
                published,
                recording.triggers,
                watch.count(),
                recording.trueCoincidences,
                drainSeconds);
      }
      return new StackRun(
          carried ? load.awaitEnd() : 0,
          carried,
          latency.getValueAtPercentile(50),
          latency.getValueAtPercentile(99),
          latency.getMaxValue(),
          serveCpu / seconds,
          Row.text(
              "%s; latency %d ms median, %d ms 99%%, %d ms at worst; cores: stack %.2f, sender and consumer %.2f; ready in %.0f s; incidents: %s",
              outcome,
              latency.getValueAtPercentile(50),
              latency.getValueAtPercentile(99),
              latency.getMaxValue(),
              serveCpu / seconds,
              ownCpu / seconds,
              serve.startSeconds,
              serve.incidents()));
    }
  }

  private static long published(Cluster cluster) throws InterruptedException {
    try (PublishedCount count = new PublishedCount(cluster)) {
      return count.get();
    }
  }

  static double cpuSeconds(ProcessHandle process) {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }
}
