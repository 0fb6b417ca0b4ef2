package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.ArrayFile;
import io.ticks.array.Direction;
import io.ticks.array.ObservatorySite;
import io.ticks.array.Target;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Pointing;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.system.harness.Checkout;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Showers from a target that moves across the sky. */
class TrackingTest {
  private static final Track CRAB = new Track(83.63308, 22.01450, ObservatorySite.SOUTH);
  private static final long HOURS = 3600 * SECONDS;

  /** The Crab is near its highest, 43 degrees, and sinks to about 27 in three hours. */
  private static final long START_NANOS = 1_798_171_237 * SECONDS;

  private static final TelescopeArray FIELD =
      Telescopes.of(4, id -> Telescopes.at(id, "MST", 300.0 * id, 100.0 * id * id, 0, 1));

  private static Rule narrow(Target target) {
    return new Rule(20, 2, Map.of(), Set.of(), target);
  }

  private static Night night(TelescopeArray array, long startNanos, double rateHz) {
    Scenario scenario =
        new Scenario(array).seed(startNanos).rateHz(rateHz).startTaiNanos(startNanos);
    return new Night(scenario.pointing(CRAB), narrow(CRAB));
  }

  private static List<String> incidents(Outcome outcome) {
    return outcome.incidents.stream().map(i -> i.getKind() + ": " + i.getMessage()).toList();
  }

  @Test
  void inclinedShowersOnTheSouthLayoutStayFoundForThreeHours() throws Exception {
    TelescopeArray south = ArrayFile.read(Checkout.data("ctao-layouts/south.csv"));
    for (int sample = 0; sample <= 6; sample++) {
      // Each sample straddles a whole second, where the engine's direction steps.
      Night night =
          night(south, START_NANOS + sample * HOURS / 2 - 150 * MILLIS, 500).run(300).end();
      Outcome outcome = night.live();

      assertThat(night.truth).hasSizeGreaterThan(2000);
      assertShowersAreFound(night, outcome);
      Invariants.noShowerIsDropped(night, outcome);
      if (sample == 6) {
        AppModel fixed = new AppModel(south, narrow(CRAB.directionAt(START_NANOS)));
        assertThat(fixed.play(night.connector.records).coincidences)
            .hasSizeLessThan(night.truth.size() / 2);
      }
    }
  }

  /** The simulated sky turns smoothly, so a lead may be rounded to the next nanosecond. */
  private static void assertShowersAreFound(Night night, Outcome outcome) {
    List<Coincidence> found = outcome.sortedCoincidences();
    int next = 0;
    for (TrueCoincidence shower : night.truth) {
      if (shower.triggers().stream().noneMatch(SentTrigger::isNoise)) {
        while (next < found.size() - 1 && Outcome.nanos(found.get(next)) < shower.taiNanos() - 1) {
          next++;
        }
        assertThat(Outcome.nanos(found.get(next))).isCloseTo(shower.taiNanos(), within(1L));
        assertThat(found.get(next).getTelescopeIds()).isEqualTo(shower.telescopeIds());
      }
    }
  }

  @Test
  void aSkyThatMovesInTheEnginesStepsIsMatchedToTheNanosecond() {
    Scenario scenario = new Scenario(FIELD).rateHz(300).startTaiNanos(START_NANOS).pointing(CRAB);
    Night night =
        new Night(scenario.trackStepNanos(Rule.TRACK_STEP_NANOS), narrow(CRAB)).run(10_000).end();

    Invariants.allAreFound(night, night.live());
  }

  @Test
  void resultsAreTheSameForAnyPartitioningAndRestart() {
    Night night = night(FIELD, START_NANOS, 1000).run(3000).end();
    Outcome outcome = night.live();

    assertShowersAreFound(night, outcome);
    assertThat(outcome.incidents).isEmpty();
    assertThat(outcome.between(1, START_NANOS, 1, 2.5)).isNotEmpty().noneMatch(v -> v.getKeepAll());
    Invariants.aLaterRunAgrees(night, outcome, 1, 3);
  }

  @Test
  void aTargetThatSetsIsReportedOnceAndTheAppGoesOn() {
    long setNanos = START_NANOS;
    while (CRAB.isUpAt(setNanos)) {
      setNanos += SECONDS;
    }
    Night night = night(FIELD, setNanos - 2 * SECONDS, 300).run(5000).end();
    Outcome outcome = night.live();

    assertShowersAreFound(night, outcome);
    assertThat(incidents(outcome))
        .singleElement()
        .asString()
        .startsWith("pointing: The target of subarray 1 is below the horizon at TAI ");
  }

  @Test
  void aWildStampDoesNotSetTheTarget() {
    Night night = night(FIELD, START_NANOS, 300).run(500);
    night.board(2).shiftNextStamp(12 * HOURS);

    assertThat(night.run(1500).end().live().incidents("pointing")).isEmpty();
  }

  @Test
  void aPublishedPointingReplacesTheTrackAndSaysSo() {
    Night night = night(FIELD, START_NANOS, 300);
    long fromNanos = START_NANOS + 2 * SECONDS;
    night.simulation.point(1, fromNanos, new Direction(40, 10));
    night.connector.records.add(published(night.connector.nowMillis(), fromNanos / SECONDS));
    Outcome outcome = night.run(4000).end().live();

    assertShowersAreFound(night, outcome);
    assertThat(incidents(outcome))
        .singleElement()
        .asString()
        .startsWith("pointing: Subarray 1 uses the published pointing 40.0,10.0");
  }

  @Test
  void aRestartBringsTheTrackBack() {
    Night night = night(FIELD, START_NANOS, 300);
    long nowMillis = night.connector.nowMillis();
    AppModel app = new AppModel(FIELD, night.rule);
    app.startWith(night.rule, nowMillis - 60_000);
    app.read(published(nowMillis - 30_000, 0));
    app.startWith(night.rule, nowMillis - 5000);
    Outcome outcome = app.play(night.run(1000).end().connector.records);

    assertShowersAreFound(night, outcome);
    assertThat(incidents(outcome))
        .singleElement()
        .asString()
        .startsWith("pointing: Subarray 1 now uses --track in place of 40.0,10.0");
  }

  private static InputRecord published(long millis, long fromSeconds) {
    return new InputRecord(0, millis, new Pointing(1, fromSeconds, 0, 40_000_000, 10_000_000));
  }
}
