package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.protocol.BunchEncoder;
import io.ticks.schemas.Incident;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Datagrams that no sound board sends, but scripts and replays do. Their PPS counter is zero. */
class OddSendersTest {
  private static final long T = 1_750_000_000 * SECONDS;

  private final ConnectorModel connector = new ConnectorModel(List.of(1, 2));
  private long nowNanos = T;

  @BeforeEach
  void start() {
    connector.start(nowNanos, true);
  }

  /** Sends one trigger, or a heartbeat that repeats it. */
  private void send(int board, long counter, long stampNanos, boolean heartbeat) {
    ByteBuffer out = ByteBuffer.allocate(32);
    if (!heartbeat) {
      BunchEncoder.putTrigger(out, stampNanos, true, false, counter, 0, 0, 0, 1);
    }
    BunchEncoder.putTailer(out, counter, counter, 0, 0, stampNanos / SECONDS, true, true);
    connector.send(board, nowNanos, out.array(), out.position());
  }

  private void pause(long nanos) {
    nowNanos += nanos;
    connector.advanceTo(nowNanos);
  }

  private void replay(long firstCounter, long startNanos) {
    for (int step = 0; step < 200; step++) {
      send(0, firstCounter + step / 5, startNanos + step / 5 * 50 * MILLIS, step % 5 != 0);
      pause(10 * MILLIS);
    }
    pause(900 * MILLIS);
  }

  private long reported(String kind) {
    return connector.incidents.stream()
        .filter(i -> kind.contentEquals(i.getKind()))
        .mapToLong(Incident::getTriggers)
        .sum();
  }

  @Test
  void sparseTriggersSentInOneBurstAllCoincide() {
    for (int board = 0; board < 2; board++) {
      for (int i = 1; i <= 100; i++) {
        send(board, i, T + i * SECONDS, false);
      }
    }
    pause(SECONDS);

    assertThat(new AppModel(Telescopes.bench(2), Rule.DEFAULT).play(connector.records).coincidences)
        .hasSize(100);
  }

  @Test
  void aCaptureReplayedTwiceIsADuplicateThroughout() {
    replay(1, T);
    replay(1, T);

    assertThat(connector.triggers).hasSize(40);
    assertThat(reported("duplicate")).isEqualTo(40);
    assertThat(reported("lost")).isZero();
  }

  @Test
  void anotherCaptureWithLowerCountersLosesNothing() {
    replay(5_000_000, T);
    replay(1_000_000, T + 60 * SECONDS);

    assertThat(connector.triggers).hasSize(80);
    assertThat(reported("lost")).isZero();
  }

  @Test
  void aStuckCounterMakesFewIncidentsAndEachDatagramIsPublishedOrRefused() {
    for (int i = 0; i < 3000; i++) {
      send(0, 7, T + 100_000L * i, false);
      pause(100_000);
    }
    pause(SECONDS);

    assertThat(connector.incidents).hasSizeLessThan(10);
    assertThat(connector.triggers).hasSizeBetween(1, 100);
    assertThat(connector.triggers.size() + connector.refusals.size() + reported("duplicate"))
        .isEqualTo(3000);
  }
}
