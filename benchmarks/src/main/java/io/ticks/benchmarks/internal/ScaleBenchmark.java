package io.ticks.benchmarks.internal;

import io.ticks.array.ArrayFile;
import io.ticks.array.Direction;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the whole stack's CPU time grows with the number of boards, busy and idle. */
final class ScaleBenchmark {
  /** The whole rate of CTAO South's 60 telescopes at 2 kHz each. */
  private static final double RATE_HZ = 120_000;

  private static final int SOUTH_BOARDS = 60;

  /** South may take this many times the CPU of North, and the largest array this many cores. */
  private static final double GROWTH = 1.5;

  private static final double MOST_CORES = 1.5;

  private static final Direction POINTING = new Direction(60, 120);

  private record Cost(int boards, StackRun busy, double idleCores) {}

  private ScaleBenchmark() {}

  static List<Row> run(Options options, @Nullable Path layout) throws Exception {
    TelescopeArray south = layout == null ? Load.array(SOUTH_BOARDS) : onLoopback(layout);
    Cost north = measure(options, Load.array(StackBenchmark.NORTH_BOARDS));
    List<Row> rows = new ArrayList<>();
    for (TelescopeArray array : List.of(south, Load.array(TelescopeArray.MAX_TELESCOPES))) {
      Cost cost = measure(options, array);
      int boards = cost.boards();
      // The triggers are the same, and each board adds its hundred datagrams a second.
      double mostCores =
          boards == TelescopeArray.MAX_TELESCOPES ? MOST_CORES : GROWTH * north.busy().cores();
      rows.add(
          new Row(
              boards + " boards: CPU at 120 kHz",
              100 * cost.busy().cores(),
              100 * north.busy().cores(),
              "% of a core",
              Row.text("carried, <= %.0f%%", 100 * mostCores),
              cost.busy().carried() && cost.busy().cores() <= mostCores,
              "against 13 boards; " + cost.busy().detail()));
      rows.add(
          Row.comparison(
              boards + " boards: CPU when idle",
              100 * cost.idleCores(),
              100 * north.idleCores(),
              "% of a core",
              "against 13 boards, all sending only heartbeats"));
    }
    return rows;
  }

  private static TelescopeArray onLoopback(Path layout) throws IOException, InvalidFileException {
    Inet4Address loopback = (Inet4Address) Ports.loopback();
    return new TelescopeArray(
        ArrayFile.read(layout).telescopes().stream()
            .map(telescope -> telescope.withBoard(loopback, Ports.free()))
            .toList());
  }

  private static Cost measure(Options options, TelescopeArray array) throws Exception {
    Recording busy =
        Recording.of(Load.scenario(array, RATE_HZ, options.scaled(30)).pointing(POINTING));
    String pointing = POINTING.altitudeDegrees() + "," + POINTING.azimuthDegrees();
    try (Serve serve = new Serve(options, array, List.of("--compact", "--pointing", pointing))) {
      return new Cost(
          array.telescopes().size(),
          StackRun.on(serve, busy, true),
          idleCores(serve, array, options));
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
