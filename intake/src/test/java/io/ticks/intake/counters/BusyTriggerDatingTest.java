package io.ticks.intake.counters;

import static io.ticks.intake.ScriptedBoard.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BusyTriggerDatingTest {
  private final ScriptedBoard board = new ScriptedBoard();
  private final RecordedIntake intake =
      new RecordedIntake().receive(board.datagram(), board.readouts(1).datagram()).settle();

  private Trigger busyTriggerAfter(long seconds) {
    board.stampNanos += seconds * SECOND;
    intake.receive(board.busies(1).datagram()).pass(100);
    return intake.triggers.get(intake.triggers.size() - 1);
  }

  private void assertDatedRight(Trigger trigger) {
    assertThat(trigger.getTaiSeconds()).isEqualTo(board.stampNanos / SECOND);
    assertThat(trigger.getSecondUncertain()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {9, 16, 40_000, 65_536, 200_003})
  void theSourceOffsetDatesThemAfterARestart(long seconds) {
    intake.restartAfter(seconds * 1000);

    assertDatedRight(busyTriggerAfter(seconds));
    assertThat(intake.reports()).isEmpty();
  }

  @Test
  void theyAreDatedForLongerThanThePpsCounterLasts() {
    for (int hour = 0; hour < 40; hour++) {
      intake.skip(3_600_000);
      assertDatedRight(busyTriggerAfter(3600));
    }
  }

  @Test
  void aReplayThatOutrunsTheHostIsDatedToo() {
    for (int step = 0; step < 8; step++) {
      assertDatedRight(busyTriggerAfter(20_000));
    }
  }

  @Test
  void thoseOfARunThatBeganUnheardAreUncertainAndCamerasKeepAll() {
    board.stampNanos += 3 * SECOND;
    board.restart();
    board.readouts(1).readoutCounter = 2000;
    board.busyCounter = 60;
    board.datagram();
    intake.restartAfter(13_000);

    assertThat(busyTriggerAfter(9).getSecondUncertain()).isTrue();
    assertThat(intake.segments).last().returns(true, Progress::getTimeInvalid);
  }

  @Test
  void anUncertainSecondDatesNothingAfterARestartAndIsNoClockJump() {
    board.stampNanos += SECOND;
    board.ppsZeroSecond++;
    assertThat(busyTriggerAfter(0).getSecondUncertain()).isTrue();
    intake.restartAfter(12_000);

    assertThat(busyTriggerAfter(12).getSecondUncertain()).isTrue();
    intake.receive(board.readouts(1).datagram()).settle();
    assertThat(intake.reports()).allMatch(report -> report.startsWith("time_invalid"));
  }
}
