package io.ticks.night;

import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoardFaultsTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theThrottleLeavesTriggersUnstampedNotLost(boolean heartbeatsCount) {
    Night night =
        new Night(
                new Scenario(Telescopes.bench(2))
                    .seed(1)
                    .rateHz(60_000)
                    .heartbeatsAdvanceBunchCounter(heartbeatsCount),
                Rule.DEFAULT)
            .run(50);
    night.board(1).throttle(1_000_000);
    night.run(300).end();

    assertThat(night.reported("unstamped", 1)).isPositive().isEqualTo(night.board(1).unstamped());
    assertThat(night.connector.incidents).allMatch(i -> "unstamped".contentEquals(i.getKind()));
    Invariants.everyTriggerIsAccountedFor(night);
  }

  @Test
  void countersThatWrapMakeNoIncident() {
    long nearTop = (1L << 32) - 40;
    Night night =
        new Night(
                new Scenario(Telescopes.bench(3))
                    .seed(2)
                    .rateHz(2000)
                    .initialCounters(nearTop, nearTop - 500, nearTop, 65_535),
                Rule.DEFAULT)
            .run(2200)
            .end();

    assertThat(night.board(1).busyCounter()).isLessThan(1000);
    assertThat(night.connector.incidents).isEmpty();
    Invariants.timeIsExact(night);
    Invariants.allAreFound(night, night.live());
  }

  @Test
  void aLossAcrossTheWrapIsALossAndNoReset() {
    long nearTop = (1L << 32) - 500;
    Night night =
        new Night(
                new Scenario(Telescopes.bench(2))
                    .seed(2)
                    .rateHz(2000)
                    .initialCounters(nearTop, nearTop, nearTop, 9),
                Rule.DEFAULT)
            .run(150);
    night.board(1).silent(true);
    night.run(300).board(1).silent(false);
    night.run(100).end();

    assertThat(night.connector.incidents)
        .extracting(i -> i.getKind().toString())
        .containsExactly("lost");
    Invariants.everyTriggerIsAccountedFor(night);
  }

  @Test
  void aBoardWithNoTriggerInASliceDoesNotRejoinItAfterAllClocksGoBack() {
    for (long seed = 0; seed < 10; seed++) {
      Night night =
          new Night(new Scenario(Telescopes.bench(4)).seed(seed).rateHz(40), Rule.DEFAULT);
      night.board(4).powerOff();
      night.run(1500).simulation.boards().forEach(board -> board.shiftClock(-300 * Night.MILLIS));
      Outcome outcome = night.run(1000).end().live();
      long stampedAgainNanos = night.simulation.startNanos() + 1650 * Night.MILLIS;

      Invariants.soundOnesAreFound(night, outcome, t -> t.trueNanos() < stampedAgainNanos, 600);
    }
  }

  static Stream<Named<Consumer<Night>>> restarts() {
    return Stream.of(
        Named.of("reset", night -> night.board(2).reset()),
        Named.of(
            "power cycle",
            night -> {
              night.board(2).powerOff();
              night.run(200).board(2).powerUp();
              night.run(600);
            }),
        Named.of(
            "reset whose standby is not heard",
            night -> {
              night.stormy = true;
              night.board(2).reset();
            }));
  }

  @ParameterizedTest
  @MethodSource("restarts")
  void aRestartedBoardMakesOneResetAndNoFalseLoss(Consumer<Night> restart) {
    for (long counters : List.of(0L, 3_000_000_000L)) {
      Night night =
          new Night(
              new Scenario(Telescopes.bench(3))
                  .seed(3)
                  .rateHz(2000)
                  .initialCounters(counters, counters, counters, counters == 0 ? 0 : 300),
              Rule.DEFAULT);
      night.through(
          next ->
              NetworkFaults.drop(
                  (board, time, data, length) -> night.stormy && length == 20 && board == 1, next));
      restart.accept(night.run(300));
      night.run(50).board(2).getReady();
      night.run(1500).stormy = false;
      night.end();

      assertThat(night.connector.incidents)
          .filteredOn(i -> !"silent".contentEquals(i.getKind()))
          .extracting(i -> i.getKind() + " " + i.getTelescopeId())
          .containsExactly("reset 2");
      assertThat(night.connector.triggers).hasSameSizeAs(night.sent);
      Invariants.allAreFound(night, night.live());
    }
  }

  static Stream<Named<Consumer<Night>>> absences() {
    return Stream.of(
        Named.of("falls silent", night -> night.run(300).board(1).silent(true)),
        Named.of("goes to standby", night -> night.run(300).board(1).reset()),
        Named.of("never starts", night -> night.board(1).powerOff()),
        Named.of(
            "starts late",
            night -> {
              night.board(1).powerOff();
              night.run(700).board(1).powerUp();
              night.run(600).board(1).getReady();
            }));
  }

  @ParameterizedTest
  @MethodSource("absences")
  void anAbsentBoardDoesNotHoldBackTheOthers(Consumer<Night> absence) {
    Night night = Night.onBench(3, 4);
    absence.accept(night);
    Outcome outcome = night.run(1500).end().live();

    Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 1, 600);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void aSilentBoardIsReportedOnceAndShowsInItsStatus() {
    Night night = Night.onBench(3, 5);
    night.board(3).powerOff();
    night.run(1300).board(1).silent(true);
    night.run(2500).board(1).silent(false);
    night.run(200).end();

    assertThat(night.incidents("silent"))
        .extracting(Incident::getTelescopeId)
        .containsExactly(3, 1);
    List<Status> statuses =
        night.connector.statuses.stream().filter(s -> s.getTelescopeId() == 1).toList();
    assertThat(statuses)
        .extracting(s -> s.getState().toString())
        .containsSubsequence("silent", "running", "silent", "running");
    assertThat(statuses.get(statuses.size() - 1).getLost())
        .isPositive()
        .isEqualTo(night.reported("lost", 1));
    Invariants.everyTriggerIsAccountedFor(night);
  }

  static Stream<Arguments> badClocks() {
    return Stream.of(
        clock(
            "one stamp 2 h ahead",
            "clock_jump",
            night -> night.board(1).shiftNextStamp(7200 * SECONDS)),
        clock(
            "2 h ahead from now on",
            "clock_jump",
            night -> night.board(1).shiftClock(7200 * SECONDS)),
        clock("1 s ahead from now on", "clock_jump", night -> night.board(1).shiftClock(SECONDS)),
        clock(
            "time zero",
            "clock_jump",
            night -> night.board(1).shiftClock(-night.simulation.nowNanos())),
        clock("time not valid", "time_invalid", night -> night.board(1).timeValid(false)),
        clock(
            "back 5 s again and again",
            "clock_jump",
            night -> {
              for (int i = 0; i < 8; i++) {
                night.run(130).board(1).shiftClock(-5 * SECONDS);
              }
            }));
  }

  private static Arguments clock(String name, String kind, Consumer<Night> fault) {
    return Arguments.of(Named.of(name, fault), kind);
  }

  @ParameterizedTest
  @MethodSource("badClocks")
  void oneBadClockIsPublishedAndReportedAndHurtsNoOther(Consumer<Night> fault, String kind) {
    for (int boards : List.of(3, 5)) {
      Night night = Night.onBench(boards, 6).run(400);
      fault.accept(night);
      Outcome outcome = night.run(1500).end().live();

      assertThat(night.connector.incidents)
          .isNotEmpty()
          .allMatch(i -> kind.contentEquals(i.getKind()) && i.getTelescopeId() == 1);
      assertThat(night.connector.triggers).hasSameSizeAs(night.sent);
      Invariants.timeIsExact(night);
      Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 1, 600);
      Invariants.nothingTrueIsDropped(night, outcome);
      Invariants.verdictsTile(night, outcome, 2);
      Invariants.aLaterRunAgrees(night, outcome, 1, 2);
    }
  }

  @Test
  void aClockThatWasWrongFromTheStartIsNoticed() {
    Night night = Night.onBench(3, 7);
    night.board(1).shiftClock(37 * SECONDS);
    Outcome outcome = night.run(1000).end().live();

    assertThat(outcome.incidents)
        .extracting(i -> i.getKind() + " " + i.getTelescopeId())
        .containsExactly("clock_jump 1");
    Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 1, 600);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void verdictsGoOnFromWhereTheyWereAfterOneWildStamp() {
    Night night = Night.onBench(3, 8).run(400);
    night.board(1).shiftNextStamp(7200 * SECONDS);
    Outcome outcome = night.run(2000).end().live();
    List<Verdict> wild =
        outcome.verdicts.stream()
            .filter(v -> Outcome.startNanos(v) > night.simulation.nowNanos())
            .toList();
    outcome.verdicts.removeAll(wild);

    assertThat(wild).singleElement().matches(Verdict::getKeepAll);
    Invariants.verdictsTile(night, outcome, 1);
    List<Verdict> verdicts = outcome.verdictsOf(1);
    // The last two have too little proof after them.
    assertThat(verdicts.subList(verdicts.size() - 22, verdicts.size() - 2))
        .noneMatch(Verdict::getKeepAll);
  }

  @ParameterizedTest
  @ValueSource(longs = {1000, -1000, 5000, -5000, -200, -1_700_000_000_000L, 1_700_000_000_000L})
  void coincidencesGoOnWhenAllClocksJumpTogether(long jumpMillis) {
    // A wide window, so that triggers either side of a jump back would meet by chance.
    Rule rule = new Rule(3000, 2, Rule.DEFAULT.minPerType(), Rule.DEFAULT.excludedClasses(), null);
    Scenario scenario = new Scenario(Telescopes.bench(4)).seed(9).rateHz(2000);
    Night night =
        new Night(jumpMillis > 1e12 ? scenario.startTaiNanos(100 * SECONDS) : scenario, rule);
    // With one board silent, slices stay open for as long as they can.
    night.board(4).powerOff();
    night
        .run(1500)
        .simulation
        .boards()
        .forEach((SimulatedBoard board) -> board.shiftClock(jumpMillis * Night.MILLIS));
    Outcome outcome = night.run(1500).end().live();

    assertThat(night.incidents("clock_jump")).hasSize(3);
    Invariants.soundOnesAreFound(night, outcome, t -> true, 600);
    Invariants.noneIsInvented(night, outcome);
    Invariants.aLaterRunAgrees(night, outcome, 2, 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatAStoppedTaskMissedIsReported(boolean clean) {
    Night night = Night.onBench(2, 10).run(300);
    night.connector.commitOffsets();
    night.run(300);
    if (clean) {
      night.connector.stop();
    } else {
      night.connector.kill();
    }
    night.run(500).connector.start(night.simulation.nowNanos(), clean);
    Outcome outcome = night.run(500).end().live();

    assertThat(night.connector.incidents)
        .hasSize(2)
        .allMatch(i -> "lost".contentEquals(i.getKind()) && i.getUpperBound() != clean);
    Invariants.everyTriggerIsAccountedFor(night);
    Invariants.noneIsInvented(night, outcome);
    Invariants.nothingTrueIsDropped(night, outcome);
  }
}
