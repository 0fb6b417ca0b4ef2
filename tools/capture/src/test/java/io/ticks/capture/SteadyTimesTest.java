package io.ticks.capture;

import static io.ticks.capture.pcap.CaptureBytes.heartbeat;
import static io.ticks.capture.pcap.CaptureBytes.pcap;
import static io.ticks.capture.pcap.CaptureBytes.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.capture.pcap.CapturedDatagram;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SteadyTimesTest {
  @TempDir Path folder;

  @Test
  void aLonePacketFarFromBothNeighboursTakesTheirTime() throws Exception {
    assertThat(mended(0, 1, 500, 2, -500, 3)).containsExactly(0, 1, 1, 2, 2, 3);
  }

  @Test
  void realPausesStay() throws Exception {
    assertThat(mended(0, 100, 200, 201, 500)).containsExactly(0, 100, 200, 201, 500);
  }

  @Test
  void timeGoesOnWhereTheClockWasSetBack() throws Exception {
    assertThat(mended(0, 1, -100, -99, -98)).containsExactly(0, 1, 1, 2, 3);
  }

  /** Both in seconds from the same moment. */
  private List<Integer> mended(int... seconds) throws Exception {
    int origin = 1_750_000_000;
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int second : seconds) {
      byte[] part = pcap(ByteOrder.BIG_ENDIAN, true, 101, 0, udp(1, 1, heartbeat(1)));
      file.write(ByteBuffer.wrap(part).putInt(24, origin + second).array());
    }
    List<Integer> mended = new ArrayList<>();
    Path path = Files.write(folder.resolve("a.pcap"), file.toByteArray());
    try (CaptureParts parts = new CaptureParts(GivenFile.of(List.of(path)))) {
      SteadyTimes times = new SteadyTimes(parts);
      for (CapturedDatagram next = times.next(); next != null; next = times.next()) {
        mended.add((int) (next.timeNanos() / 1_000_000_000 - origin));
      }
    }
    return mended;
  }
}
