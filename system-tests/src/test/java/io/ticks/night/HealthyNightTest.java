package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Direction;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Summary;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Safety is not bought by keeping everything. */
class HealthyNightTest {
  @ParameterizedTest
  @CsvSource({"north, true, 0, 5000", "south, true, 0, 4000", "south, false, 600, 4000"})
  void nearlyAllLoneTriggersAreDroppedAndSoon(
      String site, boolean trueSky, double rateHz, long millis) throws InvalidFileException {
    TelescopeArray array = TrueSkyTest.layout(site);
    Direction pointing = new Direction(60, 120);
    Scenario scenario =
        trueSky ? TrueSkyTest.atCtaoRates(array) : new Scenario(array).rateHz(rateHz);
    Rule rule = new Rule(Rule.DEFAULT.windowNanos(), 2, Map.of(), Set.of(), pointing);
    Night night = new Night(scenario.pointing(pointing), rule).run(millis);
    // The night would go on, so its last second is not looked at.
    long toNanos = night.simulation.nowNanos() - Night.SECONDS;
    Outcome outcome = night.end().live();

    double droppedShare = loneShareDropped(night, outcome, 1, millis / 1000 - 1);
    long[] waits =
        IntStream.range(0, outcome.verdicts.size())
            .filter(i -> Outcome.endNanos(outcome.verdicts.get(i)) < toNanos)
            .mapToLong(outcome::waitMillis)
            .sorted()
            .toArray();
    long waitMillis = waits[waits.length * 99 / 100];
    System.out.printf(
        "%s, %s sky: %.4f of lone triggers dropped, 99%% of verdicts in %d ms%n",
        site, trueSky ? "true" : "flat", droppedShare, waitMillis);

    assertThat(droppedShare).isGreaterThanOrEqualTo(trueSky ? 0.98 : 0.99);
    assertThat(outcome.summaries.stream().mapToLong(Summary::getDroppedTriggers).sum())
        .isEqualTo(Invariants.dropped(night, outcome).size());
    assertThat(outcome.summaries.stream().mapToLong(Summary::getDecidedTriggers).sum())
        .isEqualTo(outcome.verdicts.stream().mapToLong(verdict -> verdict.getReadoutCount()).sum());
    assertThat(waitMillis).isLessThan(1000);
    assertThat(outcome.incidents).isEmpty();
    Invariants.noShowerIsDropped(night, outcome);
  }

  /** Of the physics triggers with no partner between two seconds of the night. */
  static double loneShareDropped(Night night, Outcome outcome, long fromSecond, long toSecond) {
    Set<TriggerId> dropped = Invariants.dropped(night, outcome);
    Set<SentTrigger> paired = Invariants.paired(night);
    long startNanos = night.simulation.startNanos();
    return night.sent.stream()
        .filter(t -> t.trueNanos() >= startNanos + fromSecond * Night.SECONDS)
        .filter(t -> t.trueNanos() < startNanos + toSecond * Night.SECONDS)
        .filter(
            t ->
                !t.busy()
                    && !paired.contains(t)
                    && TriggerClass.of(t.spi()) == TriggerClass.PHYSICS)
        .mapToDouble(t -> dropped.contains(TriggerId.of(t)) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
