package io.ticks.intake.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import org.junit.jupiter.api.Test;

class BoardStateMachineTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake = new RecordedIntake().receive(board.datagram()).settle();

  @Test
  void silenceIsReportedOnceEachTime() {
    intake.pass(3000).receive(board.datagram()).pass(3000);

    assertThat(intake.reports()).containsExactly("silent 0", "silent 0");
    assertThat(intake.statuses)
        .extracting(Status::getState)
        .containsSubsequence("running", "silent", "running", "silent");
  }

  @Test
  void aBoardThatWasNeverHeardIsReportedASecondAfterAnotherWas() {
    assertThat(intake.secondBoardsIncidents).isEmpty();
    intake.pass(2000);

    assertThat(intake.secondBoardsIncidents)
        .extracting(Incident::getMessage)
        .containsExactly("Telescope 2: it has not been heard, although other boards have.");
  }

  @Test
  void whileNoBoardHasBeenHeardNoneIsReported() {
    RecordedIntake unused = new RecordedIntake().pass(5000);

    assertThat(unused.incidents).isEmpty();
    assertThat(unused.statuses).extracting(Status::getState).containsOnly("silent");
  }

  @Test
  void aLossOfLockIsReportedOnceAndShowsInTheStatusAtOnce() {
    board.timeValid = false;
    intake.receive(board.datagram()).pass(20);
    Status status = intake.lastStatus();
    intake.receive(board.datagram()).settle();

    assertThat(status.getState()).isEqualTo("running");
    assertThat(status.getTimeValid()).isFalse();
    assertThat(intake.incidents).extracting(Incident::getOccurrences).containsExactly(1L);
    assertThat(intake.reports()).containsExactly("time_invalid 0");
  }

  @Test
  void aDuplicateEndsASilenceButDoesNotChangeWhatTheBoardLastSaid() {
    byte[] old = board.readouts(1).datagram();
    board.timeValid = false;
    intake.receive(old, board.datagram()).pass(1500).receive(old).pass(20);

    Status status = intake.lastStatus();
    assertThat(status.getState()).isEqualTo("running");
    assertThat(status.getTimeValid()).isFalse();
  }
}
