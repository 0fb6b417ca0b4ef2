package io.ticks.benchmarks.internal;

import static java.util.stream.Collectors.joining;

import io.ticks.array.TelescopeArray;
import io.ticks.simulator.model.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The rates that {@link Serve} carries, and the bytes that it writes. */
final class StackBenchmark {
  static final int NORTH_BOARDS = 13;
  private static final int FULL_BOARDS = 8;
  private static final double FULL_RATE_HZ = 2_560_000;
  static final double NORTH_RATE_HZ = 246_000;
  private static final double SKY_RATE_HZ = 1_000_000;

  private StackBenchmark() {}

  static List<Row> batches(Options options, Baselines baselines) throws Exception {
    StackRun best =
        highest(
            options,
            FULL_BOARDS,
            options.firstRatesHz().getOrDefault("batches", FULL_RATE_HZ),
            List.of("--batches"));
    return List.of(
        Row.ratioAtLeast("Whole stack, batches", best.rate(), baselines.raw(), 0.55, best.detail()),
        Row.ratioAtLeast("The same, against 8 x 320 kHz", best.rate(), FULL_RATE_HZ, 0.995, ""));
  }

  static List<Row> compact(Options options, Baselines baselines) throws Exception {
    StackRun best =
        highest(
            options,
            FULL_BOARDS,
            options.firstRatesHz().getOrDefault("compact", FULL_RATE_HZ),
            List.of("--compact"));
    return List.of(
        Row.ratioAtLeast("Whole stack, compact", best.rate(), baselines.raw(), 0.8, best.detail()));
  }

  static List<Row> records(Options options, Baselines baselines) throws Exception {
    StackRun best =
        highest(
            options,
            NORTH_BOARDS,
            options.firstRatesHz().getOrDefault("records", NORTH_RATE_HZ),
            List.of());
    return List.of(
        Row.ratioAtLeast(
            "Whole stack, a record per trigger",
            best.rate(),
            baselines.readyMade(),
            0.55,
            best.detail()));
  }

  /** The run of the highest rate that was carried, or the last if none was. */
  private static StackRun highest(
      Options options, int boards, double firstRateHz, List<String> flags) throws Exception {
    List<StackRun> runs = new ArrayList<>();
    RateSearch.highest(
        firstRateHz,
        rateHz -> {
          StackRun run =
              StackRun.of(
                  options, Recording.of(Load.array(boards), rateHz, options.scaled(60)), flags);
          System.err.println("  " + run.detail());
          runs.add(0, run);
          return run.rate();
        });
    return Collections.max(runs, Comparator.comparingDouble(StackRun::rate));
  }

  /** Thirteen telescopes 120 m apart, under the true sky and under the bench's flat showers. */
  static List<Row> sky(Options options) throws Exception {
    TelescopeArray array =
        new TelescopeArray(
            Load.array(NORTH_BOARDS).telescopes().stream()
                .map(t -> t.withPosition(120 * (t.id() % 4), 120 * Math.floorDiv(t.id(), 4), 0))
                .toList());
    List<StackRun> runs = new ArrayList<>();
    for (UnaryOperator<Scenario> sky :
        List.<UnaryOperator<Scenario>>of(Scenario::trueSky, flat -> flat)) {
      runs.add(
          StackRun.of(
              options,
              Recording.of(sky.apply(Load.scenario(array, SKY_RATE_HZ, options.scaled(30)))),
              List.of("--batches")));
    }
    return List.of(
        new Row(
            "CPU at 1 MHz under the true sky",
            100 * runs.get(0).cores(),
            100 * runs.get(1).cores(),
            "% of a core",
            "<= 1.1x",
            runs.stream().allMatch(StackRun::carried)
                && runs.get(0).cores() <= 1.1 * runs.get(1).cores(),
            "against flat showers; " + runs.get(0).detail()));
  }

  static List<Row> bytes(Options options) throws Exception {
    Recording recording = Recording.of(Load.array(NORTH_BOARDS), NORTH_RATE_HZ, options.scaled(20));
    Written plain = written(options, recording, List.of("--batches"));
    Written compact = written(options, recording, List.of("--compact"));
    return List.of(
        new Row(
            "Bytes written, compact",
            compact.total(),
            plain.total(),
            "B/trigger",
            "<= 20",
            compact.carried() && compact.total() <= 20,
            "compact " + compact.byTopic() + "; batches " + plain.byTopic()));
  }

  private record Written(boolean carried, double total, String byTopic) {}

  private static Written written(Options options, Recording recording, List<String> flags)
      throws Exception {
    try (Serve serve = new Serve(options, recording.array, flags)) {
      boolean carried = StackRun.on(serve, recording, true).carried();
      Map<String, Long> bytes = serve.bytesWritten();
      double triggers = (double) recording.triggers;
      return new Written(
          carried,
          bytes.values().stream().mapToLong(Long::longValue).sum() / triggers,
          bytes.entrySet().stream()
              .filter(topic -> topic.getValue() > 0.05 * triggers)
              .map(topic -> Row.text("%s %.1f", topic.getKey(), topic.getValue() / triggers))
              .collect(joining(", ")));
    }
  }
}
