package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** How the whole stack's CPU time grows with the number of boards, busy and idle. */
final class ScaleBenchmark {
  /** The whole rate of CTAO South's 60 telescopes at 2 kHz each. */
  private static final double RATE_HZ = 120_000;

  private static final int SOUTH_BOARDS = 60;

  private record Cost(int boards, StackRun busy, double idleCores) {}

  private ScaleBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    Cost north = measure(options, StackBenchmark.NORTH_BOARDS);
    List<Row> rows = new ArrayList<>();
    for (int boards : List.of(SOUTH_BOARDS, TelescopeArray.MAX_TELESCOPES)) {
      Cost cost = measure(options, boards);
      // The triggers are the same, and each board adds its hundred datagrams a second.
      double growth = (double) boards / north.boards();
      String target = Row.text("<= %.1fx", growth);
      rows.add(
          new Row(
              boards + " boards: CPU at 120 kHz",
              100 * cost.busy().cores(),
              100 * north.busy().cores(),
              "% of a core",
              target,
              cost.busy().carried() && cost.busy().cores() <= growth * north.busy().cores(),
              "against 13 boards; " + cost.busy().detail()));
      rows.add(
          new Row(
              boards + " boards: CPU when idle",
              100 * cost.idleCores(),
              100 * north.idleCores(),
              "% of a core",
              target,
              cost.busy().carried() && cost.idleCores() <= growth * north.idleCores(),
              "against 13 boards, all sending only heartbeats"));
    }
    return rows;
  }

  private static Cost measure(Options options, int boards) throws Exception {
    TelescopeArray array = Load.array(boards);
    Recording busy = Recording.of(array, RATE_HZ, options.scaled(30));
    try (Serve serve = new Serve(options, array, List.of("--batches"))) {
      return new Cost(boards, StackRun.on(serve, busy, true), idleCores(serve, array, options));
    }
  }

  private static double idleCores(Serve serve, TelescopeArray array, Options options)
      throws Exception {
    Duration duration = options.scaled(10);
    try (Load idle = new Load(array, 0, duration)) {
      double before = StackRun.cpuSeconds(serve.process.toHandle());
      idle.awaitEnd();
      return (StackRun.cpuSeconds(serve.process.toHandle()) - before)
          * 1e3
          / (double) duration.toMillis();
    }
  }
}
