package io.ticks.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.SimulatedBoard.State;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatedBoardTest {
  private static final long MS = 1_000_000;
  private static final long SECOND = 1000 * MS;
  private static final long START = 1_750_000_000 * SECOND;

  private final Wire wire = new Wire();
  private final List<SentTrigger> sent = new ArrayList<>();
  private final Scenario scenario = new Scenario(Layouts.bench(1)).startTaiNanos(START);
  private Simulation simulation;

  private SimulatedBoard board() {
    simulation = new Simulation(scenario, wire);
    simulation.onTrigger(sent::add);
    return simulation.board(1);
  }

  @Test
  void itGoesFromPowerUpThroughStandbyAndReadyToRunningAtThePps() {
    scenario.fromPowerUp(true);
    SimulatedBoard board = board();
    board.getReady();
    simulation.advanceBy(100 * MS);
    assertThat(board.state()).isEqualTo(State.SYNCHRONIZING);
    assertThat(wire.last().tailerTimeValid()).isFalse();

    simulation.advanceTo(START + 1300 * MS);
    assertThat(board.state()).isEqualTo(State.STANDBY);
    assertThat(wire.last().tailerTimeValid()).isTrue();

    board.getReady();
    simulation.advanceTo(START + 2 * SECOND - 1);
    assertThat(board.state()).isEqualTo(State.READY);
    assertThat(wire.datagrams)
        .hasSize(200)
        .allMatch(d -> d.bunch().size() == 0 && !d.bunch().running());

    simulation.advanceBy(1);
    assertThat(board.state()).isEqualTo(State.RUNNING);
    simulation.advanceBy(1500 * MS);
    assertThat(wire.last().running()).isTrue();
    assertThat(wire.triggers(0).get(0).readoutCounter()).isEqualTo(1);
    assertThat(wire.triggers(0))
        .allMatch(t -> t.ppsCounter() == (t.taiNanos() - START) / SECOND - 2)
        .allMatch(t -> t.spi() == TriggerClass.SPI_OFF);
  }

  @Test
  void aResetSendsTheBunchInHandAndZeroesTheCounters() {
    SimulatedBoard board = board();
    simulation.advanceBy(1209 * MS);
    board.reset();
    simulation.advanceBy(50 * MS);

    assertThat(wire.triggers(0)).hasSameSizeAs(sent).isNotEmpty();
    Bunch last = wire.last();
    assertThat(last.running()).isFalse();
    assertThat(last.tailerReadoutCounter() + last.tailerBusyCounter() + last.tailerPpsCounter())
        .isZero();
    assertThat(last.bunchCounter()).isEqualTo(wire.datagrams.size());
  }

  @Test
  void heartbeatsComeEvery10MsAndCountOnlyIfAsked() {
    for (boolean counted : new boolean[] {true, false}) {
      wire.datagrams.clear();
      scenario.rateHz(0).initialCounters(7, 8, 9, 10).heartbeatsAdvanceBunchCounter(counted);
      board();
      simulation.advanceBy(25 * MS);

      assertThat(wire.datagrams)
          .extracting(d -> d.taiNanos() - START)
          .containsExactly(0L, 10 * MS, 20 * MS);
      assertThat(wire.last().bunchCounter()).isEqualTo(counted ? 10 : 7);
      assertThat(wire.last().tailerReadoutCounter()).isEqualTo(8);
    }
  }

  @Test
  void theThrottleCountsWhatItDoesNotStamp() {
    scenario.rateHz(200_000);
    SimulatedBoard board = board();
    board.throttle(200_000);
    simulation.advanceBy(20 * MS);
    simulation.endTriggers();
    simulation.runToEnd();

    assertThat(board.unstamped()).isGreaterThan(1000);
    assertThat(wire.last().tailerReadoutCounter() + wire.last().tailerBusyCounter())
        .isEqualTo(board.unstamped() + wire.triggers(0).size());
    assertThat(wire.datagrams.stream().map(Wire.Datagram::bunch).filter(b -> b.size() == 24))
        .isNotEmpty()
        .allMatch(b -> b.taiNanos(23) - b.taiNanos(0) >= 200_000);
  }

  @Test
  void theSpiWordIsTheCamerasOrATimeOutOrOff() {
    scenario.spiTimeoutShare(0.5).busyShare(0).pedestalShare(0);
    SimulatedBoard board = board();
    simulation.advanceBy(100 * MS);
    assertThat(sent).extracting(SentTrigger::spi).containsOnly(0x81, 0xAAAA);

    sent.clear();
    board.spi(false);
    simulation.advanceBy(100 * MS);
    assertThat(sent).extracting(SentTrigger::spi).containsOnly(0);
  }

  @Test
  void anExternalTriggerFiresOnceByTheBoardsOwnClock() {
    scenario.rateHz(0);
    SimulatedBoard board = board();
    board.shiftClock(5 * SECOND);
    board.externalTrigger(START + 5 * SECOND + 800);
    simulation.advanceBy(50 * MS);
    board.externalTrigger(START + 5 * SECOND);
    simulation.advanceBy(50 * MS);

    assertThat(wire.triggers(0))
        .singleElement()
        .matches(t -> t.taiNanos() == START + 5 * SECOND + 800)
        .matches(t -> TriggerClass.of(t.spi()) == TriggerClass.SOFTWARE);
  }

  @Test
  void shiftedStampsReachTheWireAsTheyWereMade() {
    scenario.busyShare(0.5);
    SimulatedBoard board = board();
    for (long shift : new long[] {-5 * SECOND, -START, START, 1234}) {
      simulation.advanceBy(37 * MS);
      board.shiftClock(shift);
    }
    simulation.advanceBy(37 * MS);
    board.shiftNextStamp(7200 * SECOND);
    simulation.advanceBy(37 * MS);
    simulation.endTriggers();
    simulation.runToEnd();

    assertThat(wire.triggers(0)).isEqualTo(sent.stream().map(Wire::asOnWire).toList());
    assertThat(sent).filteredOn(t -> t.taiNanos() > START + 3600 * SECOND).hasSize(1);
    assertThat(sent).anyMatch(t -> t.taiNanos() < SECOND);
    assertThat(sent).anyMatch(t -> t.taiNanos() == t.trueNanos() - 5 * SECOND);
  }

  @Test
  void aSilentBoardCountsOnButOneWithNoPowerStartsAgain() {
    SimulatedBoard board = board();
    board.silent(true);
    simulation.advanceBy(100 * MS);
    assertThat(wire.datagrams).isEmpty();
    board.silent(false);
    simulation.advanceBy(10 * MS);
    assertThat(wire.last().tailerReadoutCounter()).isGreaterThan(50);

    board.powerOff();
    wire.datagrams.clear();
    simulation.advanceBy(100 * MS);
    assertThat(wire.datagrams).isEmpty();
    board.powerUp();
    simulation.advanceBy(1);
    assertThat(wire.last().bunchCounter()).isEqualTo(1);
    assertThat(wire.last().tailerReadoutCounter()).isZero();
  }
}
