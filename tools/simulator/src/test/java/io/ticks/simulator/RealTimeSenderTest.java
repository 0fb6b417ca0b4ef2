package io.ticks.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RealTimeSenderTest {
  private final Scenario scenario =
      new Scenario(Layouts.bench(3)).rateHz(5000).duration(Duration.ofMillis(200));

  @Test
  void itSendsWhatTheSeedSaysAndNeverAheadOfTheClock() {
    Wire expected = new Wire();
    new Simulation(scenario, expected).runToEnd();
    Wire wire = new Wire();
    long before = System.nanoTime();
    try (RealTimeSender sender = RealTimeSender.start(new Simulation(scenario, wire))) {
      sender.finished().join();
    }

    assertThat(Duration.ofNanos(System.nanoTime() - before)).isGreaterThan(Duration.ofMillis(200));
    assertThat(wire.transcript()).startsWith(expected.transcript().toArray(String[]::new));
  }

  @Test
  void aSlowLinkCostsRateButNoTrigger() {
    DatagramSink slow = (board, time, datagram, length) -> LockSupport.parkNanos(5_000_000);
    Simulation reference = new Simulation(scenario, new Wire());
    reference.runToEnd();
    try (RealTimeSender sender = RealTimeSender.start(new Simulation(scenario, slow))) {
      RealTimeSender.Report report = sender.finished().join();

      assertThat(report.triggers()).isEqualTo(reference.stamped());
      assertThat(report.triggersPerSecond()).isLessThan(10_000);
      assertThat(report.worstLag()).isGreaterThan(Duration.ofMillis(200));
    }
  }

  @Test
  void aFailureOnItsThreadReachesTheCaller() {
    DatagramSink broken =
        (board, time, datagram, length) -> {
          throw new IllegalStateException("broken");
        };
    try (RealTimeSender sender = RealTimeSender.start(new Simulation(scenario, broken))) {
      assertThatThrownBy(sender::finish).hasRootCauseMessage("broken");
    }
  }
}
