package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.Period;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A report's figures, against the simulator's truth. */
class ReportTest {
  private static Scenario bench(int boards) {
    return new Scenario(Telescopes.bench(boards)).rateHz(2000).busyShare(0.1);
  }

  private static List<SentTrigger> of(TelescopeFigures telescope, List<SentTrigger> triggers) {
    return triggers.stream().filter(t -> t.telescopeId() == telescope.telescopeId()).toList();
  }

  @Test
  void aHealthyObservationHasTheTrueCountsTimesAndResiduals() {
    Night night = new Night(bench(2), new Rule(100, 2, Map.of(), Set.of(), null));
    ArchivedNight observed = new ArchivedNight(night, Policy.DEFAULT.trustingTiming(), 300, 2300);
    night.board(2).shiftClock(12);
    night.run(2600);
    ObservationReport report = observed.end().report();

    long showers =
        observed.truth().stream()
            .filter(
                c ->
                    c.triggers().stream()
                        .anyMatch(t -> TriggerClass.of(t.spi()) == TriggerClass.PHYSICS))
            .count();
    assertThat(report.warnings()).isEmpty();
    assertThat(report.multiplicities()).containsExactly(0L, 0L, showers);
    assertThat(report.specialCoincidences()).isEqualTo(observed.truth().size() - showers);
    Set<SentTrigger> members =
        observed.truth().stream().flatMap(c -> c.triggers().stream()).collect(Collectors.toSet());
    for (TelescopeFigures telescope : report.telescopes()) {
      List<SentTrigger> sent = of(telescope, observed.sent());
      long busy = sent.stream().filter(SentTrigger::busy).count();
      long lone =
          sent.stream()
              .filter(t -> !t.busy() && !members.contains(t))
              .filter(t -> TriggerClass.of(t.spi()) == TriggerClass.PHYSICS)
              .count();
      Figures figures = telescope.figures();
      assertThat(figures.triggers()).isEqualTo(sent.size());
      assertThat(figures.triggerRateHz()).isEqualTo(sent.size() / 2.0);
      assertThat(figures.deadFraction()).isEqualTo((double) busy / sent.size());
      assertThat(figures.liveNs()).isEqualTo(Math.round(2e9 * (sent.size() - busy) / sent.size()));
      assertThat(figures.lost()).isZero();
      assertThat(figures.coincidenceRateHz()).isEqualTo(showers / 2.0);
      assertThat(figures.judged()).isEqualTo(sent.size() - busy);
      assertThat(figures.dropped() + keptAsAll(figures)).isEqualTo(lone);
      assertThat(keptAsAll(figures)).isLessThan(lone / 10);
      assertThat(figures.residuals().meanNs())
          .isCloseTo(telescope.telescopeId() == 2 ? 12 : -12, within(0.6));
      // Each of the two stamps is off by the difference of two whole numbers from 0 to 8.
      assertThat(figures.residuals().stdNs()).isCloseTo(Math.sqrt(4 * 80 / 12.0), within(0.4));
    }
    assertThat(report.periods().stream().mapToLong(Period::triggers).sum())
        .isEqualTo(observed.sent().size());
  }

  private static long keptAsAll(Figures figures) {
    return figures.kept().getOrDefault("keep_all", 0L);
  }

  @Test
  void lossesAndASilenceShowInTheFiguresOfTheirOwnTelescope() {
    Night night = new Night(bench(3), Rule.DEFAULT);
    ArchivedNight observed = new ArchivedNight(night, Policy.DEFAULT, 200, 4200);
    night.run(1200).board(3).silent(true);
    night.run(1000).board(3).silent(false);
    night.run(1000);
    night.connector.hears = id -> id != 1;
    night.run(40);
    night.connector.hears = id -> true;
    night.run(1300);
    ObservationReport report = observed.end().report();

    assertThat(report.warnings()).isEmpty();
    for (TelescopeFigures telescope : report.telescopes()) {
      Figures figures = telescope.figures();
      int arrived = of(telescope, observed.arrived()).size();
      assertThat(figures.triggers()).isEqualTo(arrived);
      assertThat(figures.lost())
          .isEqualTo(of(telescope, observed.sent()).size() - arrived)
          .isEqualTo(night.reported("lost", telescope.telescopeId()));
      assertThat(figures.triggeringNs() / 1e9)
          .isCloseTo(telescope.telescopeId() == 3 ? 3 : 4, within(0.02));
      assertThat(figures.triggerRateHz()).isCloseTo(2000, withinPercentage(5));
    }
    assertThat(report.telescopes().get(0).figures().lost()).isPositive();
    assertThat(report.total().triggeringNs()).isEqualTo(4 * Night.SECONDS);
    Figures second = report.telescopes().get(1).figures();
    assertThat(second.keepAllNs() / 1e9).isBetween(1.04, 1.6);
    assertThat(second.keepAllNsByReason().keySet())
        .contains("telescope 3: silence", "telescope 1: lost or unstamped triggers");
    assertThat(report.incidents())
        .anyMatch(count -> count.kind().equals("lost") && count.telescopeId() == 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void withNoShowersTheAccidentalsAreTheCoincidences(int minTelescopes) {
    Rule rule = new Rule(minTelescopes == 2 ? 1000 : 3000, minTelescopes, Map.of(), Set.of(), null);
    Night night = new Night(bench(4).rateHz(10_000).showerShare(0).pedestalShare(0), rule);
    ArchivedNight observed = new ArchivedNight(night, Policy.DEFAULT, 100, 2100);
    night.run(2200);
    ObservationReport report = observed.end().report();

    assertThat(report.total().coincidences()).isEqualTo(observed.truth().size()).isGreaterThan(150);
    for (Figures figures : List.of(report.total(), report.telescopes().get(0).figures())) {
      assertThat(figures.accidentals())
          .isCloseTo((double) figures.coincidences(), within(4 * Math.sqrt(figures.accidentals())));
    }
  }
}
