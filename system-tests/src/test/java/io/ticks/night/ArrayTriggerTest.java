package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayFile;
import io.ticks.array.Direction;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Pointing;
import io.ticks.simulator.model.Scenario;
import io.ticks.system.harness.Checkout;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Geometry, pointing and slicing, from simulated boards to the app's output. */
class ArrayTriggerTest {
  private static final Direction LOW_EAST = new Direction(30, 80);
  private static final Direction LOW_SOUTH = new Direction(35, 190);

  private static Rule pointedAt(Direction direction) {
    return new Rule(100, 2, Map.of(), Set.of(), direction);
  }

  private static TelescopeArray field(int subarrays) {
    return Telescopes.of(
        6, id -> Telescopes.at(id, "MST", 310.0 * id, 270.0 * (id % 3), 0, 1 + id % subarrays));
  }

  private static void publish(Night night, int subarray, long fromNanos, Direction direction) {
    Pointing pointing =
        new Pointing(
            subarray,
            fromNanos / SECONDS,
            (int) (fromNanos % SECONDS),
            (int) (direction.altitudeDegrees() * 1e6),
            (int) (direction.azimuthDegrees() * 1e6));
    night.connector.records.add(new InputRecord(0, night.connector.nowMillis(), pointing));
  }

  @Test
  void inclinedShowersOnTheSouthLayoutNeedThePointing() throws Exception {
    TelescopeArray south = ArrayFile.read(Checkout.data("ctao-layouts/south.csv"));
    Night night =
        new Night(new Scenario(south).seed(1).rateHz(500).pointing(LOW_EAST), pointedAt(LOW_EAST))
            .run(500)
            .end();

    Invariants.allAreFound(night, night.live());
    assertThat(night.truth).hasSizeGreaterThan(3000);
    assertThat(
            new AppModel(south, new Rule(100, 2, Map.of(), Set.of(), null))
                .play(night.connector.records)
                .coincidences)
        .hasSizeLessThan(night.truth.size() / 2);
  }

  @Test
  void delaysOfATenthOfASecondAreTakenOut() {
    TelescopeArray array =
        Telescopes.of(3, id -> Telescopes.at(id, "", 0, 0, (id - 2) * 100 * MILLIS, 1));
    Night night = new Night(new Scenario(array).seed(2).rateHz(3000), Rule.DEFAULT).run(800).end();
    Outcome outcome = night.live();

    Invariants.allAreFound(night, outcome);
    assertThat(outcome.incidents).isEmpty();
    assertThat(night.liveTrustingTiming().verdicts).noneMatch(v -> v.getKeepAll());
    assertThat(outcome.between(2, night.simulation.startNanos(), 0.17, 0.83))
        .noneMatch(v -> v.getKeepAll());
    Invariants.verdictsTile(night, outcome, 1);
  }

  @Test
  void eachSubarrayFollowsItsOwnPointingFromItsTime() {
    Night night =
        new Night(
                new Scenario(field(2)).seed(3).rateHz(2000).pointing(LOW_EAST), pointedAt(LOW_EAST))
            .run(100);
    long turnNanos = night.simulation.nowNanos() + 1510 * MILLIS;
    publish(night, 2, turnNanos, LOW_SOUTH);
    night.simulation.point(2, turnNanos, LOW_SOUTH);
    Outcome outcome = night.run(2000).end().live();

    Invariants.allAreFound(night, outcome);
    assertThat(outcome.incidents).isEmpty();
    assertThat(outcome.coincidences)
        .allMatch(c -> c.getTelescopeIds().stream().allMatch(id -> 1 + id % 2 == c.getSubarray()));
    Invariants.aLaterRunAgrees(night, outcome, 3, 3);
  }

  @Test
  void aLatePointingIsReportedAndAppliesFromASecondAfterItCame() {
    Night night =
        new Night(
                new Scenario(field(1)).seed(4).rateHz(1000).pointing(LOW_SOUTH),
                pointedAt(LOW_EAST))
            .run(500);
    long effectiveNanos = night.simulation.nowNanos() + SECONDS;
    publish(night, 1, night.simulation.startNanos(), LOW_SOUTH);
    Outcome outcome = night.run(1600).end().live();

    assertThat(outcome.incidents("late"))
        .singleElement()
        .satisfies(i -> assertThat(i.getMessage()).contains("pointing"));
    Invariants.soundOnesAreFound(night, outcome, t -> t.trueNanos() > effectiveNanos, 600);
    Outcome unpointed =
        new AppModel(night.array, night.rule)
            .play(night.connector.records.stream().filter(r -> r.telescopeId() != 0).toList());
    Predicate<Coincidence> before = c -> Outcome.nanos(c) < effectiveNanos - 100 * MILLIS;
    Invariants.same(
        "coincidences before it applies",
        outcome.coincidences.stream().filter(before).toList(),
        unpointed.coincidences.stream().filter(before).toList());
    assertThat(outcome.coincidences).hasSizeGreaterThan(unpointed.coincidences.size());
    Invariants.aLaterRunAgrees(night, outcome, 4, 2);
  }

  @Test
  void aPointingFromTimeZeroCancelsTheEarlierOnes() {
    Night night =
        new Night(new Scenario(field(1)).seed(5).rateHz(1000).pointing(LOW_SOUTH), Rule.DEFAULT);
    publish(night, 1, night.simulation.startNanos() + 1200 * MILLIS, LOW_EAST);
    publish(night, 1, 0, LOW_SOUTH);
    Outcome outcome = night.run(1600).end().live();

    Invariants.soundOnesAreFound(
        night, outcome, t -> t.trueNanos() > night.simulation.startNanos() + SECONDS, 600);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 12})
  void chainsOfWindowsAcrossSliceEdgesGiveTheRulesResult(int partitions) {
    Rule wide = new Rule(40_000, 2, Map.of(), Set.of(), null);
    Night night =
        new Night(new Scenario(Telescopes.bench(4)).seed(6).rateHz(15_000), wide).run(1100).end();
    Outcome outcome =
        new AppModel(night.array, wide, Policy.DEFAULT.trustingTiming(), partitions)
            .playLater(night.connector.records, 6);

    Invariants.allAreFound(night, outcome);
    assertThat(outcome.incidents).isEmpty();
  }

  @Test
  void aWindowWithNoQuietGapIsReportedAndCamerasKeepAll() {
    Rule tooWide = new Rule(2 * MILLIS, 2, Map.of(), Set.of(), null);
    Night night =
        new Night(new Scenario(Telescopes.bench(4)).seed(7).rateHz(8000), tooWide).run(600).end();
    Outcome outcome = night.live();

    assertThat(outcome.incidents("no_gap")).isNotEmpty();
    assertThat(outcome.verdicts).anyMatch(v -> v.getKeepAllReason().toString().contains("no gap"));
    Invariants.nothingTrueIsDropped(night, outcome);
    Invariants.aLaterRunAgrees(night, outcome, 7, 12);
  }
}
