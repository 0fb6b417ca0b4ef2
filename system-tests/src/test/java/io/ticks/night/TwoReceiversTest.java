package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two connectors hear the same boards. Both begin in the same millisecond. */
class TwoReceiversTest {
  private OperatedNight site;
  private ConnectorModel a;
  private ConnectorModel b;
  private long calmFromNanos;

  private void begin(long seed, double rateHz, int threads, long bAheadMillis) {
    site = new OperatedNight(seed, rateHz, threads).named("a");
    a = site.first;
    b = site.addConnector("b");
    b.aheadMillis = bAheadMillis;
    site.start(b);
    calmFromNanos = site.run(600).nowNanos();
  }

  private void nothingWasLost(Outcome outcome) {
    Invariants.allAreFound(site.night, outcome);
    assertThat(outcome.verdicts)
        .filteredOn(verdict -> Outcome.startNanos(verdict) > calmFromNanos)
        .isNotEmpty()
        .noneMatch(Verdict::getKeepAll);
    site.ids.forEach(id -> Invariants.verdictsTile(site.night, outcome, id));
    assertThat(outcome.incidents).isEmpty();
  }

  private void aLaterRunIsTheSame(Outcome live) {
    Outcome later = site.reprocess(3);
    Invariants.same("coincidences", later.sortedCoincidences(), live.sortedCoincidences());
    site.ids.forEach(id -> Invariants.same("verdicts", later.verdictsOf(id), live.verdictsOf(id)));
  }

  @ParameterizedTest
  @CsvSource({"false, 20, 1", "false, 1000, 4", "true, 20, 4", "true, 1000, 1"})
  void killingEachInTurnCostsNothing(boolean losesMore, double rateHz, int threads) {
    begin(1, rateHz, threads, 13);
    for (ConnectorModel victim : List.of(a, b, a)) {
      site.runAndKill(victim, losesMore);
      site.run(900).start(victim);
      site.run(900);
    }
    Outcome live = site.end(7000);

    nothingWasLost(live);
    aLaterRunIsTheSame(live);
  }

  @Test
  void theSurvivorTakesOverWithinHalfASecond() {
    begin(2, 1000, 1, 0);
    site.runAndKill(a, false);
    Outcome outcome = site.run(2000).end(1000);

    Invariants.soundOnesAreFound(site.night, outcome, t -> true, 500);
  }

  @ParameterizedTest
  @CsvSource({"30, 1", "3000, 1", "10000, 3"})
  void eachFillsTheOthersGaps(double rateHz, int threads) {
    begin(3, rateHz, threads, -7);
    SplittableRandom random = new SplittableRandom(3);
    int[] misser = new int[1];
    // Each datagram is offered to the first connector and then to the second.
    a.hears = id -> (misser[0] = random.nextInt(6)) != 0;
    b.hears = id -> misser[0] != 1;
    site.run(1500);
    a.hears = id -> true;
    b.hears = id -> true;
    Outcome live = site.end(1000);

    assertThat(List.of(a, b)).allMatch(each -> each.triggers.size() < site.night.sent.size());
    nothingWasLost(live);
    aLaterRunIsTheSame(live);
  }

  @ParameterizedTest
  @ValueSource(longs = {70, 90, 110, 130})
  void theFirstDatagramAfterAPauseIsTakenFromTheOnlyOneThatHeardIt(long pauseMillis) {
    begin(10, 2000, 1, 0);
    for (ConnectorModel deaf : List.of(a, b, a)) {
      deaf.hears = id -> false;
      site.run(200);
      site.ids.forEach(id -> site.night.board(id).silent(true));
      site.run(pauseMillis);
      site.ids.forEach(id -> site.night.board(id).silent(false));
      site.run(10);
      deaf.hears = id -> true;
      site.run(300);
    }
    Outcome live = site.end(1000);
    Set<TriggerId> heard = new HashSet<>(a.inTurn);
    heard.addAll(b.inTurn);

    assertThat(live.incidents("lost").stream().mapToLong(Incident::getTriggers).sum())
        .isEqualTo(site.night.sent.size() - heard.size());
    Invariants.soundOnesAreFound(site.night, live, t -> heard.contains(TriggerId.of(t)), 1000);
    aLaterRunIsTheSame(live);
  }

