package io.ticks.intake.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Progress;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake = new RecordedIntake().receive(board.datagram()).settle();

  @Test
  void aMissingBunchIsCountedInBothCountersAndMarksItsSegment() {
    intake.receive(board.readouts(1).datagram()).pass(20);
    board.readouts(3).busies(2).datagram();
    intake.receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost 5");
    assertThat(intake.segments).extracting(Progress::getIncomplete).containsExactly(false, true);
  }

  @Test
  void countsThatTheThrottleLeftOutOfAFullBunchAreUnstamped() {
    board.stepNanos = 2000;
    board.readouts(23).readoutCounter += 40;
    board.stepNanos = 200_000;
    intake.receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("unstamped 40");
  }

  @Test
  void theNextSessionReportsWhatCameWhileNoneListened() {
    intake.receive(board.readouts(1).datagram()).settle();
    board.readouts(7).datagram();
    intake.restartAfter(100).receive(board.readouts(1).datagram()).settle();

    assertThat(intake.reports()).containsExactly("lost 7");
    assertThat(intake.incidents.get(0).getUpperBound()).isFalse();
  }

  @Test
  void aClockThatGoesBackStartsANewSegment() {
    byte[] before = board.readouts(2).datagram();
    board.stampNanos -= 150_000;
    intake.receive(before, board.readouts(3).datagram()).settle();

    assertThat(intake.reports()).containsExactly("clock_jump 0");
    assertThat(intake.segments).extracting(Progress::getTriggers).containsExactly(2, 3);
    assertThat(intake.segments).extracting(Progress::getClockJump).containsExactly(false, true);
  }
}
