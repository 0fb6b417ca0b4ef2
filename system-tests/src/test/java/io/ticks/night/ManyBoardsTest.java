package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task with hundreds of boards, whose segments are longer than a tick. */
class ManyBoardsTest {
  private static Scenario scenario(int boards) {
    return new Scenario(Telescopes.bench(boards)).seed(boards).rateHz(60);
  }

  @ParameterizedTest
  @ValueSource(ints = {201, 850})
  void progressStaysWithinTenThousandRecordsASecondAndAllIsFound(int boards) {
    Night night = new Night(scenario(boards), Rule.DEFAULT).run(200);
    long before = progressRecords(night);
    assertThat(progressRecords(night.run(1000)) - before).isBetween(5000L, 10_000L);
    Outcome outcome = night.end().liveTrustingTiming();

    Invariants.everyTriggerIsAccountedFor(night);
    Invariants.allAreFound(night, outcome);
    Invariants.nothingTrueIsDropped(night, outcome);
    assertThat(outcome.incidents).isEmpty();
  }

  private static long progressRecords(Night night) {
    return night.connector.records.stream().filter(r -> r.value() instanceof Progress).count();
  }

  @Test
  void aKillCostsOnlyItsLastSegmentAndASpareConnectorNothing() {
    OperatedNight site = new OperatedNight(scenario(450), 1);
    ConnectorModel spare = site.addConnector("");
    spare.hears = id -> false;
    long killedNanos = site.run(430).nowNanos();
    site.first.stop();
    site.start(site.first);
    site.run(600).start(spare);
    Outcome outcome = site.run(300).end(1200);

    site.foundAll(0, killedNanos - 70 * MILLIS, trigger -> true);
    site.foundAll(killedNanos + 10 * MILLIS, Long.MAX_VALUE, trigger -> true);
    Invariants.nothingTrueIsDropped(site.night, outcome);
  }

  @Test
  void twoReceiversStillFillEachOthersGaps() {
    int boards = 450;
    OperatedNight site = new OperatedNight(scenario(boards), 1).named("a");
    ConnectorModel b = site.addConnector("b");
    b.aheadMillis = 13;
    site.start(b);
    long calmNanos = site.run(600).nowNanos();
    SplittableRandom random = new SplittableRandom(boards);
    int[] misser = new int[1];
    site.first.hears = id -> (misser[0] = random.nextInt(20)) != 0;
    b.hears = id -> misser[0] != 1;
    site.run(500);
    site.first.hears = id -> true;
    b.hears = id -> true;
    site.run(300).runAndKill(site.first, false);
    Outcome outcome = site.run(600).end(1200);

    Invariants.allAreFound(site.night, outcome);
    assertThat(outcome.verdicts)
        .filteredOn(verdict -> Outcome.startNanos(verdict) > calmNanos)
        .isNotEmpty()
        .noneMatch(Verdict::getKeepAll);
  }
}
