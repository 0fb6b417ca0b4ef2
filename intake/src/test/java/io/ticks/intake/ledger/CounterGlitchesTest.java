package io.ticks.intake.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CounterGlitchesTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake =
      new RecordedIntake().receive(board.datagram(), board.readouts(1).datagram()).settle();

  /** Sends three bunches of 12, with a glitch at one trigger, and returns the counters sent. */
  private List<Long> sendWithGlitch(int position, int excess, boolean lasting) {
    List<Long> sent = new ArrayList<>(intake.readoutCounters());
    for (int i = 0; i < 36; i++) {
      board.readoutCounter += i == position ? excess : !lasting && i == position + 1 ? -excess : 0;
      sent.add(board.readouts(1).readoutCounter);
      if (i % 12 == 11) {
        intake.receive(board.datagram()).pass(20);
      }
    }
    intake.settle();
    return sent;
  }

  @ParameterizedTest
  @CsvSource({"22, 2", "12, 2", "23, 2", "13, -3", "18, 100", "18, -100", "23, 70000"})
  void oneOddValueLeavesItsNeighboursAlone(int position, int excess) {
    List<Long> sent = sendWithGlitch(position, excess, false);

    assertThat(intake.readoutCounters()).isEqualTo(sent);
    assertThat(intake.reports()).containsExactly("counter_glitch 1");
    assertThat(intake.lastStatus().getCounterDrift()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "18, -1",
    "12, -1",
    "18, 1",
    "12, 5",
    "18, 200",
    "18, 1000",
    "18, -900",
    "12, 900000000"
  })
  void aRepeatOrASkipIsAGlitchAndMakesCamerasKeepAll(int position, int excess) {
    List<Long> sent = sendWithGlitch(position, excess, true);

    assertThat(intake.readoutCounters()).isEqualTo(sent);
    assertThat(intake.reports()).containsExactly("counter_glitch 1");
    assertThat(intake.segments)
        .extracting(Progress::getIncomplete)
        .containsExactly(false, false, true, false);
    assertThat(intake.lastStatus().getCounterGlitches()).isEqualTo(1);
    assertThat(intake.lastStatus().getCounterDrift()).isEqualTo(excess);
  }

  @Test
  void theBusyCounterGlitchesLikeTheOther() {
    board.busies(2).busyCounter--;
    intake.receive(board.busies(1).readouts(1).datagram()).settle();

    assertThat(intake.triggers)
        .extracting(Trigger::getBusyCounter)
        .containsExactly(50L, 51L, 52L, 52L, 52L);
    assertThat(intake.incidents)
        .singleElement()
        .extracting(Incident::getMessage)
        .asString()
        .contains("busy counter repeated a value");
  }

  @Test
  void aGlitchBesideALostBunchIsNoReset() {
    board.readouts(2).datagram();
    board.readoutCounter -= 30;
    intake.receive(board.readouts(2).datagram()).settle();

    assertThat(intake.reports()).containsExactly("counter_glitch 1");
    assertThat(intake.triggers).hasSize(3);
  }

  @Test
  void aLateBunchWhoseCounterRepeatedIsNoDuplicateAndItsPlaceIsMarked() {
    board.readoutCounter--;
    byte[] late = board.readouts(1).datagram();
    intake.receive(board.readouts(1).datagram()).pass(100).receive(late).settle();

    assertThat(intake.readoutCounters()).containsExactly(1001L, 1002L, 1001L);
    assertThat(intake.segments.get(1).getIncomplete()).isTrue();
    assertThat(intake.reports()).containsExactly("late 1", "counter_glitch 1");
  }

  @Test
  void heartbeatsThatGoBackFromAnOddLastTriggerAreNoReset() {
    board.readoutCounter += 2;
    intake.receive(board.readouts(1).datagram());
    board.readoutCounter -= 2;
    for (int i = 0; i < 50; i++) {
      intake.receive(board.datagram()).pass(20);
    }

    assertThat(intake.reports()).containsExactly("counter_glitch 1");
    assertThat(intake.lastStatus().getCounterDrift()).isZero();
  }

  @Test
  void aGlitchIsMarkedOnItsOwnSegmentAfterAStraggler() {
    byte[] late = board.readouts(1).datagram();
    intake.receive(board.readouts(1).datagram()).pass(100);
    board.readouts(2).readoutCounter--;
    intake.receive(late, board.readouts(2).datagram()).settle();

    assertThat(intake.segments)
        .last()
        .returns(4, Progress::getTriggers)
        .returns(true, Progress::getIncomplete);
  }

  @Test
  void countsMissingAllThroughAFastBunchAreTheThrottles() {
    board.stepNanos = 40_000;
    for (int i = 0; i < 12; i++) {
      board.readoutCounter += 39;
      board.readouts(1);
    }
    intake.receive(board.datagram()).settle();

    assertThat(intake.reports()).containsExactly("unstamped 468");
  }
}
