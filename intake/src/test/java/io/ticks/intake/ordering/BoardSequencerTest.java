package io.ticks.intake.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Progress;
import org.junit.jupiter.api.Test;

class BoardSequencerTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake = new RecordedIntake().receive(board.datagram()).settle();
  private final byte[] first = board.readouts(2).datagram();
  private final byte[] second = board.readouts(2).datagram();
  private final byte[] third = board.readouts(1).datagram();

  @Test
  void anOvertakenDatagramIsWaitedFor() {
    intake.receive(first, third).pass(20).receive(second).settle();

    assertThat(intake.readoutCounters()).containsExactly(1001L, 1002L, 1003L, 1004L, 1005L);
    assertThat(intake.reports()).isEmpty();
  }

  @Test
  void oneThatComesAfterTheWindowIsLostAndThenRecovered() {
    intake.receive(first, third).pass(60).receive(second).settle();

    assertThat(intake.readoutCounters()).containsExactly(1001L, 1002L, 1005L, 1003L, 1004L);
    assertThat(intake.reports()).containsExactly("lost 2", "recovered 2");
    assertThat(intake.segments).last().returns(true, Progress::getUnordered);
  }

  @Test
  void aDuplicateIsPublishedOnce() {
    intake.receive(first, second, first, third).settle();

    assertThat(intake.triggers).hasSize(5);
    assertThat(intake.reports()).containsExactly("duplicate 2");
  }

  @Test
  void countersThatStartAgainAreAResetAndWhatWasMissedOfTheNewRunIsLost() {
    intake.receive(first, second, third).settle();
    board.restart();
    board.readouts(3).datagram();
    intake.receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost 3", "reset 0");
    assertThat(intake.readoutCounters()).endsWith(1005L, 4L);
  }

  @Test
  void aStrayDatagramOfAnotherRunIsRefusedWhileTheRunGoesOn() {
    ScriptedBoard stray = new ScriptedBoard();
    stray.restart();
    intake.receive(first, stray.readouts(1).datagram(), second).pass(40).receive(third).settle();

    assertThat(intake.refusals).containsExactly("its counters do not fit the board's run");
    assertThat(intake.triggers).hasSize(5);
    assertThat(intake.reports()).isEmpty();
  }
}
