package io.ticks.night;

import static io.ticks.night.ObservedNight.START_NANOS;
import static io.ticks.night.ObservedNight.TRACKING;
import static io.ticks.night.ObservedNight.at;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Observations that start, stop and exchange telescopes while the boards run on. */
class ObservationsTest {
  private static final long NEVER = Long.MAX_VALUE;

  private static List<String> messages(Outcome outcome) {
    return outcome.incidents.stream().map(i -> i.getKind() + ": " + i.getMessage()).toList();
  }

  /** Telescope 3 moves from subarray 1 to subarray 2 in the middle of a slice. */
  private static ObservedNight withAMove(long delayStepNanos) {
    ObservedNight observed = new ObservedNight(1, 1000, delayStepNanos);
    observed.start(observed.settings(11, 1, at(-500), 1, 2, 3), at(1512.3));
    observed.start(observed.settings(21, 2, at(-500), 4, 5, 6), at(1512.3));
    observed.night.run(100);
    observed.start(observed.settings(12, 1, at(1512.3), 1, 2), NEVER);
    observed.start(observed.settings(22, 2, at(1512.3), 3, 4, 5, 6), NEVER);
    observed.night.run(2900).end();
    return observed;
  }

  @Test
  void aTelescopeMovesBetweenSubarraysAndIsProvenAnew() {
    ObservedNight observed = withAMove(70_000);

    Outcome live = observed.live();

    observed.isRight(live);
    assertThat(messages(live)).isEmpty();
    assertThat(live.between(3, START_NANOS, 0.5, 1.4)).noneMatch(Verdict::getKeepAll);
    assertThat(live.between(3, START_NANOS, 2, 2.7)).noneMatch(Verdict::getKeepAll);
    assertThat(live.between(3, START_NANOS, 1.49, 1.56))
        .extracting(v -> v.getKeepAllReason().toString().replaceAll(" of .*", ""))
        .containsExactly(
            "an observation starts or ends", "an observation starts or ends", "unproven timing");
    for (long obsId : List.of(11L, 12L, 21L, 22L)) {
      assertThat(
              live.summaries.stream()
                  .filter(s -> s.getObsId() == obsId)
                  .mapToLong(Summary::getCoincidences)
                  .sum())
          .isPositive()
          .isEqualTo(live.coincidences.stream().filter(c -> c.getObsId() == obsId).count());
    }
    observed.rerunAgrees(live, 1, 2);
  }

  @Test
  void showersThatAChangeSplitsAreKeptEvenIfTimingIsTrusted() {
    ObservedNight observed = new ObservedNight(2, 1000, 30_000_000);
    Policy trusting = Policy.DEFAULT.trustingTiming();
    observed.start(
        observed.settings(1, 1, at(-500), TRACKING, trusting, 1, 2, 3, 4, 5, 6), at(700));
    observed.start(observed.settings(2, 1, at(700), TRACKING, trusting, 1, 2, 3, 4, 5, 6), NEVER);
    observed.night.run(1400).end();

    observed.isRight(observed.live());
  }

  @Test
  void aMovedTelescopeWithAWrongDelayMakesItsNewSubarrayKeepAll() {
    ObservedNight observed = new ObservedNight(3, 1000, 0);
    observed.start(observed.settings(1, 1, at(-500), 1, 2, 3), at(1000));
    observed.stop(1, at(1000));
    List<Telescope> told =
        observed.settings(2, 2, 0, 3, 4, 5, 6).telescopes().stream()
            .map(t -> t.id() == 3 ? t.withDelayNanos(700) : t)
            .toList();
    observed.start(
        new ObservationSettings(2, 0, 2, at(1000), told, TRACKING, Policy.DEFAULT), NEVER);
    observed.night.run(4000).end();

    Outcome live = observed.live();

    observed.noShowerIsDropped(live);
    assertThat(live.between(3, START_NANOS, 0.4, 0.9)).noneMatch(Verdict::getKeepAll);
    assertThat(live.between(5, START_NANOS, 1, 4)).allMatch(Verdict::getKeepAll);
    assertThat(live.incidents("unproven"))
        .anySatisfy(
            incident -> {
              assertThat(incident.getTelescopeId()).isEqualTo(3);
              assertThat(incident.getMessage()).contains("Observation 2 has delays");
            });
  }