  @Test
  void onlyWhatBothMissedIsLost() {
    begin(4, 5000, 1, 0);
    SplittableRandom random = new SplittableRandom(4);
    a.hears = id -> random.nextInt(5) != 0;
    b.hears = a.hears;
    site.run(1500);
    a.hears = id -> true;
    b.hears = a.hears;
    Outcome outcome = site.run(200).end(2500);
    Set<TriggerId> heard = new HashSet<>(a.inTurn);
    heard.addAll(b.inTurn);

    assertThat(outcome.incidents("lost").stream().mapToLong(Incident::getTriggers).sum())
        .isPositive()
        .isEqualTo(site.night.sent.size() - heard.size());
    Invariants.soundOnesAreFound(site.night, outcome, t -> heard.contains(TriggerId.of(t)), 1000);
    Invariants.noShowerIsDropped(site.night, outcome);
    Invariants.noneIsInvented(site.night, outcome);
    aLaterRunIsTheSame(outcome);
  }

  @Test
  void aCutCableOrAPauseOfEitherCostsNothing() {
    begin(5, 300, 1, 0);
    for (ConnectorModel victim : List.of(a, b)) {
      victim.hears = id -> false;
      site.run(6000);
      victim.hears = id -> true;
      site.run(300).pause(victim);
      site.run(6000).resume(victim);
      site.run(300);
    }
    Outcome live = site.end(1000);

    nothingWasLost(live);
    aLaterRunIsTheSame(live);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reset", "jump back", "wild stamp", "throttle", "silence"})
  void aBoardsFaultIsDeliveredOnceAndTheSurvivorStillTakesOver(String fault) {
    begin(6, 1000, 1, 11);
    var board = site.night.board(2);
    switch (fault) {
      case "reset" -> board.reset();
      case "jump back" -> board.shiftClock(-5 * Night.SECONDS);
      case "wild stamp" -> board.shiftNextStamp(7200 * Night.SECONDS);
      case "throttle" -> board.throttle(1_000_000);
      default -> board.silent(true);
    }
    site.run(300);
    switch (fault) {
      case "reset" -> board.getReady();
      case "jump back" -> board.shiftClock(5 * Night.SECONDS);
      case "throttle" -> board.throttle(0);
      default -> board.silent(false);
    }
    long soundNanos = site.run(2200).nowNanos();
    site.runAndKill(a, false);
    Outcome live = site.run(1000).end(1000);

    site.foundAll(0, Long.MAX_VALUE, t -> t.telescopeId() != 2 || t.trueNanos() > soundNanos);
    Invariants.noneIsInvented(site.night, live);
    Invariants.noShowerIsDropped(site.night, live);
    assertThat(live.incidents("duplicate")).isEmpty();
    aLaterRunIsTheSame(live);
  }

  @Test
  void aBacklogThatComesAfterItsTurnIsNotTakenForAClockThatIsBehind() {
    begin(8, 300, 1, 0);
    a.stop();
    site.run(500).pause(b);
    site.run(200).night.board(2).reset();
    site.run(2000).start(a);
    site.run(6000);
    a.stop();
    site.run(100).resume(b);
    site.run(500).night.board(2).getReady();
    long soundNanos = site.run(2000).nowNanos();
    Outcome outcome = site.run(1000).end(1000);

    site.foundAll(soundNanos, Long.MAX_VALUE, t -> true);
    Invariants.noShowerIsDropped(site.night, outcome);
    Invariants.noneIsInvented(site.night, outcome);
  }

  @Test
  void theOnlyOneThatHearsMayStopForLong() {
    begin(9, 20, 1, 0);
    b.hears = id -> false;
    site.run(1000);
    a.stop();
    site.run(100_000);
    site.start(a);
    long backNanos = site.run(200).nowNanos();
    site.run(2000).end(1000);

    site.foundAll(backNanos, Long.MAX_VALUE, t -> true);
  }

  @ParameterizedTest
  @ValueSource(longs = {37_000, -37_000})
  void aReceiverWithAWrongHostClockIsReportedAndStillTakesOver(long aheadMillis) {
    begin(7, 400, 1, aheadMillis);
    long killedNanos = site.run(6000).nowNanos();
    site.runAndKill(a, false);
    Outcome outcome = site.run(7000).end(1000);

    assertThat(outcome.incidents("host_clock"))
        .anyMatch(incident -> incident.getMessage().toString().contains("Synchronize the two"));
    site.foundAll(
        0, Long.MAX_VALUE, (SentTrigger t) -> Math.abs(t.taiNanos() - killedNanos) > 300 * MILLIS);
    Invariants.noneIsInvented(site.night, outcome);
    Invariants.noShowerIsDropped(site.night, outcome);
  }
}
