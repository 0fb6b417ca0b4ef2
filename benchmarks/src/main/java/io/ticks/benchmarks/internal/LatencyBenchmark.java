package io.ticks.benchmarks.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** From a trigger's stamp to its coincidence being read, from the first second after ready. */
final class LatencyBenchmark {
  private static final double RATE_HZ = 123_000;

  private LatencyBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    Duration duration = options.scaled(60);
    Recording north = Recording.of(Load.array(StackBenchmark.NORTH_BOARDS), RATE_HZ, duration);
    List<Row> rows = new ArrayList<>();
    rows.addAll(rows("records", StackRun.of(options, north, List.of())));
    rows.addAll(rows("batches", StackRun.of(options, north, List.of("--batches"))));
    rows.addAll(rows("compact", StackRun.of(options, north, List.of("--compact"))));
    return rows;
  }

  static List<Row> besideQuietBoards(Options options) throws Exception {
    StackRun busy =
        StackRun.of(
            options,
            Recording.of(Load.array(StackBenchmark.NORTH_BOARDS), RATE_HZ, options.scaled(30)),
            List.of("--batches"));
    List<Row> rows = new ArrayList<>();
    rows.add(beside(options, "Median beside a 3 Hz board", 3, options.scaled(30), busy));
    rows.add(
        beside(options, "Median beside a board that stopped", 50, Duration.ofSeconds(1), busy));
    rows.add(
        beside(options, "Median beside one that never triggered", 0, Duration.ofSeconds(1), busy));
    return rows;
  }

  private static List<Row> rows(String form, StackRun run) {
    return List.of(
        Row.atMost(
            "Latency, " + form + ": median",
            (double) run.medianMillis(),
            100,
            "ms",
            run.carried(),
            ""),
        Row.atMost(
            "Latency, " + form + ": 99%",
            (double) run.p99Millis(),
            300,
            "ms",
            run.carried(),
            run.detail()));
  }

  private static Row beside(
      Options options, String measure, double slowHz, Duration slowFor, StackRun busy)
      throws Exception {
    Recording recording =
        Recording.besideSlowBoard(
            Load.array(StackBenchmark.NORTH_BOARDS + 1),
            RATE_HZ,
            options.scaled(30),
            slowHz,
            slowFor);
    StackRun run = StackRun.of(options, recording, List.of("--batches"));
    return new Row(
        measure,
        (double) run.medianMillis(),
        (double) busy.medianMillis(),
        "ms",
        "<= 30 ms more",
        run.carried() && run.medianMillis() <= busy.medianMillis() + 30,
        run.detail());
  }
}
