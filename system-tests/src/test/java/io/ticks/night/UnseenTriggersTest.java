package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Policy;
import io.ticks.schemas.Verdict;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Triggers that the app never gets, with no fault of any board. */
class UnseenTriggersTest {
  @ParameterizedTest
  @CsvSource({"4000, true", "700, true", "3000, false"})
  void aWorkerThatStallsUntilItsSocketOverflowsCostsTheOthersNoShower(
      long millis, boolean trusting) {
    OperatedNight operated = new OperatedNight(1, 3000, 1);
    ConnectorModel second = operated.addConnector("");
    operated.first.records.clear();
    operated.first.listed = List.of(1, 2);
    second.listed = List.of(3, 4);
    operated.start(operated.first);
    operated.start(second);
    Night night = operated.night.run(1000);
    second.stalled = true;
    night.run(millis);
    second.stalled = false;
    night.run(1500).end();
    List<InputRecord> records =
        Stream.concat(operated.first.records.stream(), second.records.stream())
            .sorted(Comparator.comparingLong(InputRecord::publishedMillis))
            .toList();
    Outcome outcome =
        new AppModel(
                night.array,
                night.rule,
                trusting ? Policy.DEFAULT.trustingTiming() : Policy.DEFAULT,
                1)
            .play(records);

    Invariants.noShowerIsDropped(night, outcome);
    assertThat(second.incidents).anyMatch(incident -> "lost".contentEquals(incident.getKind()));
    assertThat(outcome.between(1, night.simulation.startNanos(), 0.1, 0.5))
        .noneMatch(Verdict::getKeepAll);
  }

  @Test
  void aTelescopeThatTheAppsArrayFileLacksMakesTheOthersKeepAll() {
    Night night = Night.onBench(4, 2).run(1000).end();
    List<InputRecord> known =
        night.connector.records.stream().filter(r -> r.telescopeId() != 4).toList();
    Outcome outcome =
        new AppModel(Telescopes.bench(3), night.rule, Policy.DEFAULT, 3).playLater(known, 2);

    assertThat(outcome.verdicts).isNotEmpty().allMatch(Verdict::getKeepAll);
    assertThat(outcome.incidents("unproven"))
        .singleElement()
        .matches(i -> i.getTelescopeId() == 4 && i.getMessage().toString().contains("array file"));
  }
}
