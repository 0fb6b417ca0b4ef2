package io.ticks.night;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Simulated boards, a network and the connector's logic, with no threads, sockets or Kafka. */
final class Night {
  static final long MILLIS = 1_000_000;
  static final long SECONDS = 1_000_000_000;

  final TelescopeArray array;
  final Rule rule;
  final Simulation simulation;
  final ConnectorModel connector;
  final List<SentTrigger> sent = new ArrayList<>();
  final List<TrueCoincidence> truth = new ArrayList<>();

  /** Faults of the network act only while this is set. The first and last datagrams get through. */
  boolean stormy;

  private DatagramSink network;

  Night(Scenario scenario, Rule rule) {
    this.array = scenario.array();
    this.rule = rule;
    connector = new ConnectorModel(array.telescopes().stream().map(Telescope::id).toList());
    network = connector;
    simulation =
        new Simulation(
            scenario,
            new DatagramSink() {
              @Override
              public void send(int board, long taiNanos, byte[] datagram, int length) {
                network.send(board, taiNanos, datagram, length);
              }

              @Override
              public void advanceTo(long taiNanos) {
                network.advanceTo(taiNanos);
              }
            });
    simulation.onTrigger(sent::add);
    simulation.track(
        new TruthRule(
            rule.windowNanos(), rule.minTelescopes(), rule.minPerType(), rule.excludedClasses()),
        truth::add);
    connector.start(simulation.startNanos(), true);
  }

  /** Boards side by side, at 2 kHz each. */
  static Night onBench(int boards, long seed) {
    return new Night(new Scenario(Telescopes.bench(boards)).seed(seed).rateHz(2000), Rule.DEFAULT);
  }

  /** Puts a fault between the boards and the network so far. */
  Night through(UnaryOperator<DatagramSink> fault) {
    network = fault.apply(network);
    return this;
  }

  Night run(long millis) {
    simulation.advanceBy(millis * MILLIS);
    return this;
  }

  /** Runs with the network's faults on, after a calm start. */
  Night storm(long millis) {
    run(100);
    stormy = true;
    run(millis);
    stormy = false;
    return this;
  }

  /** Ends the triggers, and lets heartbeats go on until all is reported and decided. */
  Night end() {
    simulation.endTriggers();
    return run(3200);
  }

  SimulatedBoard board(int telescopeId) {
    return simulation.board(telescopeId);
  }

  List<Incident> incidents(String kind) {
    return connector.incidents.stream()
        .filter(incident -> kind.contentEquals(incident.getKind()))
        .toList();
  }

  long reported(String kind, int telescopeId) {
    return incidents(kind).stream()
        .filter(incident -> incident.getTelescopeId() == telescopeId)
        .mapToLong(Incident::getTriggers)
        .sum();
  }

  /** The last {@code counter_drift} of each session, added up. */
  long reportedDrift(int telescopeId) {
    Map<Long, Long> bySession = new HashMap<>();
    connector.statuses.stream()
        .filter(status -> status.getTelescopeId() == telescopeId)
        .forEach(status -> bySession.put(status.getSession(), status.getCounterDrift()));
    return bySession.values().stream().mapToLong(Long::longValue).sum();
  }

  long published(int telescopeId) {
    return connector.triggers.stream().filter(t -> t.getTelescopeId() == telescopeId).count();
  }

  /** What one instance of the app finds as the records are published. */
  Outcome live() {
    return new AppModel(array, rule).play(connector.records);
  }

  /** The same with {@code --trust-timing}, where a night's first and last slices need no proof. */
  Outcome liveTrustingTiming() {
    return new AppModel(array, rule, Policy.DEFAULT.trustingTiming(), 1).play(connector.records);
  }
}
