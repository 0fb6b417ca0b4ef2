package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.NetworkFaults.Selector;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.Scenario;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three busy boards, and a fourth that sends little but heartbeats. */
class QuietBoardTest {
  private static final int QUIET = 4;
  private static final long AT_3_HZ = 333 * MILLIS;
  private static final long FOR_GOOD = 3600 * SECONDS;

  private static Night night(long seed, boolean numberedHeartbeats) {
    Scenario scenario =
        new Scenario(Telescopes.bench(QUIET))
            .seed(seed)
            .rateHz(2000)
            .heartbeatsAdvanceBunchCounter(numberedHeartbeats);
    // The boards' heartbeats fall anywhere between the connector's ticks.
    scenario.startTaiNanos += new SplittableRandom(seed).nextLong(20 * MILLIS);
    return new Night(scenario, Rule.DEFAULT);
  }

  private static Selector ofQuietBoard(Selector selector) {
    return (board, time, data, length) ->
        board == QUIET - 1 && selector.hits(board, time, data, length);
  }

  /** Holds back all that the quiet board sends from so long into the night. */
  private static void delay(Night night, long fromMillis, long millis) {
    long fromNanos = night.simulation.startNanos() + fromMillis * MILLIS;
    Selector hit = ofQuietBoard((board, time, data, length) -> time >= fromNanos);
    night.through(next -> NetworkFaults.delay(hit, 1, millis * MILLIS, millis * MILLIS, next));
  }

  /** What the app makes of the night by stamps alone, as with a connector of release 0.1.0. */
  private static Outcome uncounted(Night night) {
    List<InputRecord> records =
        night.connector.records.stream()
            .map(
                record ->
                    record.value() instanceof Progress progress
                        ? new InputRecord(
                            record.telescopeId(),
                            record.publishedMillis(),
                            Progress.newBuilder(progress).setPassedTaiMs(0).build())
                        : record)
            .toList();
    return new AppModel(night.array, night.rule).play(records);
  }

  private record Waits(long median, long most) {
    /** From trigger to coincidence, in milliseconds, but for the night's start and end. */
    static Waits of(Night night, Outcome outcome) {
      return from(200, night, outcome);
    }

    static Waits from(long millis, Night night, Outcome outcome) {
      long startNanos = night.simulation.startNanos();
      long[] waits =
          outcome.foundMillis.entrySet().stream()
              .filter(found -> found.getKey().stampNanos() > startNanos + millis * MILLIS)
              .filter(found -> found.getKey().stampNanos() < startNanos + 3000 * MILLIS)
              .mapToLong(
                  found ->
                      found.getValue() - ConnectorModel.hostMillis(found.getKey().stampNanos()))
              .sorted()
              .toArray();
      return new Waits(waits[waits.length / 2], waits[waits.length - 1]);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {AT_3_HZ, FOR_GOOD})
  void coincidencesWaitLittleLongerThanInABusyArray(long deadNanos) {
    for (long seed = 1; seed <= 4; seed++) {
      Night busy = night(seed, seed % 2 == 0).run(3200).end();
      Night night = night(seed, seed % 2 == 0).run(100);
      night.board(QUIET).deadTime(deadNanos);
      Outcome outcome = night.run(3100).end().live();

      Waits usual = Waits.of(busy, busy.live());
      Waits waits = Waits.of(night, outcome);
      Waits byStamps = Waits.of(night, uncounted(night));
      System.out.printf(
          "all busy %s; dead for %d ms %s; by stamps alone %s%n",
          usual, deadNanos / MILLIS, waits, byStamps);
      assertThat(waits.median()).isLessThanOrEqualTo(usual.median() + 30);
      assertThat(waits.most()).isLessThanOrEqualTo(usual.most() + 30);
      assertThat(byStamps.median()).isGreaterThan(usual.median() + 100);
      Invariants.allAreFound(night, outcome);
      assertThat(outcome.incidents("late")).isEmpty();
    }
  }

