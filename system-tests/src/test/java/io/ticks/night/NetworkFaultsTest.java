package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.NetworkFaults.Selector;
import io.ticks.simulator.model.Scenario;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFaultsTest {
  private static Night night(boolean heartbeatsCount, double rateHz) {
    return new Night(
        new Scenario(Telescopes.bench(3))
            .seed(7)
            .rateHz(rateHz)
            .heartbeatsAdvanceBunchCounter(heartbeatsCount),
        Rule.DEFAULT);
  }

  /** Hits datagrams at random during the storm, and adds up the triggers that they hold. */
  static Selector inStorm(Night night, long seed, double probability, AtomicLong triggersHit) {
    SplittableRandom random = new SplittableRandom(seed);
    return (board, taiNanos, datagram, length) -> {
      boolean hit = night.stormy && random.nextDouble() < probability;
      triggersHit.addAndGet(hit ? (length - 20) / 12 : 0);
      return hit;
    };
  }

  private static long total(Night night, String kind) {
    return night.incidents(kind).stream().mapToLong(Incident::getTriggers).sum();
  }

  @Test
  void aCleanNightHasNoIncident() {
    Night night = night(true, 5000).run(1500).end();
    Outcome outcome = night.live();

    assertThat(night.connector.incidents).isEmpty();
    assertThat(outcome.incidents).isEmpty();
    assertThat(night.connector.triggers).hasSameSizeAs(night.sent);
    Invariants.timeIsExact(night);
    Invariants.allAreFound(night, outcome);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void droppedDatagramsAreReportedExactly(boolean heartbeatsCount) {
    for (double rateHz : List.of(60.0, 8000.0)) {
      AtomicLong dropped = new AtomicLong();
      Night night = night(heartbeatsCount, rateHz);
      night
          .through(next -> NetworkFaults.drop(inStorm(night, 1, 0.1, dropped), next))
          .storm(1500)
          .end();

      assertThat(total(night, "lost")).isPositive().isEqualTo(dropped.get());
      assertThat(night.connector.incidents)
          .allMatch(i -> "lost".contentEquals(i.getKind()) && !i.getUpperBound());
      Invariants.everyTriggerIsAccountedFor(night);
      Invariants.nothingTrueIsDropped(night, night.live());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theNextHeartbeatRevealsADroppedLastBunch(boolean heartbeatsCount) {
    Night night = night(heartbeatsCount, 1000);
    night
        .through(
            next ->
                NetworkFaults.drop(
                    (board, time, data, length) -> night.stormy && length > 20, next))
        .run(305);
    night.stormy = true;
    night.end();

    assertThat(total(night, "lost"))
        .isPositive()
        .isEqualTo(night.sent.size() - night.connector.triggers.size());
    assertThat(night.incidents("unstamped")).isEmpty();
  }

  @Test
  void duplicatesArePublishedOnceAndCounted() {
    AtomicLong repeated = new AtomicLong();
    Night night = night(true, 5000);
    night
        .through(
            next ->
                NetworkFaults.duplicate(inStorm(night, 2, 0.2, repeated), 3, 300 * MILLIS, next))
        .storm(1000)
        .end();

    assertThat(total(night, "duplicate")).isPositive().isEqualTo(repeated.get());
    assertThat(night.connector.incidents).allMatch(i -> "duplicate".contentEquals(i.getKind()));
    Invariants.timeIsExact(night);
    Invariants.allAreFound(night, night.live());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void reorderingWithin20MillisecondsChangesNothing(boolean heartbeatsCount) {
    for (double rateHz : List.of(60.0, 20_000.0)) {
      Night night = night(heartbeatsCount, rateHz);
      // From the very first datagram on.
      night
          .through(
              next -> NetworkFaults.delay(NetworkFaults.randomly(4, 0.5), 5, 0, 20 * MILLIS, next))
          .run(600)
          .end();
      Night inOrder = night(heartbeatsCount, rateHz).run(600).end();

      assertThat(night.connector.incidents).isEmpty();
      for (int id = 1; id <= 3; id++) {
        Invariants.same("triggers", triggersOf(night, id), triggersOf(inOrder, id));
      }
      Invariants.allAreFound(night, night.live());
    }
  }

  private static List<Trigger> triggersOf(Night night, int id) {
    return night.connector.triggers.stream().filter(t -> t.getTelescopeId() == id).toList();
  }

  @Test
  void aLaterDatagramIsPublishedAndReportedAsRecovered() {
    AtomicLong late = new AtomicLong();
    Night night = night(true, 5000);
    night
        .through(
            next ->
                NetworkFaults.delay(
                    inStorm(night, 6, 0.05, late), 7, 100 * MILLIS, 500 * MILLIS, next))
        .storm(1000)
        .end();

    assertThat(total(night, "recovered"))
        .isPositive()
        .isEqualTo(late.get())
        .isEqualTo(total(night, "lost"));
    assertThat(night.connector.triggers).hasSameSizeAs(night.sent);
    Invariants.timeIsExact(night);
    Invariants.noneIsInvented(night, night.live());
    Invariants.nothingTrueIsDropped(night, night.live());
  }

  @Test
  void aBoardWhoseDatagramsAllComeLateIsReportedAndKeepsAll() {
    Night night = night(true, 2000);
    night
        .through(
            next ->
                NetworkFaults.delay(
                    (board, time, data, length) -> board == 0, 8, 700 * MILLIS, 700 * MILLIS, next))
        .run(1500)
        .end();
    Outcome outcome = night.live();

    assertThat(outcome.incidents("late")).isNotEmpty().allMatch(i -> i.getTelescopeId() == 1);
    Invariants.soundOnesAreFound(night, outcome, t -> t.telescopeId() != 1, 1000);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void aStallOfTheWholeNetworkIsReportedAndDropsNothing() {
    Night night = night(true, 5000);
    long stallNanos = night.simulation.startNanos() + 512 * MILLIS;
    night
        .through(
            next ->
                NetworkFaults.delay(
                    (board, time, data, length) -> time >= stallNanos,
                    8,
                    700 * MILLIS,
                    700 * MILLIS,
                    next))
        .run(1000)
        .end();
    Outcome outcome = night.live();

    assertThat(outcome.coincidences).as("the stall split some").hasSizeLessThan(night.truth.size());
    assertThat(outcome.incidents("late")).isNotEmpty().allMatch(i -> i.getTriggers() > 0);
    Invariants.nothingTrueIsDropped(night, outcome);
    Invariants.aLaterRunAgrees(night, outcome, 1, 3);
  }

  @Test
  void rubbishFromABoardsAddressCostsItNothing() {
    Night night = night(true, 5000).run(200);
    SplittableRandom random = new SplittableRandom(9);
    for (int i = 0; i < 500; i++) {
      byte[] rubbish =
          new byte[random.nextBoolean() ? 20 + 12 * random.nextInt(4) : random.nextInt(400)];
      random.nextBytes(rubbish);
      night.connector.send(0, night.simulation.nowNanos(), rubbish, rubbish.length);
      night.run(1);
    }
    night.run(100).end();

    assertThat(night.connector.refusals).hasSizeGreaterThan(400);
    assertThat(night.connector.incidents).isEmpty();
    Invariants.timeIsExact(night);
    Invariants.allAreFound(night, night.live());
  }

  @Test
  void recordsSentTwiceMakeNoSecondCoincidence() {
    Night night = night(true, 2000).run(600).end();
    List<InputRecord> records = new ArrayList<>(night.connector.records);
    int half = records.size() / 2;
    List<InputRecord> again = List.copyOf(records.subList(half - 900, half - 100));
    records.addAll(half, again);
    Outcome outcome = new AppModel(night.array, night.rule).play(records);

    Invariants.allAreFound(night, outcome);
    assertThat(outcome.incidents("duplicate").stream().mapToLong(Incident::getTriggers).sum())
        .isPositive()
        .isEqualTo(triggersOf(again));
  }

  private static long triggersOf(List<InputRecord> records) {
    return records.stream()
        .mapToLong(r -> r.value() instanceof Progress p ? p.getTriggers() : 0)
        .sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"input_lost", "rejected"})
  void segmentsThatAreMissingOrUnreadableAreReportedAndStopNothing(String kind) {
    Night night = night(true, 2000).run(600).end();
    long millis = ConnectorModel.hostMillis(night.simulation.startNanos()) / 20 * 20 + 300;
    List<InputRecord> records = new ArrayList<>(night.connector.records);
    Set<TriggerId> removed = new HashSet<>();
    records.removeIf(
        r ->
            r.publishedMillis() == millis
                && (r.value() instanceof Trigger t
                    ? removed.add(TriggerId.of(t)) && t.getSequence() % 8 == 0
                    : kind.equals("input_lost")));
    Outcome outcome = new AppModel(night.array, night.rule).play(records);

    assertThat(outcome.incidents(kind).stream().mapToLong(Incident::getTriggers).sum())
        .isPositive()
        .isEqualTo(removed.size());
    Invariants.soundOnesAreFound(night, outcome, t -> !removed.contains(TriggerId.of(t)), 1000);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @Test
  void anIdleConnectorPublishesLittle() {
    Night night = night(true, 2000).run(100).end().run(500);
    int before = night.connector.records.size();
    night.run(1000);

    assertThat(night.connector.records.subList(before, night.connector.records.size()))
        .hasSize(3 * 10)
        .allMatch(r -> r.value() instanceof Progress);
  }
}
