package io.ticks.night;

import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictsTest {
  @ParameterizedTest
  @CsvSource({"5, 1, true", "3000, 1, true", "3000, 3, false", "30, 12, true"})
  void withNoFaultsCamerasKeepJustWhatIsListed(double rateHz, int slicePartitions, boolean muons) {
    Scenario scenario =
        new Scenario(Telescopes.bench(4))
            .seed(1)
            .rateHz(rateHz)
            .pedestalShare(0.08)
            .muonShare(0.06)
            .spiTimeoutShare(0.03)
            .busyShare(0.1);
    Night night = new Night(scenario, Rule.DEFAULT).run(rateHz < 100 ? 20_000 : 1200).end();
    Policy policy =
        new Policy(400, 10_000, muons ? OptionalInt.of(14) : OptionalInt.empty(), true, true);
    Outcome outcome =
        new AppModel(night.array, night.rule, policy, slicePartitions)
            .play(night.connector.records);

    Set<SentTrigger> members =
        new HashSet<>(night.truth.stream().flatMap(c -> c.triggers().stream()).toList());
    Set<SentTrigger> paired = Invariants.paired(night);
    Map<List<Long>, String> expected = new HashMap<>();
    for (SentTrigger t : night.sent) {
      String reason =
          TriggerClass.of(t.spi()) == TriggerClass.PEDESTAL
              ? "pedestal"
              : members.contains(t)
                  ? "coincidence"
                  : paired.contains(t)
                      ? "partner"
                      : t.spi() == TriggerClass.SPI_TIMEOUT
                          ? "unknown"
                          : muons && (t.spi() & 1 << 14) != 0 ? "muon" : "";
      if (!t.busy() && !reason.isEmpty()) {
        expected.put(List.of((long) t.telescopeId(), t.readoutCounter()), reason);
      }
    }
    Map<List<Long>, String> kept = new HashMap<>();
    outcome.verdicts.forEach(
        v ->
            v.getKeep()
                .forEach(
                    k ->
                        kept.merge(
                            List.of((long) v.getTelescopeId(), k.getReadoutCounter()),
                            k.getReason().toString(),
                            String::concat)));

    assertThat(outcome.verdicts).noneMatch(Verdict::getKeepAll);
    assertThat(kept).isEqualTo(expected);
    assertThat(kept.values()).contains("pedestal", "coincidence", "unknown");
    assertThat(kept.containsValue("muon")).isEqualTo(muons);
    assertThat(Invariants.dropped(night, outcome))
        .hasSize((int) night.sent.stream().filter(t -> !t.busy()).count() - kept.size());
    for (int id = 1; id <= 4; id++) {
      Invariants.verdictsTile(night, outcome, id);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 3000})
  void lossMakesCamerasKeepAllButOnlyNearIt(int rateHz) {
    Night night = new Night(new Scenario(Telescopes.bench(3)).seed(2).rateHz(rateHz), Rule.DEFAULT);
    night.through(
        next ->
            NetworkFaults.drop(NetworkFaultsTest.inStorm(night, 2, 0.5, new AtomicLong()), next));
    night.run(1000).storm(400).run(3000).end();
    Outcome outcome = night.liveTrustingTiming();
    long stormNanos = night.simulation.startNanos() + 1300 * Night.MILLIS;

    assertThat(outcome.verdicts)
        .filteredOn(Verdict::getKeepAll)
        .isNotEmpty()
        .allMatch(v -> Math.abs(Outcome.endNanos(v) - stormNanos) < SECONDS);
    Invariants.nothingTrueIsDropped(night, outcome);
    Outcome proven = night.live();
    Invariants.noShowerIsDropped(night, proven);
    assertThat(proven.between(1, stormNanos, 1, 2)).noneMatch(Verdict::getKeepAll);
    for (int id = 1; id <= 3; id++) {
      Invariants.verdictsTile(night, outcome, id);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "clock_jump", "time_invalid"})
  void aBoardThatStaysFaultyLeavesItsSubarrayUntilItIsMended(String kind) {
    Night night =
        new Night(new Scenario(Telescopes.bench(4)).seed(3).rateHz(300), Rule.DEFAULT).run(1000);
    long faultNanos = night.simulation.nowNanos();
    fault(night, kind, true);
    for (int step = 0; step < 1200; step++) {
      // A clock with a steady offset would still be matched with the others; this one wanders.
      if (kind.equals("clock_jump")) {
        night.board(1).shiftClock(step < 1199 ? 7000 : -1199 * 7000);
      }
      night.run(10);
    }
    fault(night, kind, false);
    Outcome outcome = night.run(3300).end().live();

    assertThat(outcome.incidents)
        .filteredOn(i -> i.getMessage().toString().contains("left subarray 1"))
        .extracting(i -> i.getKind() + " " + i.getTelescopeId())
        .containsExactly(kind + " 1");
    assertThat(outcome.between(2, faultNanos, 0.1, 9.5)).allMatch(Verdict::getKeepAll);
    assertThat(outcome.between(2, faultNanos, 10.3, 11.4)).noneMatch(Verdict::getKeepAll);
    assertThat(outcome.between(1, faultNanos, 13.8, 15)).noneMatch(Verdict::getKeepAll);
    Set<TriggerId> dropped = Invariants.dropped(night, outcome);
    assertThat(night.sent)
        .filteredOn(
            t ->
                t.telescopeId() == 1
                    && t.trueNanos() > faultNanos
                    && t.trueNanos() < faultNanos + 12 * SECONDS)
        .isNotEmpty()
        .noneMatch(t -> dropped.contains(TriggerId.of(t)));
  }

  @ParameterizedTest
  @CsvSource({"0, 400, false", "1, 400, true", "0, 500, true"})
  void aRestartWithAnotherDelayOrWindowKeepsAllThatWasUndecided(
      long delayNanos, long windowNanos, boolean keepsAll) {
    Night night = Night.onBench(3, 5).run(1500);
    long restartNanos = night.simulation.nowNanos();
    AppModel app = new AppModel(night.array, night.rule);
    app.play(night.connector.records);
    int decided = app.outcome.verdicts.size();
    night.connector.records.clear();

    app.restartWith(
        Telescopes.of(3, id -> Telescopes.at(id, "MST", 0, 0, id == 2 ? delayNanos : 0, 1)),
        new Rule(windowNanos, 2, Map.of(), Set.of(), null));
    Outcome outcome = app.play(night.run(2200).end().connector.records);

    assertThat(outcome.verdicts.get(decided).getKeepAll()).isEqualTo(keepsAll);
    assertThat(outcome.between(1, restartNanos, 0.2, 2)).noneMatch(Verdict::getKeepAll);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  private static void fault(Night night, String kind, boolean on) {
    switch (kind) {
      case "silent" -> night.board(1).silent(on);
      case "clock_jump" -> night.board(1).shiftClock((on ? 3600 : -3600) * SECONDS);
      default -> night.board(1).timeValid(!on);
    }
  }

  @Test
  void aTriggerWhosePartnerAChanceTriggerTookIsKept() {
    Night night =
        new Night(
                new Scenario(Telescopes.bench(4)).seed(6).rateHz(30_000).jitterNanos(30),
                Rule.DEFAULT)
            .run(600)
            .end();
    Outcome outcome = night.live();

    Invariants.allAreFound(night, outcome);
    Invariants.noShowerIsDropped(night, outcome);
    assertThat(outcome.verdicts)
        .filteredOn(v -> !v.getKeepAll())
        .flatExtracting(Verdict::getKeep)
        .filteredOn(kept -> "partner".contentEquals(kept.getReason()))
        .hasSizeGreaterThan(5);
  }

  @Test
  void aBoardWithScrambledStampsCostsFewRecordsAndHurtsNoOther() {
    Night night =
        new Night(new Scenario(Telescopes.bench(3)).seed(4).rateHz(20_000), Rule.DEFAULT).run(200);
    for (int i = 0; i < 4000; i++) {
      night.board(1).shiftClock((i % 2 == 0 ? -1 : 1) * (7 + i / 2) * SECONDS);
      night.simulation.advanceBy(100_000);
    }
    Outcome outcome = night.run(200).end().live();

    assertThat(
            night.connector.records.stream().filter(r -> r.telescopeId() == 1).count()
                - night.published(1))
        .isLessThan(500);
    assertThat(night.reported("late", 1)).isPositive();
    Invariants.everyTriggerIsAccountedFor(night);
    Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 1, 600);
    Invariants.nothingTrueIsDropped(night, outcome);
  }
}
