package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.CounterGlitch;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counters that glitch, and triggers that are hard to date, from the board to its camera. */
class CounterFaultsTest {
  private static Night bench(long seed, int rateHz) {
    return new Night(
        new Scenario(Telescopes.bench(4))
            .seed(seed)
            .rateHz(rateHz)
            .heartbeatsAdvanceBunchCounter(seed % 2 == 0),
        Rule.DEFAULT);
  }

  static Stream<CounterGlitch> commonGlitches() {
    return Stream.of(
        CounterGlitch.oneOddValue(2),
        CounterGlitch.oneOddValue(-1),
        CounterGlitch.repeat(),
        CounterGlitch.skip(1),
        CounterGlitch.skip(100));
  }

  @ParameterizedTest
  @MethodSource("commonGlitches")
  void aGlitchIsReportedAsOneAndEveryTriggerKeepsTheCountersThatItsBoardGaveIt(
      CounterGlitch glitch) {
    for (int rateHz : List.of(100, 3000)) {
      Night night = bench(rateHz + glitch.excess(), rateHz).run(1100);
      for (int i = 0; i < 8; i++) {
        night.board(2).glitch(glitch);
        night.run(97);
      }
      Outcome outcome = night.end().live();

      assertThat(night.connector.incidents)
          .allMatch(i -> "counter_glitch".contentEquals(i.getKind()));
      assertThat(night.reported("counter_glitch", 2)).isEqualTo(8);
      Invariants.same(
          "triggers",
          night.connector.triggers.stream()
              .filter(t -> t.getTelescopeId() == 2)
              .map(TriggerId::of)
              .toList(),
          night.sent.stream().filter(t -> t.telescopeId() == 2).map(TriggerId::of).toList());
      assertCamerasKeepAllAtEachGlitch(night, outcome);
      Invariants.everyTriggerIsAccountedFor(night);
      Invariants.allAreFound(night, outcome);
      Invariants.nothingTrueIsDropped(night, outcome);
    }
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("ticks.seeds", 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noGlitchOfAnySizeOrSignIsTakenForAResetOrCostsATrigger(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // Until its first heartbeat, a skip beside a heartbeat looks just like a lost bunch.
    Night night =
        bench(seed, List.of(30, 150, 3000).get(random.nextInt(3))).run(random.nextInt(500, 1500));
    for (int i = 0; i < 6; i++) {
      night.board(2).glitch(CounterGlitch.draw(random));
      night.run(random.nextInt(1, 150));
    }
    Outcome outcome = night.end().live();

    assertThat(night.connector.incidents)
        .allMatch(i -> "counter_glitch".contentEquals(i.getKind()));
    assertThat(night.connector.triggers.size()).isEqualTo(night.sent.size());
    Invariants.timeIsExact(night);
    Invariants.everyTriggerIsAccountedFor(night);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  private static void assertCamerasKeepAllAtEachGlitch(Night night, Outcome outcome) {
    for (long stamp : night.board(2).glitchStampsNanos()) {
      assertThat(outcome.verdictsOf(2))
          .filteredOn(v -> Outcome.startNanos(v) <= stamp && stamp < Outcome.endNanos(v))
          .singleElement()
          .matches(Verdict::getKeepAll);
    }
  }

  @Test
  void aCameraThatIsBusyThroughARestartOfTheTaskIsDatedRight() {
    Night night = bench(1, 200).run(500);
    night.board(2).alwaysBusy(true);
    night.run(9000).connector.stop();
    night.run(300).connector.start(night.simulation.nowNanos(), true);
    Outcome outcome = night.run(1500).end().live();

    assertThat(night.connector.triggers).noneMatch(Trigger::getSecondUncertain);
    assertThat(night.connector.incidents).allMatch(i -> "lost".contentEquals(i.getKind()));
    Invariants.timeIsExact(night);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void whileBusyTriggersCannotBeDatedTheirPartnersAreKept() {
    Night night = bench(2, 200);
    night.connector.stop();
    night.board(2).alwaysBusy(true);
    night.run(9000).connector.start(night.simulation.nowNanos(), true);
    Outcome outcome = night.run(3000).end().live();

    assertThat(night.connector.triggers)
        .filteredOn(t -> t.getTelescopeId() == 2)
        .isNotEmpty()
        .allMatch(Trigger::getSecondUncertain);
    assertThat(night.connector.incidents).allMatch(i -> "time_invalid".contentEquals(i.getKind()));
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aSlowBoardWithoutLockLeavesItsSubarrayOnceAndOnTime(int rateHz) {
    Night night = bench(rateHz, rateHz).run(2000);
    night.board(2).timeValid(false);
    Outcome outcome = night.run(40_000).end().live();
    long firstInvalidNanos =
        night.sent.stream().filter(t -> !t.timeValid()).findFirst().orElseThrow().taiNanos();

    assertThat(outcome.incidents)
        .filteredOn(i -> i.getMessage().toString().contains("left"))
        .extracting(Incident::getKind, Incident::getTelescopeId)
        .containsExactly(tuple("time_invalid", 2));
    assertThat(outcome.verdictsOf(1))
        .filteredOn(v -> Outcome.startNanos(v) > firstInvalidNanos + 10_500 * MILLIS)
        .isNotEmpty()
        .noneMatch(v -> v.getKeepAllReason().toString().contains("no valid time"));
  }
}