  @Test
  void otherSubarraysGoOnAsIfThereWereNoObservationAndATelescopeLeftOutKeepsAll() {
    TelescopeArray bench = Telescopes.of(6, id -> Telescopes.at(id, "", 0, 0, 0, id <= 3 ? 1 : 2));
    Night night =
        new Night(new Scenario(bench).seed(4).startTaiNanos(START_NANOS), Rule.DEFAULT)
            .run(2500)
            .end();
    Outcome without = night.live();
    long early = night.connector.records.get(0).publishedMillis() - 5000;
    ObservationSettings two =
        new ObservationSettings(
            7, 0, 1, at(800), bench.telescopes().subList(0, 2), Rule.DEFAULT, Policy.DEFAULT);
    night.connector.records.addAll(
        0,
        List.of(
            new InputRecord(0, early, ObservationRecords.start(two)),
            new InputRecord(0, early, ObservationRecords.stop(1, 7, at(1600)))));

    Outcome with = night.live();

    Predicate<Coincidence> unaffected =
        c -> c.getSubarray() == 2 || Outcome.nanos(c) < at(799) || Outcome.nanos(c) > at(1601);
    Invariants.same(
        "coincidences",
        with.sortedCoincidences().stream().filter(unaffected).toList(),
        without.sortedCoincidences().stream().filter(unaffected).toList());
    Invariants.same("verdicts", with.verdictsOf(5), without.verdictsOf(5));
    assertThat(
            with.coincidences.stream().filter(unaffected.negate()).filter(c -> c.getObsId() == 7))
        .isNotEmpty()
        .allMatch(c -> c.getTelescopeIds().equals(List.of(1, 2)));
    assertThat(with.between(3, START_NANOS, 0.8, 1.6))
        .allMatch(
            v ->
                v.getObsId() == 0
                    && "its subarray's observation leaves it out"
                        .contentEquals(v.getKeepAllReason()));
    assertThat(with.between(3, START_NANOS, 2, 2.3)).noneMatch(Verdict::getKeepAll);
    Invariants.verdictsTile(night, with, 3);
    Invariants.noShowerIsDropped(night, without);
  }

  @Test
  void eachRefusalIsAnIncidentWithItsCauseAndChangesNothing() {
    ObservedNight observed = new ObservedNight(5, 500, 100);
    observed.start(observed.settings(1, 1, at(-500), 1, 2, 3), NEVER);
    observed.publish(ObservationRecords.start(observed.settings(2, 2, at(300), 3, 4)));
    observed.publish(ObservationRecords.start(observed.settings(1, 2, at(300), 4, 5)));

    observed.stop(2, at(300));
    observed.night.run(700).end();

    Outcome live = observed.live();

    observed.isRight(live);
    assertThat(live.incidents("observation"))
        .extracting(i -> i.getMessage().toString().replaceAll("[,;].*", ""))
        .containsExactly(
            "Observation 2 is refused: telescope 3 would be in two at once",
            "Observation 1 is refused: its id has been used before",
            "The stop of subarray 2 is refused: it has no observation at TAI 1798164037.3");
  }

  @Test
  void oneThatComesTooLateIsReportedAndRevisesNothing() {
    ObservedNight observed = new ObservedNight(6, 1000, 100);
    ObservationSettings first = observed.settings(1, 1, at(-500), 1, 2, 3, 4);
    ObservationSettings late = observed.settings(2, 1, at(200), 2, 3, 4, 5);
    observed.publish(ObservationRecords.start(first));
    observed.night.run(500);
    observed.publish(ObservationRecords.start(late));
    observed.night.run(2000).end();

    Outcome live = observed.live();

    long changeNanos =
        live.verdictsOf(2).stream()
            .filter(v -> v.getObsId() == 2)
            .mapToLong(Outcome::startNanos)
            .min()
            .orElseThrow();
    assertThat(changeNanos).isBetween(at(1450), at(1550));
    assertThat(live.incidents("late"))
        .singleElement()
        .extracting(Incident::getMessage)
        .asString()
        .contains("start of observation 2", ObservationRecords.timeText(changeNanos));
    observed.expect(first, at(-500), changeNanos);
    observed.expect(late, changeNanos, NEVER);
    observed.isRight(live);
    observed.rerunAgrees(live, 6, 3);
  }

  @Test
  void anObservationEndsWithoutLossWhenItsIdsAreUsedUp() {
    ObservedNight observed = new ObservedNight(7, 1000, 100);
    long startNanos = at(1000) - EventIds.longestNanos(3);
    Rule fixed = new Rule(100_000, 2, Map.of(), Set.of(), null);
    ObservationSettings settings =
        observed.settings(1, 1, startNanos, fixed, Policy.DEFAULT, 1, 2, 3);
    observed.start(settings, at(1000));
    observed.night.run(1500).end();

    Outcome live = observed.live();

    observed.verdictsTile(live);
    observed.idsAgree(live);
    observed.noShowerIsDropped(live);
    assertThat(live.coincidences.stream().mapToLong(Coincidence::getEventId).max().orElseThrow())
        .isBetween((1L << 53) - 20 * Night.SECONDS, (1L << 53) - 1);
    assertThat(live.incidents("observation"))
        .singleElement()
        .extracting(Incident::getMessage)
        .asString()
        .contains("event ids are used up");
  }

