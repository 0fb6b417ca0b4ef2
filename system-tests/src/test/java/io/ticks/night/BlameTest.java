package io.ticks.night;

import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.InvalidFileException;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports name only the culprit that the data show, and say when a fault has ended. */
class BlameTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void ofTwoTelescopesThatDifferEitherMayBeWrong(int faulty) {
    Night night = Night.onBench(2, 1).run(500);
    night.board(faulty).shiftClock(118_800);
    Outcome outcome = night.run(2000).end().live();

    Incident incident = only(outcome.incidents("unproven"));
    assertThat(incident.getMessage().toString())
        .startsWith("Telescope 1 and telescope 2 differ by 118.8 µs; either may be wrong")
        .doesNotContain("delay_ns");
    assertThat(List.of(incident.getTelescopeId(), incident.getDiffersFrom())).containsExactly(2, 1);
    for (int id = 1; id <= 2; id++) {
      TelescopeSummary found = ProofTest.lastFinding(outcome, id);
      assertThat(found.getDiffersFrom()).isEqualTo(3 - id);
      assertThat(found.getFoundOffsetNs()).isCloseTo(id == faulty ? 118_800 : -118_800, within(3));
      assertThat(found.getRepairDelayNs()).isNull();
    }
    assertThat(outcome.between(1, night.simulation.startNanos(), 0.6, 2))
        .allMatch(v -> v.getKeepAllReason().toString().endsWith("of telescopes 1, 2"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void ofTwoTelescopesTheOneWhoseStampsWentBackIsWrong(int faulty) {
    Night night = Night.onBench(2, 1).run(500);
    night.board(faulty).shiftClock(-30_000_000);
    Outcome outcome = night.run(5000).end().live();

    assertThat(outcome.incidents("unproven"))
        .isNotEmpty()
        .allMatch(i -> i.getTelescopeId() == faulty && i.getDiffersFrom() == 0);
    assertThat(ProofTest.lastFinding(outcome, faulty).getRepairDelayNs())
        .isCloseTo(-30_000_000, within(3L));
  }

  @ParameterizedTest
  @ValueSource(ints = {13, 60})
  void oneClockThatStepsInSouthIsOneFaultWithAStartAndAnEnd(int faulty)
      throws InvalidFileException {
    Night night =
        new Night(TrueSkyTest.atCtaoRates(TrueSkyTest.layout("south")).rateHz(700), Rule.DEFAULT)
            .run(1500);
    long sinceMillis = night.connector.nowMillis();
    night.board(faulty).shiftClock(118_800);
    long untilMillis = night.run(1500).connector.nowMillis();
    night.board(faulty).shiftClock(-118_800);
    Outcome outcome = night.run(700).end().live();

    Invariants.noShowerIsDropped(night, outcome);
    Incident start = only(outcome.incidents("unproven"));
    Incident end = only(outcome.incidents("ended"));
    for (Incident incident : List.of(start, end)) {
      assertThat(incident.getTelescopeId()).isEqualTo(faulty);
      assertThat(incident.getFoundOffsetNs()).isCloseTo(118_800, within(20));
      assertThat(incident.getSinceMs())
          .isEqualTo(start.getSinceMs())
          .isBetween(sinceMillis, sinceMillis + 400);
    }
    assertThat(start.getUntilMs()).isZero();
    assertThat(end.getEndedKind().toString()).isEqualTo("unproven");
    assertThat(end.getUntilMs()).isBetween(untilMillis, untilMillis + 400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "time_invalid", "clock_jump"})
  void aBoardsOwnFaultHasAnEnd(String kind) {
    Night night = new Night(new Scenario(Telescopes.bench(4)).rateHz(300), Rule.DEFAULT).run(500);
    long sinceMillis = night.connector.nowMillis();
    for (boolean faulty : new boolean[] {true, false}) {
      switch (kind) {
        case "silent" -> night.board(2).silent(faulty);
        case "time_invalid" -> night.board(2).timeValid(!faulty);
        default -> night.board(2).shiftClock((faulty ? 37 : -37) * SECONDS);
      }
      night.run(3000);
    }

    Incident end =
        only(
            night.end().live().incidents("ended").stream()
                .filter(i -> kind.contentEquals(i.getEndedKind()))
                .toList());
    assertThat(end.getTelescopeId()).isEqualTo(2);
    assertThat(end.getSinceMs()).isCloseTo(sinceMillis, within(100L));
    assertThat(end.getUntilMs()).isCloseTo(sinceMillis + 3000, within(100L));
  }

  @Test
  void aFaultEndsWithItsObservation() {
    Night night = Night.onBench(4, 2);
    ArchivedNight observed = new ArchivedNight(night, Policy.DEFAULT, 300, 2500);
    night.run(800).board(3).shiftClock(118_800);
    night.run(2000);
    observed.end();
    Outcome outcome = observed.outcome();

    long obsId = ArchivedNight.OBS_ID;
    assertThat(outcome.incidents("unproven").get(0).getObsId()).isEqualTo(obsId);
    assertThat(outcome.incidents("ended"))
        .anyMatch(i -> i.getObsId() == obsId && i.getFoundOffsetNs() > 118_000);
    List<Summary> summaries =
        outcome.summaries.stream().filter(s -> s.getObsId() == obsId).toList();
    assertThat(summaries.get(summaries.size() - 1).getTelescopes())
        .allMatch(t -> t.getUnproven().isEmpty());
  }

  @Test
  void anOutageOfTheConnectorIsBlamedOnNoTelescope() {
    Night night = new Night(new Scenario(Telescopes.bench(3)).rateHz(200), Rule.DEFAULT).run(1000);
    long sinceMillis = night.connector.nowMillis();
    night.connector.stop();
    night.run(111_000).connector.start(night.simulation.nowNanos(), true);
    Outcome outcome = night.run(1500).end().live();

    assertThat(night.incidents("lost"))
        .hasSize(3)
        .allSatisfy(
            lost -> {
              assertThat(lost.getOutage()).isTrue();
              assertThat(lost.getSinceMs()).isCloseTo(sinceMillis, within(100L));
              assertThat(lost.getUntilMs()).isCloseTo(sinceMillis + 111_000, within(100L));
            });
    assertThat(outcome.incidents).allMatch(i -> i.getMessage().toString().contains("no connector"));
    assertThat(outcome.verdicts)
        .filteredOn(Verdict::getKeepAll)
        .map(v -> v.getKeepAllReason().toString())
        .contains("no connector was listening")
        .noneMatch(reason -> reason.startsWith("telescope "));
  }

  @Test
  void pedestalsThatMeetOnlyEachOtherAreNoShowers() {
    Night night = new Night(new Scenario(Telescopes.bench(3)).rateHz(300), Rule.DEFAULT);
    for (int pulse = 0; pulse < 100; pulse++) {
      long stamp = night.simulation.nowNanos() + 5 * Night.MILLIS;
      night.simulation.boards().forEach(board -> board.externalTrigger(stamp));
      night.run(10);
    }
    List<Summary> summaries = night.end().live().summaries;

    assertThat(summaries.stream().mapToLong(Summary::getSpecialCoincidences).sum()).isEqualTo(100);
    assertThat(summaries.stream().mapToLong(Summary::getCoincidences).sum())
        .isEqualTo(night.truth.size() - 100);
  }

  private static Incident only(List<Incident> incidents) {
    assertThat(incidents).hasSize(1);
    return incidents.get(0);
  }
}
