package io.ticks.benchmarks.internal;

import io.ticks.engine.model.Rule;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How soon {@code serve} starts, and what it takes at a low rate, against an earlier release. */
final class StartBenchmark {
  private static final int BOARDS = 8;
  private static final double RATE_HZ = 8000;

  private record Start(double heardSeconds, double readySeconds, double cores, boolean carried) {}

  private StartBenchmark() {}

  /** {@code release} is the {@code ticks} command to compare with. */
  static List<Row> run(Options options, @Nullable Path release) throws Exception {
    Recording recording = Recording.of(Load.array(BOARDS), RATE_HZ, options.scaled(60));
    Start now = measure(options, recording);
    Row heard =
        Row.atMost(
            "From launch until boards are heard", 1000 * now.heardSeconds, 2000, "ms", true, "");
    if (release == null) {
      return List.of(heard);
    }
    Start then = measure(options.running(release), recording);
    return List.of(
        heard,
        new Row(
            "From launch until ready",
            now.readySeconds,
            then.readySeconds,
            "s",
            "<= 0.33x",
            3 * now.readySeconds <= then.readySeconds,
            "against the release"),
        new Row(
            "CPU at 8 x 1 kHz",
            100 * now.cores,
            100 * then.cores,
            "% of a core",
            "<= 0.33x",
            now.carried && then.carried && 3 * now.cores <= then.cores,
            "against the release, from ready on"));
  }

  /** Both releases publish coincidences alike, so this reads nothing else. */
  private static Start measure(Options options, Recording recording) throws Exception {
    try (Serve serve =
            new Serve(
                options, recording.array, List.of("--window", Rule.DEFAULT.windowNanos() + "ns"));
        CoincidenceWatch watch = new CoincidenceWatch(serve.cluster, false);
        Load load = new Load(recording)) {
      long startNanos = System.nanoTime();
      double cpu = -StackRun.cpuSeconds(serve.process.toHandle());
      while (!load.isFinished()) {
        watch.poll();
      }
      cpu += StackRun.cpuSeconds(serve.process.toHandle());
      double cores = cpu * 1e9 / (double) (System.nanoTime() - startNanos);
      watch.drain(Duration.ofSeconds(2));
      return new Start(
          serve.heardSeconds,
          serve.startSeconds,
          cores,
          watch.count() == recording.trueCoincidences);
    }
  }
}
