package io.ticks.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.ConnectorSettings;
import io.ticks.coincidence.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.Scenario;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs simulated boards through a throwaway stack, so that the JVM has compiled the code before the
 * first real trigger. It shares no port, folder or topic with the real stack.
 */
final class WarmUp {
  private static final int BOARDS = 8;
  private static final long LOOK_MILLIS = 50;

  // Enough to show what is hot, while most of two cores is left to the compiler.
  private static final double BATCHED_BOARD_HZ = 30_000;
  private static final double SINGLE_BOARD_HZ = 6_000;

  private static final double QUIET_SHARE = 0.25;

  /** One thing that happens to the warm-up's boards, and how long they then run. */
  private record Step(long millis, Consumer<Simulation> change) {}

  /**
   * The compiler leaves out each branch that it has not seen taken, and starts again when one is.
   * So a round has what real boards begin with: no trigger, rising rates, a loss and a reset.
   */
  private static final List<Step> ROUND =
      List.of(
          new Step(100, deadTime(Duration.ofMillis(100))),
          new Step(200, deadTime(Duration.ofMillis(1))),
          new Step(200, deadTime(Duration.ofNanos(50_000))),
          new Step(300, deadTime(Duration.ZERO)),
          new Step(50, simulation -> simulation.board(1).silent(true)),
          new Step(200, simulation -> simulation.board(1).silent(false)),
          new Step(50, simulation -> simulation.board(2).reset()),
          new Step(1400, simulation -> simulation.board(2).getReady()));

  private WarmUp() {}

  /**
   * Warms the code that an app with these settings, and its connector, will run. It ends sooner if
   * the compilers have little left to do.
   */
  static void run(Duration duration, AppSettings real, BooleanSupplier stopRequested)
      throws IOException, InterruptedException {
    Inet4Address loopback = (Inet4Address) Ports.loopback();
    TelescopeArray array =
        new TelescopeArray(
            IntStream.rangeClosed(1, BOARDS)
                .mapToObj(id -> new Telescope(id, loopback, Ports.free(), "", "", 0, 0, 0, 0, 1))
                .toList());
    Scenario scenario =
        new Scenario(array).rateHz(real.batches() ? BATCHED_BOARD_HZ : SINGLE_BOARD_HZ);
    try (Teardown parts = new Teardown()) {
      ConnectorDeployment connector =
          StackParts.start(plan(parts.add(DataDirectory.temporary()).path(), array, real), parts)
              .deployment();
      UdpSink udp = parts.add(UdpSink.toLoopback(array));
      RealTimeSender boards =
          parts.add(RealTimeSender.start(new Simulation(scenario.onHostClock(), udp)));
      long endNanos = System.nanoTime() + duration.toNanos();
      BooleanSupplier over =
          () -> endNanos - System.nanoTime() <= 0 || stopRequested.getAsBoolean();
      CompilerLoad compilers = new CompilerLoad();
      while (play(boards, over) && compilers.takeShare() > QUIET_SHARE) {
        // A new task meets its boards for the first time, as the real one will. A refusal
        // costs only some speed later.
        connector.rest().send("POST", "/connectors/" + connector.name() + "/tasks/0/restart", null);
      }
    }
    System.gc();
  }

  /** Plays one round, and returns false if the warm-up was over first. */
  private static boolean play(RealTimeSender boards, BooleanSupplier over)
      throws InterruptedException {
    for (Step step : ROUND) {
      boards.apply(step.change());
      for (long millis = 0; millis < step.millis(); millis += LOOK_MILLIS) {
        if (over.getAsBoolean()) {
          return false;
        }
        Thread.sleep(LOOK_MILLIS);
      }
    }
    return true;
  }

  private static Consumer<Simulation> deadTime(Duration time) {
    return simulation -> simulation.boards().forEach(board -> board.deadTime(time.toNanos()));
  }

  private static StackParts.Plan plan(Path directory, TelescopeArray array, AppSettings real) {
    StackPorts ports = new StackPorts(Ports.free(), Ports.free(), Ports.free(), Ports.free());
    Cluster cluster = StackParts.cluster(new Topics("warm-up"), ports);
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.put("state.dir", directory.resolve("app").toString());
    return new StackParts.Plan(
        directory,
        false,
        ports,
        cluster,
        Map.of(),
        ConnectorSettings.of(array, cluster, real.batches(), Ports.LOOPBACK),
        new AppSettings(
            array,
            Rule.DEFAULT,
            Policy.DEFAULT,
            cluster.topics(),
            real.batches(),
            real.partitions(),
            real.slicePartitions(),
            properties));
  }
}
