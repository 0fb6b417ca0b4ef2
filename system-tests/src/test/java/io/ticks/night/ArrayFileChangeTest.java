package io.ticks.night;

import static io.ticks.night.ObservedNight.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The app restarts with an array file that puts the telescopes in other subarrays. */
class ArrayFileChangeTest {
  /** Each digit is the subarray of one telescope, or 0 if it has no row. */
  private static TelescopeArray file(String subarrays) {
    return new TelescopeArray(
        IntStream.rangeClosed(1, subarrays.length())
            .filter(id -> subarrays.charAt(id - 1) != '0')
            .mapToObj(id -> Telescopes.at(id, "MST", 0, 0, 0, subarrays.charAt(id - 1) - '0'))
            .toList());
  }

  /** Restarts the app with another file, after so many milliseconds of a short night. */
  private static Outcome play(Night night, AppModel app, long millis, String after) {
    List<InputRecord> records = night.connector.records;
    int before = night.run(millis).connector.records.size();
    app.play(records);
    app.restartWith(file(after), Rule.DEFAULT);
    return app.play(night.run(500).end().connector.records.subList(before, records.size()));
  }

  @ParameterizedTest
  @CsvSource({
    "111222, 011222",
    "011222, 111222",
    "111222, 211222",
    "111222, 333444",
    "111222, 111220",
    "111220, 111222",
    "111222, 111111"
  })
  void anObservationGoesOnAsIfNothingHadChanged(String before, String after) {
    ObservedNight site = new ObservedNight(1, 1000, 300);
    site.start(site.settings(7, 1, at(-500), 1, 2, 3, 4, 5, 6), Long.MAX_VALUE);

    site.isRight(play(site.night, new AppModel(file(before), Rule.DEFAULT), 1010, after));
  }

  @Test
  void aDeletedTelescopeThatWasOnceObservedHoldsUpOnlyOneStart() {
    OperatedNight site = new OperatedNight(1, 100, 1).run(100);
    long startNanos = site.nowNanos() + 1500 * Night.MILLIS;
    ObservationSettings all =
        new ObservationSettings(
            1, 0, 1, startNanos, site.night.array.telescopes(), Rule.DEFAULT, Policy.DEFAULT);
    site.app.read(new InputRecord(0, site.nowMillis(), ObservationRecords.start(all)));
    site.app.read(
        new InputRecord(
            0, site.nowMillis(), ObservationRecords.stop(1, 1, startNanos + Night.SECONDS)));
    serveAgainWithThree(site.run(3000));
    serveAgainWithThree(site.run(6000));
    Outcome outcome = site.app.outcome;
    outcome.incidents.clear();
    int found = outcome.coincidences.size();

    site.run(1000);
    assertThat(outcome.coincidences).hasSizeGreaterThan(found);
    site.run(5000);
    assertThat(outcome.incidents).noneMatch(incident -> incident.getTelescopeId() == 4);
  }

  private static void serveAgainWithThree(OperatedNight site) {
    site.first.stop();
    site.app.finish();
    site.run(500).app.restartWith(file("111"), Rule.DEFAULT);
    site.first.listed = List.of(1, 2, 3);
    site.start(site.first);
  }

  @ParameterizedTest
  @CsvSource({"1111, 2222", "1111, 1122"})
  void noShowerIsDroppedWhereTelescopesMoveToANewSubarray(String before, String after) {
    for (int millis = 200; millis < 300; millis += 20) {
      Night night = new Night(new Scenario(file(after)).seed(millis).rateHz(5000), Rule.DEFAULT);
      AppModel app = new AppModel(file(before), Rule.DEFAULT, Policy.DEFAULT.trustingTiming(), 1);

      Invariants.noShowerIsDropped(night, play(night, app, millis, after));
    }
  }
}
