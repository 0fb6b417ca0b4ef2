package io.ticks.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.LastTailer;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HandoverTest {
  private static final long LAST_COUNT = 0xFFFF_FFFFL;
  private static final Map<String, Long> OFFSET = offset(100, 10);

  @Test
  void whatWasLeftIsFoundUntilForgottenAndOnlyForItsConnectorAndBoard() {
    Handover.leave("once", 1, OFFSET, tailer(100, 10));

    assertThat(Handover.find("another", 1, OFFSET)).isNull();
    assertThat(Handover.find("once", 2, OFFSET)).isNull();
    Handover left = Handover.find("once", 1, OFFSET);
    assertThat(left.isRecent()).isTrue();
    assertThat(left.unpublished()).isEmpty();
    assertThat(Handover.find("once", 1, OFFSET)).isEqualTo(left);
    Handover.forget("once", 1);
    assertThat(Handover.find("once", 1, OFFSET)).isNull();
  }

  @Test
  void itIsNotTrustedIfConnectStoredAnotherOffset() {
    Handover.leave("uncommitted", 1, OFFSET, tailer(130, 10));

    assertThat(Handover.find("uncommitted", 1, offset(90, 10))).isNull();
  }

  @Test
  void unpublishedTriggersAreCountedAcrossAWrapOfTheCounter() {
    Map<String, Long> offset = offset(LAST_COUNT - 2, 10);
    Handover.leave("wrap", 1, offset, tailer(4, 12));

    ByteBuffer heartbeat = ByteBuffer.wrap(Handover.find("wrap", 1, offset).unpublished());

    assertThat(heartbeat.getInt(4)).isEqualTo(4);
    assertThat(heartbeat.getInt(8)).isEqualTo(12);
  }

  @Test
  void aLastDatagramFromBeforeTheOffsetLeavesNothingToReport() {
    Handover.leave("overtaken", 1, OFFSET, tailer(76, 10));

    assertThat(Handover.find("overtaken", 1, OFFSET).unpublished()).isEmpty();
  }

  @Test
  void anOldOneCannotRuleOutAnotherWorker() {
    assertThat(new Handover(OFFSET, new byte[0], Instant.now().minusSeconds(31)).isRecent())
        .isFalse();
  }

  private static Map<String, Long> offset(long readout, long busy) {
    return SourceOffsets.offset(
        7,
        new BoardPosition(
            readout, busy, 3, new BoardTime(5), 0, new ArrivalTime(1), 0, 0, 0, 0, false));
  }

  private static LastTailer tailer(int readout, int busy) {
    LastTailer last = new LastTailer();
    last.keep(ByteBuffer.allocate(20).putInt(4, readout).putInt(8, busy));
    return last;
  }
}
