package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Direction;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Pointing;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which pointing holds, when flags and published ones differ or there are very many. */
class PointingTest {
  private static final Direction OLD = new Direction(40, 10);
  private static final Direction TONIGHT = new Direction(50, 200);
  private static final long HOURS = 3_600_000;

  private final Night night =
      new Night(
          new Scenario(
                  Telescopes.of(
                      4, id -> Telescopes.at(id, "MST", 300.0 * id, 100.0 * id * id, 0, 1)))
              .seed(1)
              .rateHz(1000)
              .pointing(TONIGHT),
          new Rule(100, 2, Map.of(), Set.of(), null));
  private final AppModel app = new AppModel(night.array, night.rule);
  private final long startMillis = night.connector.nowMillis();

  private void publish(long publishedMillis, long fromSeconds, Direction to) {
    app.read(
        new InputRecord(
            0,
            publishedMillis,
            new Pointing(
                1,
                fromSeconds,
                0,
                (int) (to.altitudeDegrees() * 1e6),
                (int) (to.azimuthDegrees() * 1e6))));
  }

  private List<String> observe() {
    Outcome outcome = app.play(night.run(1000).end().connector.records);
    Invariants.allAreFound(night, outcome);
    Invariants.noShowerIsDropped(night, outcome);
    return outcome.incidents.stream().map(i -> i.getKind() + ": " + i.getMessage()).toList();
  }

  @ParameterizedTest
  @CsvSource({"false, 20", "false, 1", "true, 20"})
  void aPointingGivenAtTheStartReplacesAnOldOne(boolean sameFlagAsBefore, long ageHours) {
    app.startWith(sameFlagAsBefore ? TONIGHT : new Direction(90, 0), startMillis - 24 * HOURS);
    publish(startMillis - ageHours * HOURS, 0, OLD);
    app.startWith(TONIGHT, startMillis - 5000);

    assertThat(observe())
        .singleElement()
        .asString()
        .startsWith("pointing: Subarray 1 now uses --pointing 50.0,200.0 in place of 40.0,10.0");
  }

  @Test
  void aRestartWithTheSameFlagKeepsWhatWasPublishedThatNightAndSaysSo() {
    app.startWith(OLD, startMillis - 2 * HOURS);
    publish(startMillis - HOURS, 0, TONIGHT);
    app.startWith(OLD, startMillis - 5000);

    assertThat(observe())
        .singleElement()
        .asString()
        .startsWith("pointing: Subarray 1 keeps its published pointing 50.0,200.0");
  }

  @Test
  void theStateKeepsOnlyTheLastHourOfPastPointings() {
    long nowSeconds = night.simulation.startNanos() / Night.SECONDS;
    for (long second = -40_000; second < 0; second++) {
      publish(startMillis + 1000 * (second - 5), nowSeconds + second, TONIGHT);
    }

    assertThat(observe()).isEmpty();
    assertThat(app.takeSnapshot()).isBetween(50_000, 120_000);
  }

  @Test
  void aLaterRunOfANightKeepsThatNightsPointings() {
    publish(startMillis - HOURS, 0, TONIGHT);
    app.startWith(OLD, startMillis + HOURS);

    assertThat(observe()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 8, false", "40, 8, false", "0, 40, true"})
  void aTrackThatIsPublishedAheadNeverLosesItsStart(
      int pastHours, int comingHours, boolean tooLong) {
    long nowSeconds = night.simulation.startNanos() / Night.SECONDS;
    for (long second = -3600L * pastHours - 1; second < 3600L * comingHours; second++) {
      publish(startMillis - 5000, nowSeconds + second, Math.abs(second) < 10 ? TONIGHT : OLD);
    }
    app.restart();

    assertThat(observe())
        .hasSize(tooLong ? 1 : 0)
        .allMatch(message -> message.contains("is not used"));
  }
}
