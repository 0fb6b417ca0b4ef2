package io.ticks.capture;

import static io.ticks.capture.pcap.CaptureBytes.heartbeat;
import static io.ticks.capture.pcap.CaptureBytes.pcap;
import static io.ticks.capture.pcap.CaptureBytes.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.pcap.CapturedDatagram;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class ReplayerTest {
  private static final long MINUTE_NANOS = 60_000_000_000L;

  @TempDir Path folder;
  private final List<String> said = new ArrayList<>();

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
    List<Long> readNanos = new ArrayList<>();
    long start = System.nanoTime();
    ReadListener listener =
        new ReadListener() {
          @Override
          public void say(String line) {
            said.add(line);
          }

          // Each packet is read once the one before it has been sent.
          @Override
          public void progress(double fraction) {
            readNanos.add(System.nanoTime() - start);
          }
        };
    try (DatagramSocket receiver = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        CaptureSource source =
            CaptureSource.open(
                List.of(Files.write(folder.resolve("a.pcap"), capture)),
                board("127.0.0.20", 55000),
                listener)) {
      source.replay(board("127.0.0.1", receiver.getLocalPort()), 1200);
      long endNanos = System.nanoTime() - start;
      source.report();

      assertThat(source.sent()).isEqualTo(3);
      assertThat(said.get(0)).contains("skipped 2 packets");
      assertThat(readNanos.get(4)).isGreaterThanOrEqualTo(150_000_000);
      assertThat(endNanos).isGreaterThanOrEqualTo(200_000_000);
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
  void aLongPauseIsCutShortAndNamed() throws Exception {
    var from = (Inet4Address) InetAddress.getByName("127.0.0.1");
    try (DatagramSocket receiver = new DatagramSocket(0, from);
        Replayer replayer =
            new Replayer(
                board("127.0.0.1", receiver.getLocalPort()), 1, Duration.ofSeconds(1), said::add)) {
      for (long second : new long[] {0, 65_536, 65_536}) {
        replayer.send(5, new CapturedDatagram(second * 1_000_000_000, from, 55000, heartbeat(1)));
      }
    }
    assertThat(said).containsExactly("the capture has a pause of 65536 s here; it is cut to 1 s.");
  }

  @Test
  void itSendsFromNothingButLoopback() {
    assertThatThrownBy(() -> new Replayer(board("192.0.2.1", 1), 1, Duration.ZERO, said::add))
        .hasMessageContaining("not a loopback address");
  }

  private static TelescopeArray board(String address, int port) throws Exception {
    var from = (Inet4Address) InetAddress.getByName(address);
    return new TelescopeArray(List.of(Telescope.of(5, from, port)));
  }
}
