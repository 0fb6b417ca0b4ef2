package io.ticks.benchmarks.internal;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.ArrayTable;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;

/** Simulated boards that send in real time, with the real sample's share of coincidences. */
final class Load implements AutoCloseable {
  private final UdpSink udp;
  private final Simulation simulation;
  private final RealTimeSender sender;
  private final Scenario scenario;

  Load(TelescopeArray array, double totalRateHz, Duration duration) throws IOException {
    scenario = scenario(array, totalRateHz, duration);
    udp = UdpSink.toLoopback(array);
    simulation = new Simulation(scenario(array, totalRateHz, duration).onHostClock(), udp);
    sender = RealTimeSender.start(simulation);
  }

  static Scenario scenario(TelescopeArray array, double totalRateHz, Duration duration) {
    return new Scenario(array)
        .seed(1)
        .rateHz(totalRateHz / array.telescopes().size())
        .duration(duration);
  }

  /** Boards on 127.0.0.1, each with a port of its own. */
  static TelescopeArray array(int boards) {
    Inet4Address loopback = (Inet4Address) InetAddress.getLoopbackAddress();
    return new TelescopeArray(
        IntStream.rangeClosed(1, boards)
            .mapToObj(id -> new Telescope(id, loopback, Ports.free(), "", "", 0, 0, 0, 0, 1))
            .toList());
  }

  static Path arrayFile(TelescopeArray array, Options options) throws IOException {
    return Files.writeString(options.newFile("array", ".csv"), ArrayTable.formatAll(array));
  }

  boolean isFinished() {
    return sender.finished().isDone();
  }

  RealTimeSender.Report awaitEnd() {
    return sender.finished().join();
  }

  /** Simulates the same triggers again, so call it when nothing is being timed. */
  long trueCoincidences() {
    return Simulation.truthOf(
            scenario.startTaiNanos(simulation.startNanos()), TruthRule.window(100))
        .coincidences();
  }

  @Override
  public void close() throws IOException {
    sender.close();
    udp.close();
  }
}
