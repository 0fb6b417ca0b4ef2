package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static io.ticks.night.ObservedNight.START_NANOS;
import static io.ticks.night.ObservedNight.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Direction;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Observation;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nights in which the app's own settings, or one wrong clock, meet observations and later runs. */
class DefaultsTest {
  private static final Policy LEAVING_SOON =
      new Policy(400, 1500, OptionalInt.empty(), false, true);

  private static Night bench(int boards, long seed, double rateHz) {
    return new Night(
        new Scenario(Telescopes.bench(boards)).seed(seed).rateHz(rateHz).startTaiNanos(START_NANOS),
        Rule.DEFAULT);
  }

  private static void observe(
      Night night, long obsId, long startNanos, Policy policy, int telescopes) {
    publish(
        night,
        ObservationRecords.start(
            new ObservationSettings(
                obsId,
                0,
                1,
                startNanos,
                night.array.telescopes().subList(0, telescopes),
                night.rule,
                policy)));
  }

  /** Publishes a record now, or if the night has not begun, well before it. */
  private static void publish(Night night, Observation record) {
    List<InputRecord> records = night.connector.records;
    boolean before = night.sent.isEmpty();
    int place =
        before ? (int) records.stream().filter(r -> r.telescopeId() == 0).count() : records.size();
    records.add(
        place, new InputRecord(0, night.connector.nowMillis() - (before ? 5000 : 0), record));
  }

