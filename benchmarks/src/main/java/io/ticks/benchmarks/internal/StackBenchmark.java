package io.ticks.benchmarks.internal;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;

/** The rates that {@link Serve} carries, and the bytes that it writes. */
final class StackBenchmark {
  static final int NORTH_BOARDS = 13;
  private static final int FULL_BOARDS = 8;
  private static final double FULL_RATE_HZ = 2_560_000;
  static final double NORTH_RATE_HZ = 246_000;
  private static final int MAX_STEPS = 6;
  private static final double STEP = 1.3;
  private static final List<String> BATCHES = List.of("--batches");

  private StackBenchmark() {}

  static List<Row> batches(Options options, Baselines baselines) throws Exception {
    StackRun first = run(options, FULL_BOARDS, FULL_RATE_HZ, BATCHES);
    StackRun best = highest(options, FULL_BOARDS, FULL_RATE_HZ, BATCHES, first);
    double raw = baselines.raw();
    return List.of(
        new Row(
            "Whole stack, batches",
            best.rate(),
            raw,
            "triggers/s",
            ">= 0.55x and 2.56 M",
            first.carried() && best.rate() >= 0.55 * raw,
            best.detail()));
  }

  static List<Row> records(Options options, Baselines baselines) throws Exception {
    StackRun north = run(options, NORTH_BOARDS, NORTH_RATE_HZ, List.of());
    StackRun best = highest(options, NORTH_BOARDS, NORTH_RATE_HZ, List.of(), north);
    return List.of(
        Row.ratioAtLeast(
            "Whole stack, a record per trigger",
            best.rate(),
            baselines.readyMade(),
            0.5,
            best.detail()),
        Row.atMost(
            "Furthest behind at 246 kHz",
            (double) north.worstMillis(),
            2000,
            "ms",
            north.carried(),
            north.detail()));
  }

  /** Steps up from a run that was carried, or down from one that was not, until both are known. */
  private static StackRun highest(
      Options options, int boards, double firstRateHz, List<String> flags, StackRun first)
      throws Exception {
    StackRun best = first;
    StackRun last = first;
    int step = 0;
    int carried = -MAX_STEPS - 1;
    int failed = MAX_STEPS + 1;
    while (true) {
      best = last.carried() || !best.carried() ? last : best;
      carried = last.carried() ? step : carried;
      failed = last.carried() ? failed : step;
      if (failed - carried == 1) {
        return best;
      }
      step = last.carried() ? step + 1 : Math.max(carried + 1, step - (last.hopeless() ? 2 : 1));
      last = run(options, boards, firstRateHz * Math.pow(STEP, step), flags);
    }
  }

  private static StackRun run(Options options, int boards, double rateHz, List<String> flags)
      throws Exception {
    StackRun run =
        StackRun.of(options, Recording.of(Load.array(boards), rateHz, options.scaled(60)), flags);
    System.err.println(Row.text("  %,.0f triggers/s: %s", rateHz, run.detail()));
    return run;
  }

  static List<Row> bytes(Options options) throws Exception {
    Recording recording = Recording.of(Load.array(NORTH_BOARDS), NORTH_RATE_HZ, options.scaled(20));
    Written plain = written(options, recording, List.of("--batches"));
    Written compact = written(options, recording, List.of("--batches", "--compress"));
    return List.of(
        new Row(
            "Bytes written, compressed",
            compact.total(),
            plain.total(),
            "B/trigger",
            "<= 24",
            compact.carried() && compact.total() <= 24,
            "compressed " + compact.byTopic() + "; not " + plain.byTopic()));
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
