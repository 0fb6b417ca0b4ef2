package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the app does when connectors go away and come back. */
class ConnectorAbsenceTest {
  @Test
  void triggersThatComeAfterTheirConnectorWasGivenUpAreReportedAndKept() {
    Night night = Night.onBench(2, 1).run(9500).end();
    long pausedMillis = ConnectorModel.hostMillis(night.simulation.startNanos()) + 500;
    List<InputRecord> records = new ArrayList<>(night.connector.records);
    records.replaceAll(
        r ->
            r.telescopeId() == 2 && r.publishedMillis() > pausedMillis
                ? new InputRecord(2, Math.max(r.publishedMillis(), pausedMillis + 8000), r.value())
                : r);
    records.sort(Comparator.comparingLong(InputRecord::publishedMillis));
    Outcome outcome = new AppModel(night.array, night.rule).play(records);

    assertThat(
            outcome.incidents("late").stream()
                .filter(i -> i.getTelescopeId() == 2)
                .mapToLong(Incident::getTriggers)
                .sum())
        .isGreaterThan(1000);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterAllConnectorsWereGivenUpTheNextBacklogIsStillReadInAnyOrder(boolean restart) {
    Night night = Night.onBench(3, 2).run(100);
    night.simulation.boards().forEach(board -> board.reset());
    night.run(600);
    AppModel app = new AppModel(night.array, night.rule);
    app.play(List.copyOf(night.connector.records));
    app.idleUntil(app.outcome.nowMillis + 100_000);
    assertThat(app.outcome.incidents("silent")).hasSize(3);
    if (restart) {
      app.restart();
    }
    night.connector.records.clear();
    night.simulation.boards().forEach(board -> board.getReady());
    night.run(2000).end();

    Invariants.allAreFound(night, app.playBoardByBoard(night.connector.records));
  }

  /** Kafka may have stored what it did not acknowledge, and the next task sends that again. */
  @ParameterizedTest
  @ValueSource(ints = {7, 150, 900})
  void recordsThatAreSentAgainChangeNoCoincidence(int repeated) {
    Night night = Night.onBench(3, repeated).run(1500);
    List<InputRecord> records = night.connector.records;
    for (InputRecord record :
        List.copyOf(records.subList(records.size() - repeated, records.size()))) {
      records.add(
          new InputRecord(record.telescopeId(), night.connector.nowMillis(), record.value()));
    }
    Outcome live = night.run(1000).end().live();

    Invariants.allAreFound(night, live);
    Invariants.nothingTrueIsDropped(night, live);
    Invariants.aLaterRunAgrees(night, live, repeated, 2);
  }

  @Test
  void aHostClockThatIsSetBackBetweenTasksStopsNothing() {
    Night night = Night.onBench(3, 3).run(500);
    night.connector.stop();
    int before = night.connector.records.size();
    night.run(100).connector.start(night.simulation.nowNanos(), true);
    night.run(1500).end();
    for (InputRecord record :
        night.connector.records.subList(before, night.connector.records.size())) {
      if (record.value() instanceof Progress progress) {
        progress.setArrivalMs(progress.getArrivalMs() - 3_600_000);
        progress.setHeardMs(Math.max(0, progress.getHeardMs() - 3_600_000));
      }
    }
    Outcome outcome = night.live();

    Invariants.soundOnesAreFound(
        night, outcome, t -> night.connector.inTurn.contains(TriggerId.of(t)), 1000);
    assertThat(outcome.incidents).isEmpty();
  }

  @Test
  void aConnectorThatGoesAwayHoldsTheOthersBackOnlyForAWhile() {
    Night night = Night.onBench(3, 7).run(7000).end();
    long goneMillis = ConnectorModel.hostMillis(night.simulation.startNanos()) + 500;
    List<InputRecord> records = new ArrayList<>(night.connector.records);
    records.removeIf(r -> r.telescopeId() == 3 && r.publishedMillis() > goneMillis);
    Outcome outcome = new AppModel(night.array, night.rule).play(records);

    assertThat(outcome.incidents("silent")).extracting(Incident::getTelescopeId).containsExactly(3);
    Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 3, 6000);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void theLastCoincidencesComeOutWhenEveryConnectorHasGone() {
    Night night = Night.onBench(3, 7).run(500);
    night.connector.kill();
    night.end();
    Set<TriggerId> published =
        new HashSet<>(night.connector.triggers.stream().map(TriggerId::of).toList());
    AppModel app = new AppModel(night.array, night.rule);
    int whileWaiting = app.play(night.connector.records).coincidences.size();
    app.idleUntil(app.outcome.nowMillis + 61_000);
    assertThat(app.outcome.coincidences)
        .as("a pause of a minute decides nothing")
        .hasSize(whileWaiting);
    app.idleUntil(app.outcome.nowMillis + 91_000);

    assertThat(app.outcome.coincidences).hasSizeGreaterThan(whileWaiting);
    Invariants.soundOnesAreFound(
        night, app.outcome, t -> published.contains(TriggerId.of(t)), 1000);
    Invariants.nothingTrueIsDropped(night, app.outcome);
  }
}
