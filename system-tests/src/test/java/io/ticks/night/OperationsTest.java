package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What operators and Kafka's administrators do, one thing at a time. */
@Timeout(value = 2, unit = MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OperationsTest {
  @Test
  void aConnectorThatResumesWithoutTheLowestTelescopeIsFollowed() {
    OperatedNight site = new OperatedNight(1, 500, 3, 1).run(500);
    site.first.stop();
    site.run(100).topics.appAheadMillis += 95_000;
    site.run(100).first.listed = List.of(2, 3, 4);
    site.start(site.first);
    long resumedNanos = site.run(100).nowNanos();
    Outcome outcome = site.run(6000).end(1000);

    site.foundAll(resumedNanos, Long.MAX_VALUE, t -> t.telescopeId() != 1);
    Invariants.noShowerIsDropped(site.night, outcome);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "700, 1", "-700, 4"})
  void addingPartitionsChangesNothingLiveOrLater(long triggersLaterMillis, int slicePartitions) {
    OperatedNight site = new OperatedNight(2, 500, 3, slicePartitions).run(1000);
    site.app.inputPartitions(7);
    if (triggersLaterMillis < 0) {
      site.topics.triggerPartitions = 7;
    } else {
      site.topics.progressPartitions = 7;
    }
    site.run(Math.abs(triggersLaterMillis)).topics.triggerPartitions = 7;
    site.topics.progressPartitions = 7;
    // The producers learn of the new partitions well before the app's consumer does.
    site.run(6000).app.growTo(7);
    Outcome live = site.run(1000).end(1000);

    Invariants.allAreFound(site.night, live);
    assertThat(live.incidents).isEmpty();
    Invariants.allAreFound(site.night, site.reprocess(3));
  }

  @Test
  void aLaterRunMayReadTheAddedPartitionsBeforeTheOldOnes() {
    OperatedNight site = new OperatedNight(12, 500, 3, 1).run(1000);
    site.topics.triggerPartitions = 7;
    site.topics.progressPartitions = 7;
    site.app.growTo(7);
    site.run(1000).end(1000);
    site.topics.newPartitionsFirst = true;

    Invariants.allAreFound(site.night, site.reprocess(1));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 37_000, -37_000})
  void aSecondConnectorThatHearsNothingHasNoEffect(long aheadMillis) {
    Outcome alone = new OperatedNight(3, 200, 3, 1).run(9500).end(1000);
    OperatedNight site = new OperatedNight(3, 200, 3, 1).run(1000);
    ConnectorModel second = site.addConnector("");
    second.hears = id -> false;
    second.aheadMillis = aheadMillis;
    site.start(second);
    site.run(1000).pause(site.first);
    site.run(6000).resume(site.first);
    site.run(500);
    second.stop();
    Outcome outcome = site.run(1000).end(1000);

    Invariants.allAreFound(site.night, outcome);
    Invariants.same("verdicts", outcome.verdicts, alone.verdicts);
    assertThat(outcome.incidents).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "true, 150", "false, 15", "false, 150"})
  void aBoardThatMovesToAnotherConnectorLosesOnlyWhatNeitherHeard(
      boolean listensFirst, long unheardMillis) {
    for (long seed = 0; seed < 10; seed++) {
      OperatedNight site = new OperatedNight(seed, 60, 3, 1).run(7);
      ConnectorModel second = site.addConnector("");
      second.listed = List.of(2);
      second.hears = id -> false;
      if (listensFirst) {
        site.start(second);
      }
      site.run(1000).first.hears = id -> id != 2;
      site.run(unheardMillis);
      second.hears = id -> true;
      if (!listensFirst) {
        site.start(second);
      }
      long movedNanos = site.nowNanos();
      Outcome outcome = site.run(2000).end(1000);

      site.foundAll(unheardMillis == 0 ? 0 : movedNanos, Long.MAX_VALUE, t -> true);
      Invariants.noShowerIsDropped(site.night, outcome);
      Invariants.noneIsInvented(site.night, outcome);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, true, input_lost", "false, true, late"})
  void inputThatRetentionDeletesWhileTheAppIsDownIsReportedAndKept(
      boolean progress, boolean triggers, String kind) {
    OperatedNight site = new OperatedNight(4, 3000, 3, 1).run(1000);
    site.topics.appDown = true;
    long cutMillis = site.run(1500).nowMillis();
    long cutNanos = site.nowNanos();
    site.run(1000).topics.deleteBefore(progress ? cutMillis : 0, true, 2);
    site.topics.deleteBefore(triggers ? cutMillis : 0, false, 2);
    site.topics.appDown = false;
    Outcome outcome = site.run(1000).end(1000);

    Invariants.noShowerIsDropped(site.night, outcome);
    site.foundAll(0, Long.MAX_VALUE, t -> t.telescopeId() != 2 || t.taiNanos() > cutNanos);
    assertThat(outcome.incidents(kind)).extracting(Incident::getTelescopeId).containsOnly(2);
    assertThat(outcome.incidents(kind).stream().mapToLong(Incident::getTriggers).sum())
        .isBetween(4000L, 5000L);
  }

  @Test
  void packetsRoutedUnderAnotherDelayAreKept() {
    TelescopeArray right =
        Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, id == 2 ? 5 * MILLIS : 0, 1));
    OperatedNight site = new OperatedNight(new Scenario(right).seed(5).rateHz(3000), 3, 4);
    site.app.restartWith(Telescopes.bench(4), Rule.DEFAULT);
    site.app.holdPackets();
    site.run(2000).app.restartWith(right, Rule.DEFAULT);
    long restartNanos = site.nowNanos();
    Outcome outcome = site.run(2000).end(1000);

    Invariants.noShowerIsDropped(site.night, outcome);
    site.foundAll(restartNanos + 50 * MILLIS, Long.MAX_VALUE, t -> true);
    assertThat(outcome.incidents("late").get(0).getMessage().toString())
        .contains("Telescope 2", "another array file");
    assertThat(outcome.between(1, restartNanos, 1, 1.9))
        .isNotEmpty()
        .noneMatch(Verdict::getKeepAll);
  }

  @Test
  void triggersThatReachKafkaLongAfterTheirProgressAreWaitedFor() {
    OperatedNight site = new OperatedNight(6, 500, 3, 1).run(500);
    site.topics.triggersHeld = true;
    site.run(7000).topics.triggersHeld = false;
    Outcome live = site.run(500).end(1000);

    Invariants.allAreFound(site.night, live);
    Invariants.same("verdicts", site.reprocess(1).verdicts, live.verdicts);
  }

  @Test
  void aConnectorWhoseClockIsAheadIsReportedWithTheStretchOfEachPointing() {
    OperatedNight site = new OperatedNight(7, 500, 1, 1);
    site.first.aheadMillis = 37_000;
    site.named("").run(1000);
    site.app.read(new InputRecord(0, site.nowMillis(), new Pointing(1, 0L, 0, 60_000_000, 0)));
    Outcome outcome = site.run(1000).end(1000);

    assertThat(outcome.incidents("host_clock"))
        .extracting(incident -> incident.getMessage().toString())
        .satisfiesExactly(
            first -> assertThat(first).contains("37000 ms ahead of the app's"),
            second -> assertThat(second).containsPattern("took effect 3[56]\\d{3} ms before"));
  }

  @Test
  void aSubarrayShowsItsWorkAfterAnotherWhoseClockWasAheadHasGone() {
    TelescopeArray two = Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, 0, (id + 1) / 2));
    OperatedNight site = new OperatedNight(new Scenario(two).seed(11).rateHz(100), 1, 1);
    site.first.listed = List.of(1, 2);
    ConnectorModel ahead = site.named("").addConnector("");
    ahead.listed = List.of(3, 4);
    ahead.aheadMillis = 300_000;
    site.start(ahead);
    site.run(1000);
    ahead.stop();
    site.run(100).topics.appAheadMillis += 95_000;
    long beforeMillis = site.run(1000).app.workedMillis();

    assertThat(site.run(1000).app.workedMillis()).isGreaterThan(beforeMillis);
    site.end(1000);
    site.foundAll(0, Long.MAX_VALUE, t -> t.telescopeId() <= 2);
  }

  @Test
  void theAppsClockMayBeSetBackWhileItWaits() {
    OperatedNight site = new OperatedNight(8, 500, 3, 1).run(500);
    site.first.stop();
    site.first.listed = List.of(1, 2, 3);
    site.start(site.first);
    long resumedNanos = site.run(100).nowNanos();
    site.run(1500).topics.appAheadMillis -= Duration.ofHours(1).toMillis();
    site.run(7000);

    site.foundAll(resumedNanos, site.nowNanos() - 600 * MILLIS, t -> t.telescopeId() != 4);
    assertThat(site.app.outcome.incidents("silent"))
        .extracting(Incident::getTelescopeId)
        .contains(4);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 700_000})
  void inputThatIsReadAgainAfterTheOffsetsExpiredMakesNoSecondCoincidence(long idleMillis) {
    OperatedNight site = new OperatedNight(9, 1000, 3, 1).run(1000);
    site.first.stop();
    site.run(20).start(site.first);
    site.run(1000).app.restart();
    site.app.restart();
    site.topics.appAheadMillis += idleMillis;
    site.run(100).app.restart();
    site.run(100).topics.forgetOffsets();
    long fromNanos = site.nowNanos();
    Outcome outcome = site.run(7000).end(1000);

    Invariants.noneIsInvented(site.night, outcome);
    site.foundAll(fromNanos, Long.MAX_VALUE, t -> true);
  }

  @Test
  void theStateOfTelescopesAndSubarraysThatAreGoneIsRemoved() {
    TelescopeArray two = Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, 0, (id + 1) / 2));
    OperatedNight site = new OperatedNight(new Scenario(two).seed(10).rateHz(500), 1, 1).run(500);
    site.first.stop();
    site.first.listed = List.of(3);
    site.start(site.first);
    // Each checkpoint puts what waits on pages of its own.
    for (int checkpoint = 0; checkpoint < 100; checkpoint++) {
      site.run(20).app.restart();
    }
    int before = site.app.storeEntries();
    site.app.restartWith(Telescopes.of(1, id -> Telescopes.at(9, "MST", 0, 0, 0, 5)), Rule.DEFAULT);
    site.app.restart();

    assertThat(before).isGreaterThan(100);
    assertThat(site.app.storeEntries()).as("the snapshot alone").isOne();
  }
}
