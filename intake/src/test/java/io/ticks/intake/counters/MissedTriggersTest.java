package io.ticks.intake.counters;

import static io.ticks.intake.ScriptedBoard.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.intake.model.BoardPosition;
import io.ticks.schemas.Incident;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MissedTriggersTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake =
      new RecordedIntake().receive(board.datagram(), board.readouts(1).datagram()).settle();

  /** Lets the board trigger unheard, and returns how often it did. */
  private long triggerUnheard(int hours, int rateHz) {
    long seconds = hours * 3600L;
    long triggers = seconds * rateHz;
    board.stampNanos += seconds * SECOND;
    board.readoutCounter += triggers - 1;
    board.bunchCounter += Math.max(triggers / 24, seconds * 100);
    board.readouts(1).datagram();
    return triggers;
  }

  private void assertLostExactly(long triggers) {
    assertThat(intake.reports()).containsExactly("lost " + triggers);
    assertThat(intake.incidents.get(0).getUpperBound()).isFalse();
    assertThat(intake.incidents.get(0).getMessage().toString()).doesNotContain("2^32");
  }

  @ParameterizedTest
  @CsvSource({"12, 100", "23, 30000", "42, 30000", "62, 30000", "168, 14000", "24, 300000"})
  void anAbsenceOfDaysIsCountedExactly(int hours, int rateHz) {
    long missed = triggerUnheard(hours, rateHz);
    intake.restartAfter(hours * 3_600_000L).receive(board.readouts(3).datagram()).settle();

    assertLostExactly(missed);
    assertThat(intake.triggers).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(ints = {23, 42})
  void soItIsWhenOnlyHeartbeatsFollowOrTheTaskRanOn(int hours) {
    long missed = triggerUnheard(hours, 30_000);
    intake.skip(hours * 3_600_000L).receive(board.datagram()).settle();

    assertLostExactly(missed);
  }

  @Test
  void aJumpOfTheClockMeanwhileDoesNotMakeItAReset() {
    long missed = triggerUnheard(23, 30_000);
    board.stampNanos += 5 * SECOND;
    board.ppsZeroSecond += 5;
    intake.restartAfter(23 * 3_600_000L).receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost " + missed, "clock_jump 0");
  }

  @Test
  void aRunThatBeganLateInTheAbsenceIsCountedExactly() {
    board.stampNanos += 30 * 3600 * SECOND;
    board.bunchCounter += 30 * 3600 * 100;
    board.restart();
    board.readouts(7).datagram();
    intake.restartAfter(30 * 3_600_000L).receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost 7", "reset 0");
  }

  @Test
  void ifTheBunchCounterDoesNotSettleItTheNumberIsAnUpperBound() {
    long missed = triggerUnheard(42, 30_000);
    board.bunchCounter = 100;
    intake.restartAfter(42 * 3_600_000L).receive(board.readouts(1).datagram()).settle();

    assertThat(intake.incidents).singleElement().returns(true, Incident::getUpperBound);
    assertThat(intake.incidents.get(0).getTriggers()).isGreaterThanOrEqualTo(missed);
  }

  @Test
  void anOffsetWithNoBunchCounterGivesTheLeastNumberAndSaysSo() {
    long missed = triggerUnheard(42, 30_000);
    BoardPosition at = intake.position;
    intake.position =
        new BoardPosition(
            at.readoutCounter(),
            at.busyCounter(),
            BoardPosition.UNKNOWN,
            at.stamp(),
            at.ppsCounter(),
            at.stampArrival(),
            BoardPosition.UNKNOWN,
            0,
            0,
            0,
            false);
    intake.restartAfter(42 * 3_600_000L).receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost " + (missed - (1L << 32)));
    assertThat(intake.incidents.get(0).getMessage().toString())
        .contains("too low by a multiple of 2^32");
  }
}
