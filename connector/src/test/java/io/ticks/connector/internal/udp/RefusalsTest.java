package io.ticks.connector.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Rejected;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RefusalsTest {
  @Test
  void aFloodIsCountedWholeButSampledSparselyAndHidesNoBoard() {
    Refusals refusals = new Refusals();
    List<Rejected> samples = new ArrayList<>();
    List<Incident> incidents = new ArrayList<>();
    InetAddress source = InetAddress.getLoopbackAddress();
    for (int i = 0; i < 100_000; i++) {
      long nowMillis = 1_000_000 + i / 10;
      refusals.refuse(
          i == 50_000 ? 7 : Refusals.UNKNOWN_SENDER,
          source,
          i % 60_000,
          55_000,
          i == 50_000 ? "board" : "stranger",
          ByteBuffer.allocate(2000),
          nowMillis);
      refusals.drain(nowMillis, samples::add, incidents::add);
    }
    refusals.drain(2_000_000, samples::add, incidents::add);

    assertThat(samples)
        .hasSizeBetween(50, 101)
        .allMatch(s -> s.getPayload().remaining() == 512)
        .anyMatch(s -> "board".contentEquals(s.getReason()));
    assertThat(incidents).hasSizeLessThanOrEqualTo(12);
    assertThat(incidents.stream().mapToLong(Incident::getOccurrences).sum()).isEqualTo(100_000);
    assertThat(refusals.total(7)).isOne();
  }
}