  @ParameterizedTest
  @ValueSource(longs = {-37, -3600, 100})
  void aClockThatStepsOutOfItsObservationCostsNoShowerAndIsNamed(long stepSeconds) {
    Night night = bench(3, 1, 600);
    observe(night, 1, at(-500), LEAVING_SOON, 3);
    observe(night, 2, at(60_000), LEAVING_SOON, 3);
    night.run(1000).board(2).shiftClock(stepSeconds * SECONDS);
    Outcome live = night.run(4500).end().live();

    Invariants.noShowerIsDropped(night, live, TimingFaults.showerNanos(night));
    Invariants.noneIsInvented(night, live);
    assertThat(live.summaries.stream().flatMap(summary -> summary.getTelescopes().stream()))
        .anyMatch(
            t ->
                t.getTelescopeId() == 2
                    && Math.abs(
                            t.getFoundOffsetSeconds() * SECONDS
                                + t.getFoundOffsetNs()
                                - stepSeconds * SECONDS)
                        < 50);
    Invariants.aLaterRunAgrees(night, live, stepSeconds, 2);
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("ticks.seeds", 300) / 30);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void noStepOfAnySizeCostsAShowerInsideOrAcrossObservations(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Night night = bench(random.nextInt(3, 6), seed, 400);
    int boards = night.array.telescopes().size();
    observe(night, 1, at(random.nextDouble(-2000, 1000)), LEAVING_SOON, boards);
    observe(night, 2, at(random.nextDouble(2000, 8000)), LEAVING_SOON, boards);
    publish(night, ObservationRecords.stop(1, 2, at(random.nextDouble(8000, 60_000))));
    long stepNanos =
        (long) Math.pow(10, random.nextDouble(3.5, 13)) * (random.nextBoolean() ? 1 : -1);
    night.run(random.nextInt(500, 2500)).board(random.nextInt(1, boards + 1)).shiftClock(stepNanos);
    Outcome live =
        new AppModel(night.array, night.rule, LEAVING_SOON, 1)
            .play(night.run(4000).end().connector.records);

    Invariants.noShowerIsDropped(night, live, TimingFaults.showerNanos(night));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBoardThatJumpedAheadDelaysNoStartOrStop(boolean leftOutBefore) {
    Night night = bench(4, 2, 300);
    observe(night, 1, at(-500), Policy.DEFAULT, leftOutBefore ? 3 : 4);
    night.run(500).board(4).shiftClock(1200 * SECONDS);
    night.run(1500).board(4).silent(true);
    night.run(1500);
    observe(night, 2, at(5500), Policy.DEFAULT, 3);
    publish(night, ObservationRecords.stop(1, 2, at(6000)));
    Outcome live = night.run(3000).end().live();

    assertThat(live.verdictsOf(1).stream().filter(verdict -> verdict.getObsId() == 2).toList())
        .satisfies(
            own -> {
              assertThat(own).isNotEmpty();
              assertThat(Outcome.startNanos(own.get(0))).isEqualTo(at(5500));
              assertThat(Outcome.endNanos(own.get(own.size() - 1))).isEqualTo(at(6000));
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anObservationNeedsNoRowForItsTelescopes(int deletedId) {
    Night night = bench(4, 3, 500);
    observe(night, 1, at(-500), Policy.DEFAULT, 4);
    observe(night, 2, at(700), Policy.DEFAULT, 4);
    Outcome live = night.run(1500).end().live();
    TelescopeArray fewer =
        new TelescopeArray(
            night.array.telescopes().stream().filter(t -> t.id() != deletedId).toList());

    for (Outcome later :
        List.of(
            new AppModel(fewer, night.rule).playLater(night.connector.records, 3),
            new AppModel(fewer, night.rule).play(night.connector.records))) {
      Invariants.same("coincidences", later.coincidences, live.coincidences);
      Invariants.same("verdicts", later.verdicts, live.verdicts);
    }
    assertThat(live.coincidences).extracting(Coincidence::getObsId).containsOnly(1L, 2L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anObservationKeepsWhatTheAppWasToldToUnlessItSaysNone(boolean saysNone) {
    Night night = bench(3, 4, 1000);
    // The simulated cameras set bit 7 in every trigger.
    Policy keeping = Policy.DEFAULT.keeping(OptionalInt.of(7), 0);
    observe(
        night,
        1,
        at(-500),
        saysNone
            ? Policy.DEFAULT.keeping(OptionalInt.of(Policy.NO_MUON_BIT), Policy.NO_SAMPLE)
            : Policy.DEFAULT,
        3);
    Outcome live =
        new AppModel(night.array, night.rule, keeping, 1)
            .play(night.run(1000).end().connector.records);

    assertThat(live.verdicts).isNotEmpty().allMatch(verdict -> verdict.getObsId() == 1);
    assertThat(Invariants.dropped(night, live).isEmpty()).isEqualTo(!saysNone);
  }

  private static Night farOut(Direction pointing, double rateHz) {
    TelescopeArray array =
        Telescopes.of(3, id -> Telescopes.at(id, "MST", 450.0 * (id - 1), 0, 300L * id, 1));
    return new Night(new Scenario(array).seed(5).rateHz(rateHz).pointing(pointing), Rule.DEFAULT);
  }

  @Test
  void aLaterRunNeedsNoneOfTheFlagsThatTheAppWasStartedWith() {
    Direction pointing = new Direction(45, 0);
    Night night = farOut(pointing, 500);
    AppModel app =
        new AppModel(night.array, night.rule, Policy.DEFAULT.keeping(OptionalInt.empty(), 3), 1);
    List<InputRecord> records = night.connector.records;
    app.startWith(new Direction(90, 0), night.connector.nowMillis());
    int first = night.run(600).connector.records.size();
    app.play(records);
    app.startWith(pointing, night.connector.nowMillis());
    Outcome live = app.play(night.run(1000).end().connector.records.subList(first, records.size()));

    AppModel later = new AppModel(night.array, night.rule);
    later.starts.addAll(app.starts);
    later.restart();
    later.playLater(records, 5);

    assertThat(live.coincidences).hasSizeGreaterThan(300);
    Invariants.same("coincidences", later.outcome.coincidences, live.coincidences);
    Invariants.same("verdicts", later.outcome.verdicts, live.verdicts);
  }

  @Test
  void aSecondAppKeepsTheLiveAppsFlagsOnceItHasCaughtUp() {
    Direction pointing = new Direction(45, 0);
    Night night = farOut(pointing, 500);
    AppModel app = new AppModel(night.array, night.rule);
    app.startWith(pointing, night.connector.nowMillis());
    List<InputRecord> records = night.run(1000).end().connector.records;
    Outcome live = app.play(records);

    AppModel second = new AppModel(night.array, night.rule);
    second.startBeside(app.starts, night.connector.nowMillis(), 20);

    assertThat(live.coincidences).hasSizeGreaterThan(300);
    Invariants.same("coincidences", second.play(records).coincidences, live.coincidences);
  }

  @Test
  void whatServeDecidedAsItStoppedKeepsItsPointingInALaterRun() {
    Direction pointing = new Direction(45, 0);
    Night night = farOut(pointing, 2000);
    AppModel app = new AppModel(night.array, night.rule);
    List<InputRecord> records = night.connector.records;
    app.startWith(pointing, night.connector.nowMillis());
    int first = night.run(510).connector.records.size();
    night.connector.stop();
    app.play(records);
    app.finish();
    night.run(500).connector.start(night.simulation.nowNanos(), true);
    app.startWith(new Direction(90, 0), night.connector.nowMillis());
    Outcome live = app.play(night.run(200).end().connector.records.subList(first, records.size()));

    AppModel later = new AppModel(night.array, night.rule);
    later.starts.addAll(app.starts);
    later.restart();

    assertThat(live.coincidences).hasSizeGreaterThan(300);
    Invariants.same("coincidences", later.playLater(records, 5).coincidences, live.coincidences);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachCamerasIdsRiseInItsOwnOrder(boolean observed) {
    Direction pointing = new Direction(45, 0);
    Night night = farOut(pointing, 20_000);
    Rule rule = new Rule(100, 2, Map.of(), Set.of(), pointing);
    Policy all = Policy.DEFAULT.keeping(OptionalInt.empty(), 1);
    if (observed) {
      publish(
          night,
          ObservationRecords.start(
              new ObservationSettings(
                  1,
                  0,
                  1,
                  night.simulation.startNanos() - 500 * MILLIS,
                  night.array.telescopes(),
                  rule,
                  all)));
    }
    Outcome live =
        new AppModel(night.array, rule, all, 1).play(night.run(400).end().connector.records);

    for (int id = 1; id <= 3; id++) {
      long[] ids =
          live.verdictsOf(id).stream()
              .flatMap(verdict -> verdict.getKeep().stream())
              .mapToLong(KeptTrigger::getEventId)
              .toArray();
      assertThat(ids.length).isGreaterThan(7000);
      assertThat(IntStream.range(1, ids.length).filter(i -> ids[i] < ids[i - 1]).count())
          .as("steps back of telescope %d", id)
          .isZero();
    }
  }

  @Test
  void threadsThatShareLargeSlicesFindTheSame() {
    Night night = farOut(new Direction(45, 0), 200_000);
    Rule rule = new Rule(100, 2, Map.of(), Set.of(), new Direction(45, 0));
    List<InputRecord> records = night.run(80).end().connector.records;
    Outcome one = new AppModel(night.array, rule).play(records);
    Outcome three = new AppModel(night.array, rule, Policy.DEFAULT, 3).play(records);

    assertThat(night.sent.size())
        .as("triggers, of which a slice needs 12,288 for three threads")
        .isGreaterThan(40_000);
    Invariants.same("coincidences", three.coincidences, one.coincidences);
    Invariants.same("verdicts", three.verdicts, one.verdicts);
  }
}
