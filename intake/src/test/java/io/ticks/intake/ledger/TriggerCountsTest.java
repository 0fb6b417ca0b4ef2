package io.ticks.intake.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.intake.RecordedIntake;
import io.ticks.intake.ScriptedBoard;
import io.ticks.schemas.Trigger;
import org.junit.jupiter.api.Test;

class TriggerCountsTest {

  private static RecordedIntake receiveOddWords(boolean triggerTypes) {
    ScriptedBoard board = new ScriptedBoard();
    for (int spi : new int[] {0x0001, 0x8020, 0xAAAA, 0x0000}) {
      board.spi = spi;
      board.readouts(1).busies(2);
    }
    return new RecordedIntake(triggerTypes).receive(board.datagram()).pass(1100);
  }

  @Test
  void timeOutsAndBusyBitsThatDisagreeAreCounted() {
    RecordedIntake intake = receiveOddWords(true);

    assertThat(intake.lastStatus().getSpiTimeouts()).isEqualTo(3);
    assertThat(intake.lastStatus().getBusyMismatches()).isEqualTo(2 + 1);
    assertThat(intake.triggers)
        .extracting(Trigger::getTriggerClass)
        .contains("physics", "pedestal");
  }

  @Test
  void aWordThatIsNoTriggerTypeGivesNoClassAndNoMismatch() {
    RecordedIntake intake = receiveOddWords(false);

    assertThat(intake.lastStatus().getBusyMismatches()).isZero();
    assertThat(intake.triggers).extracting(Trigger::getTriggerClass).containsOnly("unknown");
    assertThat(intake.triggers).extracting(Trigger::getSpi).contains(0x8020);
  }
}
