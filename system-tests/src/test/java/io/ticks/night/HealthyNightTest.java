package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayFile;
import io.ticks.array.Direction;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Summary;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.system.harness.Checkout;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Safety is not bought by keeping everything. */
class HealthyNightTest {
  @ParameterizedTest
  @CsvSource({"north.csv, 9500, 2500", "south.csv, 600, 5000", "south.csv, 2000, 2500"})
  void nearlyAllLoneTriggersAreDroppedAndSoon(String layout, double rateHz, long millis)
      throws InvalidFileException {
    TelescopeArray array = ArrayFile.read(Checkout.data("ctao-layouts/" + layout));
    Direction pointing = new Direction(60, 120);
    Night night =
        new Night(
                new Scenario(array).seed(1).rateHz(rateHz).pointing(pointing),
                new Rule(100, 2, Map.of(), Set.of(), pointing))
            .run(millis);
    // The night would go on, so its last second is not looked at.
    long fromNanos = night.simulation.startNanos() + Night.SECONDS;
    long toNanos = night.simulation.nowNanos() - Night.SECONDS;
    Outcome outcome = night.end().live();

    Set<TriggerId> dropped = Invariants.dropped(night, outcome);
    Set<SentTrigger> paired = Invariants.paired(night);
    List<SentTrigger> lone =
        night.sent.stream()
            .filter(
                t ->
                    t.trueNanos() >= fromNanos
                        && t.trueNanos() < toNanos
                        && !t.busy()
                        && !paired.contains(t)
                        && TriggerClass.of(t.spi()) == TriggerClass.PHYSICS)
            .toList();
    double droppedShare =
        lone.stream().filter(t -> dropped.contains(TriggerId.of(t))).count() / (double) lone.size();
    long[] waits =
        IntStream.range(0, outcome.verdicts.size())
            .filter(i -> Outcome.endNanos(outcome.verdicts.get(i)) < toNanos)
            .mapToLong(outcome::waitMillis)
            .sorted()
            .toArray();
    long waitMillis = waits[waits.length * 99 / 100];
    System.out.printf(
        "%s at %.0f Hz: %.4f of %d lone triggers dropped, 99%% of verdicts in %d ms%n",
        layout, rateHz, droppedShare, lone.size(), waitMillis);

    assertThat(droppedShare).isGreaterThanOrEqualTo(0.99);
    assertThat(outcome.summaries.stream().mapToLong(Summary::getDroppedTriggers).sum())
        .isEqualTo(dropped.size());
    assertThat(outcome.summaries.stream().mapToLong(Summary::getDecidedTriggers).sum())
        .isEqualTo(outcome.verdicts.stream().mapToLong(verdict -> verdict.getReadoutCount()).sum());
    assertThat(waitMillis).isLessThan(1000);
    assertThat(outcome.incidents).isEmpty();
    assertThat(paired).noneMatch(t -> dropped.contains(TriggerId.of(t)));
  }
}
