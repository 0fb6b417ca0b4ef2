package io.ticks.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class NetworkFaultsTest {
  private static final long MS = 1_000_000;

  private final List<String> clean = payloads(run(wire -> NetworkFaults.drop(some(0), wire)));
  private long hits;

  @Test
  void droppedDatagramsAreMissingAndCounted() {
    List<String> got = payloads(run(wire -> NetworkFaults.drop(some(0.2), wire)));

    assertThat(hits).isBetween(clean.size() / 10L, clean.size() / 3L);
    assertThat(got).hasSize(clean.size() - (int) hits);
    assertThat(clean).containsSubsequence(got);
  }

  @Test
  void duplicatesComeOnTopOfTheOriginals() {
    List<String> got = payloads(run(wire -> NetworkFaults.duplicate(some(0.2), 2, MS, wire)));

    assertThat(hits).isPositive();
    assertThat(got).hasSize(clean.size() + (int) hits).containsSubsequence(clean);
  }

  @Test
  void delayedDatagramsAreOvertakenButAllArriveTheSameWayEachTime() {
    Function<Wire, NetworkFaults> fault =
        wire -> NetworkFaults.delay(some(0.2), 2, MS, 15 * MS, wire);
    Wire got = run(fault);

    assertThat(payloads(got)).isNotEqualTo(clean).containsExactlyInAnyOrderElementsOf(clean);
    assertThat(got.datagrams.stream().map(Wire.Datagram::taiNanos).toList()).isSorted();
    assertThat(run(fault).transcript()).isEqualTo(got.transcript());
  }

  private static NetworkFaults.Selector some(double probability) {
    return NetworkFaults.randomly(1, probability);
  }

  private Wire run(Function<Wire, NetworkFaults> fault) {
    Wire wire = new Wire();
    NetworkFaults network = fault.apply(wire);
    Simulation simulation = new Simulation(new Scenario(Layouts.bench(2)).rateHz(30_000), network);
    simulation.advanceBy(100 * MS);
    network.advanceTo(Long.MAX_VALUE);
    hits = network.hits();
    return wire;
  }

  private static List<String> payloads(Wire wire) {
    return wire.datagrams.stream().map(d -> d.board() + " " + d.hex()).toList();
  }
}
