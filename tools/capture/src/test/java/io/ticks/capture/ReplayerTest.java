package io.ticks.capture;

import static io.ticks.capture.pcap.CaptureBytes.heartbeat;
import static io.ticks.capture.pcap.CaptureBytes.pcap;
import static io.ticks.capture.pcap.CaptureBytes.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.pcap.CaptureReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ReplayerTest {
  private static final long MINUTE_NANOS = 60_000_000_000L;

  @Test
  void aBoardsDatagramsGoToItsPortInOrderAndNeverEarly() throws Exception {
    byte[] capture =
        pcap(
            ByteOrder.BIG_ENDIAN,
            true,
            101,
            MINUTE_NANOS,
            udp(20, 55000, heartbeat(1)),
            udp(99, 55000, heartbeat(2)),
            udp(20, 53, new byte[32]),
            udp(20, 55000, new byte[5]),
            udp(20, 4000, heartbeat(3)));
    try (DatagramSocket receiver = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        Replayer replayer =
            new Replayer(board("127.0.0.20", 55000), board("127.0.0.1", receiver.getLocalPort()))) {
      long start = System.nanoTime();
      List<Long> sentNanos = new ArrayList<>();
      Replayer.Totals totals =
          replayer.replay(
              new CaptureReader(InputFile.of("a.pcap", capture)),
              1200,
              (telescope, datagram) -> sentNanos.add(System.nanoTime() - start));

      assertThat(totals).isEqualTo(new Replayer.Totals(3, 2));
      assertThat(sentNanos.get(1)).isGreaterThanOrEqualTo(150_000_000);
      assertThat(sentNanos.get(2)).isGreaterThanOrEqualTo(200_000_000);
      receiver.setSoTimeout(10_000);
      for (byte[] expected : List.of(heartbeat(1), new byte[5], heartbeat(3))) {
        DatagramPacket packet = new DatagramPacket(new byte[100], 100);
        receiver.receive(packet);
        assertThat(packet.getLength()).isEqualTo(expected.length);
        assertThat(packet.getData()).startsWith(expected);
      }
    }
  }

  @Test
  void itSendsFromNothingButLoopback() {
    assertThatThrownBy(() -> new Replayer(board("127.0.0.1", 1), board("192.0.2.1", 1)))
        .hasMessageContaining("not a loopback address");
  }

  private static TelescopeArray board(String address, int port) throws Exception {
    var from = (Inet4Address) InetAddress.getByName(address);
    return new TelescopeArray(List.of(new Telescope(5, from, port, "", "", 0, 0, 0, 0, 1)));
  }
}
