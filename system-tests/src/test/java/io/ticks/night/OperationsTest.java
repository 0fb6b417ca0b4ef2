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
    OperatedNight site = new OperatedNight(1, 500, 1).run(500);
    site.first.stop();
    site.run(100).app.idle(95_000);
    site.run(100).first.listed = List.of(2, 3, 4);
    site.start(site.first);
    long resumedNanos = site.run(100).nowNanos();
    Outcome outcome = site.run(6000).end(1000);

    site.foundAll(resumedNanos, Long.MAX_VALUE, t -> t.telescopeId() != 1);
    Invariants.noShowerIsDropped(site.night, outcome);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 37_000, -37_000})
  void aSecondConnectorThatHearsNothingHasNoEffect(long aheadMillis) {
    Outcome alone = new OperatedNight(3, 200, 1).run(9500).end(1000);
    OperatedNight site = new OperatedNight(3, 200, 1).run(1000);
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
      OperatedNight site = new OperatedNight(seed, 60, 1).run(7);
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

  @Test
  void inputThatRetentionDeletesWhileTheAppIsDownIsReportedAndKept() {
    OperatedNight site = new OperatedNight(4, 3000, 1).run(1000);
    site.topics.appDown = true;
    long cutMillis = site.run(1500).nowMillis();
    long cutNanos = site.nowNanos();
    site.run(1000).topics.deleteUnreadBefore(cutMillis);
    site.topics.appDown = false;
    Outcome outcome = site.run(1000).end(1000);

    Invariants.noShowerIsDropped(site.night, outcome);
    site.foundAll(cutNanos, Long.MAX_VALUE, t -> true);
    assertThat(outcome.incidents("input_lost"))
        .hasSize(4)
        .allMatch(each -> each.getTriggers() > 4000 && each.getTriggers() < 5000);
  }

  @Test
  void slicesFilledUnderAnotherDelayAreKept() {
    TelescopeArray right =
        Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, id == 2 ? 5 * MILLIS : 0, 1));
    OperatedNight site = new OperatedNight(new Scenario(right).seed(5).rateHz(3000), 4);
    site.app.restartWith(Telescopes.bench(4), Rule.DEFAULT);
    long restartNanos = site.run(2000).nowNanos();
    site.app.restartWith(right, Rule.DEFAULT);
    Outcome outcome = site.run(2000).end(1000);

    site.foundAll(restartNanos + 50 * MILLIS, Long.MAX_VALUE, t -> true);
    assertThat(outcome.between(1, restartNanos, -0.051, 0.001)).anyMatch(Verdict::getKeepAll);
    assertThat(outcome.between(1, restartNanos, 1, 1.9))
        .isNotEmpty()
        .noneMatch(Verdict::getKeepAll);
  }

  @Test
  void aConnectorWhoseClockIsAheadIsReportedAndALaterRunAppliesPointingsAlike() {
    OperatedNight site = new OperatedNight(7, 500, 1);
    site.first.aheadMillis = 37_000;
    site.named("").run(1000);
    site.topics.publish(
        List.of(new InputRecord(0, site.nowMillis(), new Pointing(1, 0L, 0, 60_000_000, 0))),
        site.nowMillis());
    Outcome outcome = site.run(2000).end(1000);

    assertThat(outcome.incidents("host_clock"))
        .singleElement()
        .extracting(Incident::getMessage)
        .asString()
        .contains("37000 ms ahead of the broker's");
    Invariants.same("verdicts", site.reprocess(1).verdicts, outcome.verdicts);
  }

  @ParameterizedTest
  @ValueSource(longs = {300, 8000})
  void aHostClockThatJumpsAheadAndIsPutRightLeavesNoBoardLate(long forMillis) {
    OperatedNight site = new OperatedNight(13, 300, 1);
    site.first.listed = List.of(1, 2);
    ConnectorModel other = site.named("").addConnector("");
    other.listed = List.of(3, 4);
    site.start(other);
    site.run(1000);
    other.aheadMillis = 37_000;
    site.run(forMillis);
    other.aheadMillis = 0;
    Outcome outcome = site.run(2000).end(1000);

    Invariants.allAreFound(site.night, outcome);
    Invariants.noShowerIsDropped(site.night, outcome);
    assertThat(outcome.incidents)
        .extracting(each -> each.getKind().toString())
        .containsExactly("host_clock");
  }

  @Test
  void whatAWorkerMissesBeforeItsFirstOffsetIsSavedIsReportedExactly() {
    OperatedNight site = new OperatedNight(14, 2000, 1).run(1000);
    site.runAndKill(site.first, true);
    site.run(3000).start(site.first);
    Outcome outcome = site.run(1000).end(1500);

    assertThat(site.night.incidents("lost")).isEmpty();
    assertThat(outcome.incidents("lost").stream().mapToLong(Incident::getTriggers).sum())
        .isGreaterThan(20_000)
        .isEqualTo(site.night.sent.size() - site.first.triggers.size());
  }

  @Test
  void aSubarrayGoesOnAfterAnotherWhoseClockWasAheadHasGone() {
    TelescopeArray two = Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, 0, (id + 1) / 2));
    OperatedNight site = new OperatedNight(new Scenario(two).seed(11).rateHz(100), 1);
    site.first.listed = List.of(1, 2);
    ConnectorModel ahead = site.named("").addConnector("");
    ahead.listed = List.of(3, 4);
    ahead.aheadMillis = 300_000;
    site.start(ahead);
    site.run(1000);
    ahead.stop();
    site.run(100).app.idle(95_000);
    site.run(2000).end(1000);
    site.foundAll(0, Long.MAX_VALUE, t -> t.telescopeId() <= 2);
  }

  @Test
  void theBrokersClockMayBeSetBackWhileTheAppWaits() {
    OperatedNight site = new OperatedNight(8, 500, 1).run(500);
    site.first.stop();
    site.first.listed = List.of(1, 2, 3);
    site.start(site.first);
    long resumedNanos = site.run(100).nowNanos();
    site.run(1500).app.brokerAheadMillis -= Duration.ofHours(1).toMillis();
    site.run(7000);

    site.foundAll(resumedNanos, site.nowNanos() - 600 * MILLIS, t -> t.telescopeId() != 4);
    assertThat(site.app.outcome.incidents("silent"))
        .extracting(Incident::getTelescopeId)
        .contains(4);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 700_000})
  void recordsThatAllComeAgainMakeNoSecondCoincidence(long idleMillis) {
    OperatedNight site = new OperatedNight(9, 1000, 1).run(1000);
    site.first.stop();
    site.run(20).start(site.first);
    site.run(1000).app.restart();
    site.app.restart();
    site.app.idle(idleMillis);
    site.run(100).app.restart();
    site.run(100).topics.repeatAll(site.nowMillis());
    long fromNanos = site.nowNanos();
    Outcome outcome = site.run(7000).end(1000);

    Invariants.noneIsInvented(site.night, outcome);
    site.foundAll(fromNanos, Long.MAX_VALUE, t -> true);
  }

  @Test
  void theStateOfTelescopesAndSubarraysThatAreGoneIsRemoved() {
    TelescopeArray two = Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, 0, (id + 1) / 2));
    OperatedNight site = new OperatedNight(new Scenario(two).seed(10).rateHz(500), 1).run(500);
    site.first.stop();
    site.first.listed = List.of(3);
    site.start(site.first);
    int before = site.run(2000).app.takeSnapshot();
    site.app.restartWith(Telescopes.of(1, id -> Telescopes.at(9, "MST", 0, 0, 0, 5)), Rule.DEFAULT);

    assertThat(before).isGreaterThan(5000);
    assertThat(site.app.takeSnapshot()).isLessThan(500);
  }
}
