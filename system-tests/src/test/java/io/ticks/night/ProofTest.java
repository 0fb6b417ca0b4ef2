package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults of clocks, delays and pointing, which look just like triggers with no partner. */
class ProofTest {
  private static Night bench(int boards) {
    return new Night(
        new Scenario(Telescopes.bench(boards)).seed(boards).rateHz(3000), Rule.DEFAULT);
  }

  @ParameterizedTest
  @CsvSource({
    "118800, 12000",
    "300000000, 12000",
    "37000000000, 12000",
    "-1000, 1500",
    "-5000000, 2500",
    "-1583800, 2500",
    "360, 1500",
    "-250000000, 2500",
    "-1000000000, 2500",
    "3600000118800, 2500",
    "700000000, 2500"
  })
  void aClockThatStepsLosesNoShowerAndItsOffsetIsFound(long stepNanos, long millis) {
    Night night = bench(4).run(1500);
    long faultNanos = night.simulation.nowNanos();
    night.board(3).shiftClock(stepNanos);
    Outcome outcome = night.run(millis).end().live();

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.between(1, faultNanos, -1.4, -0.5)).noneMatch(Verdict::getKeepAll);
    assertThat(outcome.incidents("unproven"))
        .isNotEmpty()
        .hasSizeLessThan(3)
        .allMatch(i -> i.getTelescopeId() == 3);
    TelescopeSummary found = lastFinding(outcome, 3);
    long offset = found.getFoundOffsetSeconds() * SECONDS + found.getFoundOffsetNs();
    assertThat(offset).isCloseTo(stepNanos, within(3L));
    assertThat(found.getRepairDelayNs())
        .isEqualTo(Math.abs(offset) <= 100 * MILLIS ? offset : null);
    assertThat(messages(outcome))
        .last()
        .asString()
        .contains(stepNanos > 0 ? " ns later" : " ns earlier");
    // The lateness and the wait for proof, and the connector's ticks at either end.
    assertThat(latestVerdictMillis(outcome, 1)).isLessThanOrEqualTo(400 + 2000 + 150);
  }

  @ParameterizedTest
  @ValueSource(longs = {-280, 1000, 118_800, -100_000_000})
  void aWrongDelayDropsNothingUntilTheOneThatIsFoundRepairsIt(long delayNanos) {
    TelescopeArray real =
        Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, id == 1 ? delayNanos : 0, 1));
    Night night = new Night(new Scenario(real).seed(5).rateHz(3000), Rule.DEFAULT).run(2500).end();
    Outcome outcome = new AppModel(Telescopes.bench(4), night.rule).play(night.connector.records);

    assertThat(Invariants.dropped(night, outcome)).isEmpty();
    assertThat(outcome.incidents("unproven")).isNotEmpty().allMatch(i -> i.getTelescopeId() == 1);
    long repair = lastFinding(outcome, 1).getFoundOffsetNs();
    assertThat(repair).isCloseTo(delayNanos, within(3L));
    long allowed = Math.max(-Telescope.MAX_DELAY_NANOS, repair);
    TelescopeArray repaired =
        Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, id == 1 ? allowed : 0, 1));
    Outcome again = new AppModel(repaired, night.rule).play(night.connector.records);
    assertThat(again.incidents("unproven")).isEmpty();
    assertThat(again.between(1, night.simulation.startNanos(), 0.5, 2))
        .noneMatch(Verdict::getKeepAll);
  }

  @ParameterizedTest
  @ValueSource(longs = {4, -4, 80})
  void aClockThatDriftsLosesNoShower(long nanosPerStep) {
    Night night = bench(4).run(500);
    for (int step = 0; step < 160; step++) {
      night.run(25).board(2).shiftClock(nanosPerStep);
    }
    Outcome outcome = night.end().live();

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.incidents("unproven")).isNotEmpty().allMatch(i -> i.getTelescopeId() == 2);
  }

  @ParameterizedTest
  @CsvSource({"30, 1", "60, 1", "400, 1", "30, 2", "400, 2"})
  void aGlitchIsKeptAndCamerasDropAgainAfterIt(long millis, int boards) {
    Night night = bench(4).run(1007);
    long faultNanos = night.simulation.nowNanos();
    IntStream.range(0, boards).forEach(i -> night.board(4 - i).shiftClock(1000));
    night.run(millis);
    IntStream.range(0, boards).forEach(i -> night.board(4 - i).shiftClock(-1000));
    Outcome outcome = night.run(1000).end().live();

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.incidents("unproven"))
        .extracting(Incident::getTelescopeId)
        .containsExactly(5 - boards);
    assertThat(outcome.between(4, faultNanos, millis / 1e3 + 0.1, millis / 1e3 + 0.9))
        .noneMatch(Verdict::getKeepAll);
  }

  @ParameterizedTest
  @CsvSource({"3000, 0.8, 10000", "10000, 0.05, 1000", "10000, 0.03, 100"})
  void chancePairsDoNotHideAGlitch(double rateHz, double showerShare, long windowNanos) {
    Night night =
        new Night(
                new Scenario(Telescopes.bench(2)).seed(3).rateHz(rateHz).showerShare(showerShare),
                new Rule(windowNanos, 2, Map.of(), Set.of(), null))
            .run(2000);
    long faultNanos = night.simulation.nowNanos();
    night.board(2).shiftClock(118_800);
    night.run(1000).board(2).shiftClock(-118_800);
    Outcome outcome = night.run(1500).end().live();

    assertThat(outcome.between(1, faultNanos, -0.03, 1.03)).allMatch(Verdict::getKeepAll);
    assertThat(outcome.between(1, faultNanos, -1.5, -0.3)).noneMatch(Verdict::getKeepAll);
    assertThat(outcome.between(1, faultNanos, 1.3, 2.2)).noneMatch(Verdict::getKeepAll);
    assertThat(outcome.incidents("unproven")).isNotEmpty();
  }

  @Test
  void halvesThatAgreeWithinThemselvesAreNoProof() {
    Night night = bench(6).run(500);
    night.board(5).shiftClock(118_800);
    night.board(6).shiftClock(118_800);
    Outcome outcome = night.run(1500).end().live();

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(messages(outcome))
        .anyMatch(
            m ->
                m.startsWith("Telescope 5: its stamps are 118")
                    && m.contains("telescopes 5, 6 agree"));
  }

  @Test
  void pedestalsThatStillMeetAreNoProof() {
    Night night = new Night(new Scenario(Telescopes.bench(3)).seed(1).rateHz(300), Rule.DEFAULT);
    night.board(3).shiftClock(10 * MILLIS);
    for (int pulse = 0; pulse < 200; pulse++) {
      long stamp = night.simulation.nowNanos() + 5 * MILLIS;
      night.board(1).externalTrigger(stamp);
      night.board(2).externalTrigger(stamp);
      night.board(3).externalTrigger(stamp + 10 * MILLIS);
      night.run(10);
    }
    Outcome outcome = night.end().live();

    assertThat(outcome.coincidences)
        .filteredOn(c -> c.getMultiplicity() == 3)
        .hasSizeGreaterThan(150);
    assertThat(Invariants.dropped(night, outcome)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"4, 60, 90", "9, 75, 300", "9, 45, 205", "4, , "})
  void aWrongPointingLosesNoShowerAndTheRightOneIsNamed(
      int boards, Double altitude, Double azimuth) {
    SplittableRandom random = new SplittableRandom(boards);
    TelescopeArray array =
        Telescopes.of(
            boards,
            id ->
                Telescopes.at(
                    id, "MST", random.nextDouble(-600, 600), random.nextDouble(-600, 600), 0, 1));
    Rule told =
        new Rule(
            100, 2, Map.of(), Set.of(), altitude == null ? null : new Direction(altitude, azimuth));
    Night night =
        new Night(new Scenario(array).seed(6).rateHz(3000).pointing(new Direction(50, 200)), told)
            .run(2000)
            .end();
    Outcome outcome = night.live();

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(messages(outcome))
        .singleElement()
        .asString()
        .containsPattern("ticks point (49\\.9|50\\.[01]),(199\\.9|200\\.[01]) --subarray 1");
  }

  @Test
  void aPointingThatIsRepairedIsNotBlamedOnTheTelescopes() {
    Night night = afterAnUnpublishedSlew();
    long repairNanos = night.simulation.nowNanos();
    night.connector.records.add(
        new InputRecord(
            0, night.connector.nowMillis(), new Pointing(1, 0L, 0, 70_000_000, 100_000_000)));
    Outcome outcome = night.run(3000).end().live();

    Invariants.noShowerIsDropped(night, outcome, TimingFaults.showerNanos(night));
    assertThat(messages(outcome)).isNotEmpty().allMatch(m -> m.contains("ticks point"));
    assertThat(outcome.between(1, repairNanos, 1.4, 2.5)).noneMatch(Verdict::getKeepAll);
  }

  @Test
  void aSecondSlewIsReportedWithItsOwnPointing() {
    Night night = afterAnUnpublishedSlew();
    night.simulation.point(1, night.simulation.nowNanos() + 110 * MILLIS, new Direction(40, 10));

    assertThat(messages(night.run(5000).end().live()))
        .last()
        .asString()
        .containsPattern("ticks point (39\\.9|40\\.[01]),(9\\.9|10\\.[01]) ");
  }

  private static Night afterAnUnpublishedSlew() {
    SplittableRandom random = new SplittableRandom(9);
    TelescopeArray array =
        Telescopes.of(
            9,
            id ->
                Telescopes.at(
                    id, "MST", random.nextDouble(-600, 600), random.nextDouble(-600, 600), 0, 1));
    Direction first = new Direction(50, 200);
    Night night =
        new Night(
                new Scenario(array).seed(6).rateHz(1000).pointing(first),
                new Rule(100, 2, Map.of(), Set.of(), first))
            .run(500);
    night.simulation.point(1, night.simulation.nowNanos() + 110 * MILLIS, new Direction(70, 100));
    return night.run(4000);
  }

  @Test
  void aWrongDelayInASpreadArrayIsNotTakenForAWrongPointing() {
    SplittableRandom random = new SplittableRandom(2);
    TelescopeArray array =
        Telescopes.of(
            5,
            id ->
                Telescopes.at(
                    id, "MST", random.nextDouble(-600, 600), random.nextDouble(-600, 600), 0, 1));
    Direction pointing = new Direction(50, 200);
    Night night =
        new Night(
            new Scenario(array).seed(6).rateHz(3000).pointing(pointing),
            new Rule(100, 2, Map.of(), Set.of(), pointing));
    night.board(2).shiftClock(400);

    assertThat(messages(night.run(2000).end().live()))
        .singleElement()
        .asString()
        .containsPattern("^Telescope 2: .* delay_ns (399|40[01]) ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"single", "silent", "standby"})
  void aSubarrayThatCannotCoincideKeepsAll(String why) {
    Night night =
        new Night(
                new Scenario(Telescopes.bench(why.equals("single") ? 1 : 2)).seed(7).rateHz(300),
                Rule.DEFAULT)
            .run(500);
    long faultNanos = night.simulation.nowNanos();
    if (why.equals("silent")) {
      night.board(2).silent(true);
    } else if (why.equals("standby")) {
      night.board(2).reset();
    }
    Outcome outcome = night.run(13_000).end().live();

    assertThat(outcome.between(1, faultNanos, 0, 14)).allMatch(Verdict::getKeepAll);
    assertThat(messages(outcome))
        .singleElement()
        .asString()
        .startsWith("Telescope 1: too few telescopes");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unrelatedTriggersAreDroppedOnlyIfTimingIsTrusted(boolean trust) {
    Night night =
        new Night(
                new Scenario(Telescopes.bench(3)).seed(8).rateHz(20_000).showerShare(0),
                Rule.DEFAULT)
            .run(1500)
            .end();
    Policy policy = trust ? Policy.DEFAULT.trustingTiming() : Policy.DEFAULT;
    Outcome outcome =
        new AppModel(night.array, night.rule, policy, 1).play(night.connector.records);

    assertThat(outcome.coincidences).hasSizeGreaterThan(100);
    assertThat(outcome.verdicts).isNotEmpty().allMatch(v -> v.getKeepAll() != trust);
    assertThat(messages(outcome))
        .hasSize(trust ? 0 : 1)
        .allMatch(m -> m.contains("--trust-timing"));
  }

  @ParameterizedTest
  @CsvSource({"450000000, 390000000, 2500", "2000000000, 118800, 13000"})
  void eachOfTwoBadClocksIsMeasuredAgainstTheGoodOnes(long oneNanos, long otherNanos, long millis) {
    Night night =
        new Night(new Scenario(Telescopes.bench(5)).seed(3).rateHz(1000), Rule.DEFAULT).run(500);
    night.board(3).shiftClock(oneNanos);
    night.board(4).shiftClock(otherNanos);
    Outcome outcome = night.run(millis).end().live();

    Invariants.noShowerIsDropped(night, outcome);
    TelescopeSummary one = lastFinding(outcome, 3);
    assertThat(one.getFoundOffsetSeconds() * SECONDS + one.getFoundOffsetNs())
        .isCloseTo(oneNanos, within(3L));
    if (otherNanos < MILLIS) {
      assertThat((long) lastFinding(outcome, 4).getFoundOffsetNs())
          .isCloseTo(otherNanos, within(3L));
    }
  }

  @Test
  void aTelescopeThatIsProvenOnlyNowAndThenIsNamed() {
    Night night =
        new Night(new Scenario(Telescopes.bench(2)).seed(4).rateHz(3), Rule.DEFAULT)
            .run(30_000)
            .end();
    Outcome outcome = night.live();

    assertThat(outcome.verdicts).anyMatch(Verdict::getKeepAll).anyMatch(v -> !v.getKeepAll());
    assertThat(outcome.incidents("unproven")).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {30_000_000, -30_000_000})
  void aRestartWithTheDelayThatRepairsAClockBringsNoOtherIncident(long nanos) {
    Night night = bench(4);
    night.board(2).shiftClock(nanos);
    AppModel app = new AppModel(night.array, night.rule);
    app.play(night.run(1500).connector.records);
    night.connector.records.clear();
    long restartNanos = night.simulation.nowNanos();
    app.restartWith(
        Telescopes.of(4, id -> Telescopes.at(id, "MST", 0, 0, id == 2 ? nanos : 0, 1)), night.rule);
    Outcome outcome = app.play(night.run(1500).end().connector.records);

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.incidents("duplicate")).isEmpty();
    assertThat(outcome.between(1, restartNanos, 0.7, 1.3)).noneMatch(Verdict::getKeepAll);
  }

  @Test
  void coincidencesDoNotWaitForProof() {
    Night night = bench(4).run(500);
    night.board(3).shiftClock(118_800);
    night.run(1000).end();

    Outcome trusting = night.liveTrustingTiming();
    assertThat(night.live().foundMillis.equals(trusting.foundMillis)).isTrue();
  }

  private static List<String> messages(Outcome outcome) {
    return outcome.incidents("unproven").stream().map(i -> i.getMessage().toString()).toList();
  }

  static TelescopeSummary lastFinding(Outcome outcome, int telescopeId) {
    return outcome.summaries.stream()
        .flatMap(summary -> summary.getTelescopes().stream())
        .filter(share -> share.getTelescopeId() == telescopeId && !share.getUnproven().isEmpty())
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** The longest that one of a telescope's verdicts took, from the end of its stretch. */
  private static long latestVerdictMillis(Outcome outcome, int telescopeId) {
    return IntStream.range(0, outcome.verdicts.size())
        .filter(i -> outcome.verdicts.get(i).getTelescopeId() == telescopeId)
        .mapToLong(outcome::waitMillis)
        .max()
        .orElseThrow();
  }
}