  @Test
  void anObservationFollowsPublishedPointingsOnlyIfItHasNoTarget() {
    ObservedNight observed = new ObservedNight(8, 500, 100);
    Direction sky = ObservedNight.CRAB.directionAt(at(500));
    observed.start(observed.settings(1, 1, at(-500), 1, 2, 3), NEVER);
    observed.start(observed.settings(2, 2, at(-500), Rule.DEFAULT, Policy.DEFAULT, 4, 5, 6), NEVER);
    long millis = observed.night.connector.nowMillis();
    observed.night.connector.records.add(
        2,
        new InputRecord(
            0,
            millis - 4000,
            new Pointing(
                2,
                0L,
                0,
                (int) (sky.altitudeDegrees() * 1e6),
                (int) (sky.azimuthDegrees() * 1e6))));
    observed.night.connector.records.add(
        3, new InputRecord(0, millis - 600, new Pointing(1, 0L, 0, 20_000_000, 0)));
    observed.night.run(990).end();

    Outcome live = observed.live();

    observed.isRight(live);
    assertThat(messages(live))
        .singleElement()
        .asString()
        .startsWith("pointing: Subarray 1 does not use published pointings during observation 1");
  }

  @Test
  void aSubarrayWhoseConnectorIsNotThereHoldsUpAMoveOnlyForAWhile() {
    ObservedNight observed = new ObservedNight(9, 200, 100);
    observed.start(observed.settings(1, 1, at(-500), 1, 2, 3), at(2000));
    observed.night.run(200);
    observed.publish(ObservationRecords.start(observed.settings(2, 1, at(2000), 1, 2, 3, 4)));
    observed.expect(observed.settings(2, 1, at(2000), 1, 2, 3, 4), at(2000), NEVER);
    observed.night.run(11_000).end();
    observed.night.connector.records.removeIf(record -> record.telescopeId() > 3);
    observed.night.sent.removeIf(trigger -> trigger.telescopeId() > 3);

    observed.allAreFound(observed.live());
  }

  @Test
  void anyDelaysSuitAnyNumberOfThreads() {
    ObservedNight observed = withAMove(2_000_000);
    Outcome live = observed.live();
    observed.isRight(live);
    observed.rerunAgrees(live, 1, 3);
  }

  @Test
  void theSampleKeepsOneLoneTriggerInNInEveryRun() {
    ObservedNight observed = new ObservedNight(10, 4000, 100);
    Policy sampling = new Policy(400, 10_000, OptionalInt.empty(), false, true, 8);
    observed.start(observed.settings(1, 1, at(-500), TRACKING, sampling, 1, 2, 3, 4, 5, 6), NEVER);
    observed.night.run(1500).end();

    Outcome live = observed.live();

    List<Verdict> decided = live.verdicts.stream().filter(v -> !v.getKeepAll()).toList();
    long dropped = decided.stream().mapToLong(v -> v.getReadoutCount() - v.getKeep().size()).sum();
    long sampled =
        decided.stream()
            .flatMap(v -> v.getKeep().stream())
            .filter(kept -> "sample".contentEquals(kept.getReason()))
            .count();
    assertThat(dropped).isGreaterThan(4000);
    assertThat((double) sampled)
        .isCloseTo((sampled + dropped) / 8.0, within(4 * Math.sqrt((double) sampled)));
    observed.isRight(live);
    observed.rerunAgrees(live, 10, 2);
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("ticks.seeds", 300) / 25);
  }

  /**
   * Schedules that deal the telescopes out afresh at any time, among subarrays that the array file
   * may lack.
   */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void anyScheduleGivesTheTruthInEveryRun(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ObservedNight observed =
        new ObservedNight(
            seed,
            List.of(8, 100, 400).get(random.nextInt(3)),
            List.of(0, 333, 250_001).get(random.nextInt(3)));
    long fromNanos = at(1200 + random.nextDouble(100));
    long obsId = 0;
    observed.night.run(random.nextInt(2) * 100);
    while (fromNanos < at(3000)) {
      long untilNanos =
          fromNanos
              + (random.nextInt(4) == 0
                  ? random.nextLong(1, 30_000_000)
                  : random.nextLong(900_000_000));
      Map<Integer, List<Integer>> dealt =
          IntStream.rangeClosed(1, 6).boxed().collect(groupingBy(id -> random.nextInt(4)));
      for (int subarray = 1; subarray <= 3; subarray++) {
        if (dealt.containsKey(subarray)) {
          Rule rule =
              new Rule(
                  List.of(30, 100, 2000).get(random.nextInt(3)),
                  2,
                  Map.of(),
                  Set.of(),
                  ObservedNight.CRAB);
          Policy policy = random.nextBoolean() ? Policy.DEFAULT : Policy.DEFAULT.trustingTiming();
          observed.start(
              observed.settings(
                  ++obsId,
                  subarray,
                  fromNanos,
                  rule,
                  policy,
                  dealt.get(subarray).toArray(Integer[]::new)),
              untilNanos);
          observed.stop(subarray, untilNanos);
        }
      }
      fromNanos = untilNanos + (random.nextBoolean() ? 0 : random.nextLong(100_000_000));
    }
    observed.night.run(3300).end();

    Outcome live = observed.live();

    assertThat(live.incidents)
        .extracting(i -> i.getKind().toString())
        .doesNotContain("observation", "late");
    observed.isRight(live);
    observed.rerunAgrees(live, seed, 1 + random.nextInt(3));
  }
}
