package io.ticks.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.PlannedFault;
import io.ticks.simulator.model.PlannedFault.Kind;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SimulationTest {
  @Test
  void plannedFaultsStartAndEndOnTime() {
    Scenario scenario =
        new Scenario(Layouts.bench(4)).rateHz(20_000).duration(Duration.ofMillis(300));
    Duration from = Duration.ofMillis(100);
    Duration until = from.multipliedBy(2);
    scenario.fault(new PlannedFault(Kind.CLOCK_STEP, 1, 1000, from, until));
    scenario.fault(new PlannedFault(Kind.LOST_LOCK, 2, 0, from, until));
    scenario.fault(new PlannedFault(Kind.SILENCE, 3, 0, from, until));
    scenario.fault(new PlannedFault(Kind.LOSS, 4, 500_000_000, from, until));
    Wire wire = new Wire();
    Simulation simulation = new Simulation(scenario, wire);
    List<SentTrigger> sent = new ArrayList<>();
    simulation.onTrigger(sent::add);
    simulation.runToEnd();

    for (SentTrigger t : sent) {
      boolean during = (t.trueNanos() - simulation.startNanos()) / from.toNanos() == 1;
      assertThat(t.taiNanos() - t.trueNanos()).isEqualTo(during && t.telescopeId() == 1 ? 1000 : 0);
      assertThat(t.timeValid()).isEqualTo(!during || t.telescopeId() != 2);
    }
    assertThat(wire.triggers(2).size()).isCloseTo(4000, withinPercentage(5));
    assertThat(wire.triggers(3).size()).isCloseTo(5000, withinPercentage(8));
  }

  @Test
  void theDatagramsDecodeToTheTriggersThatItReports() {
    for (int seed = 0; seed < 20; seed++) {
      TelescopeArray array = Layouts.site(new SplittableRandom(seed));
      Wire wire = new Wire();
      Simulation simulation =
          new Simulation(
              new Scenario(array)
                  .seed(seed)
                  .rateHz(seed % 2 == 0 ? 100 : 10_000)
                  .busyShare(0.5)
                  .startTaiNanos(1_750_000_000_950_000_000L)
                  .initialCounters(0xFFFF_FFFEL, 0xFFFF_FFFDL, 0xFFFF_FFFDL, 0xFFFF)
                  .duration(Duration.ofMillis(200)),
              wire);
      List<SentTrigger> sent = new ArrayList<>();
      simulation.onTrigger(sent::add);
      simulation.runToEnd();

      assertThat(sent).hasSize((int) simulation.stamped());
      for (int board = 0; board < array.telescopes().size(); board++) {
        int id = array.telescopes().get(board).id();
        assertThat(wire.triggers(board))
            .as("seed %d", seed)
            .isEqualTo(
                sent.stream().filter(t -> t.telescopeId() == id).map(Wire::asOnWire).toList());
        assertThat(wire.triggers(board).get(0).busy()).isFalse();
      }
      assertThat(wire.datagrams.stream().map(Wire.Datagram::taiNanos).toList()).isSorted();
    }
  }

  @Test
  void theSeedDecidesWhatIsSentAndTheStepsDoNot() {
    SplittableRandom random = new SplittableRandom(3);
    Scenario scenario =
        new Scenario(Layouts.site(random)).rateHz(20_000).duration(Duration.ofMillis(50));
    Wire atOnce = new Wire();
    Simulation reference = new Simulation(scenario, atOnce);
    reference.runToEnd();
    Wire stepwise = new Wire();
    Simulation simulation = new Simulation(scenario, stepwise);
    while (!simulation.isFinished()) {
      simulation.advanceTo(
          Math.min(reference.nowNanos(), simulation.nowNanos() + random.nextLong(300_000)));
    }
    Wire otherSeed = new Wire();
    new Simulation(scenario.seed(2), otherSeed).runToEnd();

    assertThat(stepwise.transcript())
        .isEqualTo(atOnce.transcript())
        .isNotEqualTo(otherSeed.transcript());
  }

  @Test
  void theDefaultLoadIsThatOfTheRealRun() {
    Simulation simulation =
        new Simulation(
            new Scenario(Layouts.bench(8)).rateHz(4000).duration(Duration.ofSeconds(2)),
            new Wire());
    Truth truth = simulation.track(TruthRule.window(100));
    List<SentTrigger> sent = new ArrayList<>();
    simulation.onTrigger(sent::add);
    simulation.runToEnd();

    double members = truth.triggersInCoincidences();
    assertThat(members / sent.size()).isCloseTo(0.8, within(0.01));
    assertThat(members / truth.coincidences()).isCloseTo(2.7, within(0.03));
    assertThat(sent.stream().filter(SentTrigger::busy).count())
        .isCloseTo(1280, withinPercentage(10));
    assertThat(sent.stream().filter(t -> TriggerClass.of(t.spi()) == TriggerClass.PEDESTAL).count())
        .isCloseTo(640, withinPercentage(15));
  }

  @Test
  void atFullRateBoardsKeepTheirRateSpacingAndBunchSize() {
    Wire wire = new Wire();
    new Simulation(
            new Scenario(Layouts.bench(4)).rateHz(320_000).duration(Duration.ofMillis(100)), wire)
        .runToEnd();

    for (int board = 0; board < 4; board++) {
      List<SentTrigger> triggers = wire.triggers(board);
      assertThat(triggers.size()).isCloseTo(32_000, withinPercentage(2));
      long closest = Long.MAX_VALUE;
      for (int i = 1; i < triggers.size(); i++) {
        closest = Math.min(closest, triggers.get(i).taiNanos() - triggers.get(i - 1).taiNanos());
      }
      assertThat(closest).isEqualTo(200);
      assertThat(wire.from(board).stream().filter(d -> d.bunch().size() == 24))
          .hasSize(triggers.size() / 24);
    }
  }

  @Test
  void aFrontFromTheEastReachesTheEasternTelescopeFirst() {
    // 300 m east of the other, at 60 degrees altitude, is 150 m upstream: 500 ns.
    TelescopeArray array =
        new TelescopeArray(List.of(Layouts.at(1, 0, 0, 0, 30), Layouts.at(2, 0, -300, 0, 0)));
    Simulation simulation =
        new Simulation(
            new Scenario(array)
                .showerShare(1)
                .jitterNanos(0)
                .pointing(new Direction(60, 90))
                .duration(Duration.ofMillis(50)),
            new Wire());
    List<TrueCoincidence> found = new ArrayList<>();
    simulation.track(TruthRule.window(0), found::add);
    simulation.runToEnd();

    assertThat(found)
        .hasSize((int) simulation.showers())
        .isNotEmpty()
        .allSatisfy(
            c ->
                assertThat(c.triggers())
                    .extracting(SentTrigger::taiNanos)
                    .containsExactly(c.taiNanos() + 30, c.taiNanos() - 500));
  }

  @Test
  void theArraysCorrectionUndoesEachSubarraysFrontsAlsoAfterItTurns() {
    for (int seed = 0; seed < 20; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TelescopeArray array = Layouts.site(random);
      List<Direction> directions = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        directions.add(new Direction(random.nextDouble(90), random.nextDouble(-360, 360)));
      }
      Simulation simulation =
          new Simulation(
              new Scenario(array)
                  .rateHz(20_000)
                  .pointing(1, directions.get(1))
                  .pointing(2, directions.get(2))
                  .duration(Duration.ofMillis(40)),
              new Wire());
      long turn = simulation.startNanos() + 30_000_000;
      simulation.point(1, turn, directions.get(0));
      simulation.onTrigger(
          trigger -> {
            Telescope telescope = array.telescopes().get(100 - trigger.telescopeId());
            long undelayed = trigger.taiNanos() - telescope.delayNanos();
            boolean turned = telescope.subarray() == 1 && undelayed >= turn;
            Direction direction = directions.get(turned ? 0 : telescope.subarray());
            assertThat(undelayed + direction.leadNanos(telescope)).isEqualTo(trigger.trueNanos());
          });
      simulation.runToEnd();
      assertThat(simulation.stamped()).isGreaterThan(1000);
    }
  }

  @Test
  void aShowerLightsNeighbours() {
    TelescopeArray array =
        new TelescopeArray(
            List.of(
                Layouts.at(1, 0, 0, 0, 0),
                Layouts.at(2, 2000, 0, 0, 0),
                Layouts.at(3, 0, 100, 0, 0),
                Layouts.at(4, 2000, 100, 0, 0)));
    Simulation simulation =
        new Simulation(
            new Scenario(array).meanMultiplicity(2).duration(Duration.ofMillis(50)), new Wire());
    List<List<Integer>> found = new ArrayList<>();
    simulation.track(TruthRule.window(100), c -> found.add(c.telescopeIds()));
    simulation.runToEnd();

    assertThat(found).containsOnly(List.of(1, 3), List.of(2, 4));
  }
}
