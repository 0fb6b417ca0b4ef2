package io.ticks.system.harness;

import io.ticks.array.Telescope;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Simulated boards that send over loopback in real time, and the truth about what they sent. */
public final class Traffic implements AutoCloseable {
  private final UdpSink udp;
  private final RealTimeSender sender;
  private final List<Event> truth = new ArrayList<>();
  private final List<Integer> telescopeIds;

  /** Starts to send. {@code network} may put faults between the boards and the sockets. */
  public Traffic(Scenario scenario, long windowNanos, UnaryOperator<DatagramSink> network)
      throws IOException {
    this(scenario, windowNanos, network, simulation -> {});
  }

  /** The same, but {@code setUp} has the simulation before its first trigger. */
  public Traffic(
      Scenario scenario,
      long windowNanos,
      UnaryOperator<DatagramSink> network,
      Consumer<Simulation> setUp)
      throws IOException {
    telescopeIds = scenario.array().telescopes().stream().map(Telescope::id).toList();
    udp = UdpSink.toLoopback(scenario.array());
    Simulation simulation = new Simulation(scenario.onHostClock(), network.apply(udp));
    simulation.track(TruthRule.window(windowNanos), found -> truth.add(Event.of(found)));
    setUp.accept(simulation);
    sender = RealTimeSender.start(simulation);
  }

  /** Lets the boards run on until their clock has advanced this much. */
  public void runFor(Duration duration) {
    long end = nowNanos() + duration.toNanos();
    Eventually.await("the boards' clock")
        .atMost(duration.plus(Eventually.PATIENCE))
        .until(() -> nowNanos() >= end);
  }

  public void runSeconds(double seconds) {
    runFor(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  public long nowNanos() {
    return sender.get(Simulation::nowNanos);
  }

  /** Does something to the boards or the sky, between two steps. */
  public void apply(Consumer<Simulation> change) {
    sender.apply(change);
  }

  /** Ends the triggers. Heartbeats go on until {@link #close}. */
  public void finish() {
    sender.finish();
  }

  public Duration worstLag() {
    return sender.report().worstLag();
  }

  public List<Integer> telescopeIds() {
    return telescopeIds;
  }

  /** How many triggers a board has stamped. */
  public long sent(int telescopeId) {
    return sender.get(simulation -> simulation.board(telescopeId).stamped());
  }

  /** The true coincidences, all of them once finished. */
  public List<Event> truth() {
    return sender.get(simulation -> List.copyOf(truth));
  }

  @Override
  public void close() throws IOException {
    sender.close();
    udp.close();
  }
}