  @Test
  void aSliceThatIsSearchedTwiceIsCountedOnce() {
    Night night = night(1, true).run(100);
    night.board(QUIET).deadTime(AT_3_HZ);
    Outcome outcome = night.run(1000).end().live();

    assertThat(outcome.summaries.stream().mapToLong(s -> s.getCoincidences()).sum())
        .isEqualTo(night.truth.size());
    assertThat(
            outcome.summaries.stream()
                .flatMap(s -> s.getTelescopes().stream())
                .mapToLong(t -> t.getTriggers())
                .sum())
        .isEqualTo(night.sent.size());
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("quiet.seeds", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSteadyOrSuddenDelayLosesNoMember(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Night night = night(seed, seed % 2 == 0);
    long fromMillis = seed % 3 == 0 ? 0 : random.nextLong(200, 1200);
    delay(night, fromMillis, random.nextLong(1, 180));
    delay(night, fromMillis + random.nextLong(2) * 500, random.nextLong(1, 180));
    night.run(100).board(QUIET).deadTime(random.nextLong(30, 1200) * MILLIS);
    Outcome outcome = night.run(2500).end().live();

    Invariants.allAreFound(night, outcome);
    isAsByStampsAlone(night, outcome);
    Invariants.aLaterRunAgrees(night, outcome, seed, 1 + (int) seed % 3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void lostRepeatedAndOvertakenDatagramsChangeNoResult(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean numbered = seed % 2 == 0;
    Night night = night(seed, numbered);
    Selector sometimes = ofQuietBoard(NetworkFaults.randomly(seed, random.nextDouble(0.3)));
    night.through(next -> NetworkFaults.drop(sometimes, next));
    night.through(next -> NetworkFaults.duplicate(sometimes, seed, 50 * MILLIS, next));
    night.through(next -> NetworkFaults.delay(sometimes, seed, 0, 60 * MILLIS, next));
    if (numbered) {
      delay(night, random.nextLong(1500), random.nextLong(300));
    }
    night.run(100).board(QUIET).deadTime(random.nextLong(30, 700) * MILLIS);
    Outcome outcome = night.run(2500).end().live();

    isAsByStampsAlone(night, outcome);
    Invariants.nothingTrueIsDropped(night, outcome);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aClockThatWasWrongAtTheLastTriggerLosesNoMemberAtTheNext(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Night night = night(seed, seed % 2 == 0).run(100);
    SimulatedBoard board = night.board(QUIET);
    board.deadTime(random.nextLong(100, 1300) * MILLIS);
    for (int fault = 0; fault < 3; fault++) {
      long nanos = (long) Math.pow(10, random.nextDouble(6, 10));
      board.shiftNextStamp(random.nextInt(4) == 0 ? -nanos : nanos);
      for (long until = board.stamped() + 2; board.stamped() < until; ) {
        night.run(10);
      }
    }
    Outcome outcome = night.end().live();

    isAsByStampsAlone(night, outcome);
  }

  /** The two faults hide each other, so the count runs ahead of the board's datagrams. */
  @Test
  void aTriggerThatComesAfterItsCoincidenceIsReportedAndCamerasKeepAll() {
    Night night = night(3, true);
    delay(night, 0, 200);
    SimulatedBoard board = night.run(100).board(QUIET);
    board.deadTime(600 * MILLIS);
    board.shiftNextStamp(200 * MILLIS);
    night.run(1100);
    board.deadTime(0);
    // With proof, a board that seldom triggers has cameras keep all around it anyway.
    Outcome outcome = night.run(1000).end().liveTrustingTiming();

    assertThat(outcome.foundMillis.size()).isLessThan(uncounted(night).foundMillis.size());
    assertThat(outcome.incidents("late"))
        .anyMatch(incident -> incident.getMessage().toString().contains("published before"));
    assertThat(outcome.verdicts)
        .filteredOn(v -> v.getKeepAllReason().toString().contains("changed after"))
        .isNotEmpty()
        .allMatch(Verdict::getKeepAll);
    Invariants.noneIsInvented(night, outcome);
    Invariants.nothingTrueIsDropped(night, night.live());
    Invariants.aLaterRunAgrees(night, night.live(), 1, 2);
  }

  /** Until its first trigger, nothing tells such a board from one whose datagrams are prompt. */
  @Test
  void aDelayedBoardThatHasNeverTriggeredIsWaitedForAtFirst() {
    Night night = night(1, true);
    delay(night, 0, 300);
    night.board(QUIET).deadTime(FOR_GOOD);
    night.run(1500).board(QUIET).deadTime(0);
    Outcome outcome = night.run(500).end().live();

    Invariants.allAreFound(night, outcome);
  }

  /** A night whose fourth board triggers for the first time after three and a half seconds. */
  private static Night besideDormantBoard(long seed, long delayMillis) {
    Night night = night(seed, seed % 2 == 0);
    delay(night, 0, delayMillis);
    night.board(QUIET).deadTime(FOR_GOOD);
    night.run(3500).board(QUIET).deadTime(0);
    return night.run(500).end();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aBoardThatHasNotTriggeredForTwoSecondsHoldsNobodyBack(long seed) {
    Night busy = night(seed, seed % 2 == 0).run(3200).end();
    Night night = besideDormantBoard(seed, seed % 3 * 5);
    Outcome outcome = night.live();

    assertThat(Waits.from(2100, night, outcome).median())
        .isLessThanOrEqualTo(Waits.of(busy, busy.live()).median() + 30);
    Invariants.allAreFound(night, outcome);
    isAsByStampsAlone(night, outcome);
    Invariants.aLaterRunAgrees(night, outcome, seed, 1 + (int) seed % 3);
  }

  @Test
  void ifItsNetworkIsSlowItsFirstTriggersAreReportedAndNoShowerIsDropped() {
    Night night = besideDormantBoard(1, 300);
    Outcome outcome = night.live();

    assertThat(outcome.incidents("late"))
        .anyMatch(incident -> incident.getMessage().toString().contains("published before"));
    Invariants.nothingTrueIsDropped(night, outcome);
    Invariants.nothingTrueIsDropped(night, night.liveTrustingTiming());
  }

  private static void isAsByStampsAlone(Night night, Outcome outcome) {
    Outcome expected = uncounted(night);
    assertThat(expected.coincidences).isNotEmpty();
    Invariants.same("coincidences", outcome.sortedCoincidences(), expected.sortedCoincidences());
    Invariants.same("verdicts", outcome.verdicts, expected.verdicts);
  }
}
