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
import java.util.Map;
import java.util.function.BooleanSupplier;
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

  private WarmUp() {}

  /** Warms the code that an app with these settings, and its connector, will run. */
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
      StackParts.start(plan(parts.add(DataDirectory.temporary()).path(), array, real), parts);
      UdpSink udp = parts.add(UdpSink.toLoopback(array));
      parts.add(RealTimeSender.start(new Simulation(scenario.onHostClock(), udp)));
      long endNanos = System.nanoTime() + duration.toNanos();
      while (endNanos - System.nanoTime() > 0 && !stopRequested.getAsBoolean()) {
        Thread.sleep(LOOK_MILLIS);
      }
    }
    System.gc();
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
