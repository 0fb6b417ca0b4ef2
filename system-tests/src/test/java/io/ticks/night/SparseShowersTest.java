package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.model.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where showers are few, proof still keeps little and misses little. */
class SparseShowersTest {
  @Test
  void aLostDatagramCostsOnlyItsOwnTime() {
    Night night = new Night(new Scenario(Telescopes.bench(13)).seed(1).rateHz(110), Rule.DEFAULT);
    AtomicLong lost = new AtomicLong();
    night.through(
        next -> NetworkFaults.drop(NetworkFaultsTest.inStorm(night, 1, 0.001, lost), next));
    Outcome outcome = night.storm(40_000).end().live();

    assertThat(night.incidents("lost")).hasSizeGreaterThan(20);
    Invariants.noShowerIsDropped(night, outcome);
    assertThat(HealthyNightTest.loneShareDropped(night, outcome, 1, 39))
        .isGreaterThanOrEqualTo(0.85);
    assertThat(outcome.incidents("unproven")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {60, 100, 300})
  void aGlitchThatCostsTenCoincidencesLosesNone(long millis) {
    Night night =
        new Night(new Scenario(Telescopes.bench(4)).seed(millis).rateHz(160), Rule.DEFAULT);
    SplittableRandom random = new SplittableRandom(millis);
    List<Long> starts = new ArrayList<>();
    for (int glitch = 0; glitch < 28; glitch++) {
      starts.add(night.run(random.nextInt(1500, 2500)).simulation.nowNanos());
      night.board(3).shiftClock(1000);
      night.run(millis).board(3).shiftClock(-1000);
    }
    Outcome outcome = night.run(1000).end().live();

    Set<TriggerId> dropped = Invariants.dropped(night, outcome);
    int checked = 0;
    for (long start : starts) {
      var showers =
          night.truth.stream()
              .filter(c -> c.taiNanos() >= start && c.taiNanos() < start + millis * MILLIS)
              .filter(c -> c.telescopeIds().contains(3))
              .toList();
      long lost =
          showers.stream()
              .flatMap(c -> c.triggers().stream())
              .filter(t -> dropped.contains(TriggerId.of(t)))
              .count();
      if (showers.size() >= 10) {
        assertThat(lost).as("lost of %d showers", showers.size()).isZero();
        checked++;
      }
    }
    assertThat(checked).isPositive();
    assertThat(HealthyNightTest.loneShareDropped(night, outcome, 1, 50)).isGreaterThan(0.7);
    assertThat(outcome.incidents("unproven")).allMatch(i -> i.getTelescopeId() == 3);
  }

  /** An SST joins three showers a second, so its links take seconds to learn. Then it steps. */
  @Test
  void aFarTelescopeLetsMostBeDroppedAndItsFaultLosesNothing() throws InvalidFileException {
    List<Telescope> telescopes = new ArrayList<>(TrueSkyTest.layout("north").telescopes());
    telescopes.add(Telescopes.at(14, "SST", 880, 0, 0, 1));
    Night night =
        new Night(
            new Scenario(new TelescopeArray(telescopes)).trueSky().seed(1).rateHz(400),
            Rule.DEFAULT);
    long faultNanos = night.run(50_000).simulation.nowNanos();
    night.board(14).shiftClock(118_800);
    Outcome outcome = night.run(8000).end().live();

    double joined =
        night.truth.stream()
                .filter(c -> c.taiNanos() < faultNanos && c.telescopeIds().contains(14))
                .count()
            / 50.0;
    assertThat(HealthyNightTest.loneShareDropped(night, outcome, 10, 48))
        .isGreaterThanOrEqualTo(0.8);
    assertThat(joined).isBetween(2.5, 3.5);
    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.incidents("unproven")).isNotEmpty().allMatch(i -> i.getTelescopeId() == 14);
  }
}
