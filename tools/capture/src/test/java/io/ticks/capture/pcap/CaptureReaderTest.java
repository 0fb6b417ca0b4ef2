package io.ticks.capture.pcap;

import static io.ticks.capture.pcap.CaptureBytes.ETHERNET;
import static io.ticks.capture.pcap.CaptureBytes.TIME_NANOS;
import static io.ticks.capture.pcap.CaptureBytes.block;
import static io.ticks.capture.pcap.CaptureBytes.body;
import static io.ticks.capture.pcap.CaptureBytes.heartbeat;
import static io.ticks.capture.pcap.CaptureBytes.hex;
import static io.ticks.capture.pcap.CaptureBytes.join;
import static io.ticks.capture.pcap.CaptureBytes.link;
import static io.ticks.capture.pcap.CaptureBytes.packet;
import static io.ticks.capture.pcap.CaptureBytes.pcap;
import static io.ticks.capture.pcap.CaptureBytes.section;
import static io.ticks.capture.pcap.CaptureBytes.udp;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.capture.CaptureSource;
import io.ticks.capture.ReadListener;
import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureReaderTest {
  private static final byte[] PACKET = udp(20, 55000, heartbeat(7));

  @TempDir Path folder;
  private CaptureReader reader;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "Ethernet,           1, " + ETHERNET,
    "VLAN,               1, 020000000001 020000000002 8100 0005 0800",
    "two VLANs,          1, 020000000001 020000000002 88a8 0005 8100 0006 0800",
    "cooked v1,        113, 0000 0304 0006 0000000000000000 0800",
    "cooked v1 VLAN,   113, 0000 0001 0006 0000000000000000 8100 0005 0800",
    "cooked v2,        276, 0800 0000 00000001 0304 00 06 0000000000000000",
    "raw IP,           101, ''",
    "raw IPv4,         228, ''",
    "BSD loopback,       0, 02000000",
    "OpenBSD loopback, 108, 00000002"
  })
  void everyLinkTypeIsReadInEveryFormat(String name, int linkType, String header) throws Exception {
    byte[] frame = join(hex(header), PACKET, hex("deadbeef"));
    for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
      for (byte[] file :
          List.of(
              pcap(order, false, linkType, 0, frame),
              pcap(order, true, linkType, 0, frame),
              join(
                  section(order),
                  link(order, linkType, 9, 0),
                  packet(order, 0, TIME_NANOS, frame)))) {
        for (byte[] saved : List.of(file, gzip(file))) {
          CapturedDatagram datagram = read(saved).get(0);
          assertThat(datagram.timeNanos()).isEqualTo(TIME_NANOS);
          assertThat(datagram.source().getHostAddress()).isEqualTo("127.0.0.20");
          assertThat(datagram.port()).isEqualTo(55000);
          assertThat(datagram.payload()).isEqualTo(heartbeat(7));
          assertThat(reader.warnings()).isEmpty();
        }
      }
    }
  }

  @Test
  void eachSectionAndInterfaceHasItsOwnOrderLinkAndClock() throws Exception {
    byte[] file =
        join(
            section(LITTLE_ENDIAN),
            link(LITTLE_ENDIAN, 101, 6, 0),
            link(LITTLE_ENDIAN, 1, 0x80 | 10, 100),
            block(LITTLE_ENDIAN, 5, body(LITTLE_ENDIAN).putLong(0)),
            packet(LITTLE_ENDIAN, 1, 512, join(hex(ETHERNET), PACKET)),
            packet(LITTLE_ENDIAN, 0, 3, PACKET),
            section(BIG_ENDIAN),
            link(BIG_ENDIAN, 0, 9, 0),
            packet(BIG_ENDIAN, 0, 4, join(hex("02000000"), PACKET)),
            block(BIG_ENDIAN, 3, body(BIG_ENDIAN).putInt(52).putInt(2).put(PACKET)));
    assertThat(read(file))
        .extracting(CapturedDatagram::timeNanos)
        .containsExactly(100_500_000_000L, 3000L, 4L, 4L);
  }

  @Test
  void otherTrafficIsSkippedAndCounted() throws Exception {
    byte[] shortened = Arrays.copyOf(PACKET, 40);
    byte[] tcp = changed(9, 6);
    byte[] fragment = changed(6, 0x20);
    byte[] ipv6 = changed(0, 0x60);
    assertThat(read(pcap(tcp, fragment, ipv6, new byte[0], shortened, PACKET))).hasSize(1);
    assertThat(reader.skippedPackets()).isEqualTo(5);
    assertThat(reader.warnings())
        .singleElement()
        .asString()
        .contains("1 datagrams were captured only in part");
  }

  @Test
  void ipOptionsAreSteppedOver() throws Exception {
    byte[] packet =
        join(
            Arrays.copyOf(changed(0, 0x46), 20),
            hex("01010100"),
            Arrays.copyOfRange(PACKET, 20, 48));
    assertThat(read(pcap(packet)).get(0).payload()).isEqualTo(heartbeat(7));
  }

  @Test
  void aCutAnywhereInAPacketGivesAllBeforeIt() throws Exception {
    byte[] start = join(section(BIG_ENDIAN), link(BIG_ENDIAN, 101, 6, 0));
    byte[] block = packet(BIG_ENDIAN, 0, 0, PACKET);
    for (byte[] file : List.of(pcap(PACKET, PACKET, PACKET), join(start, block, block, block))) {
      for (int missing = 1; missing < 16 + PACKET.length; missing++) {
        assertThat(read(Arrays.copyOf(file, file.length - missing))).hasSize(2);
        assertThat(reader.warnings()).singleElement().asString().contains("cut off", "2 packets");
      }
    }
  }

  @Test
  void aCutGzipFileGivesAllThatCanBeUnpacked() throws Exception {
    byte[] file =
        gzip(
            pcap(
                IntStream.range(0, 1000)
                    .mapToObj(i -> udp(1, 1, heartbeat(i)))
                    .toArray(byte[][]::new)));
    assertThat(read(Arrays.copyOf(file, file.length - 40))).hasSizeBetween(980, 999);
    assertThat(reader.warnings()).singleElement().asString().contains("cut off");
  }

  @Test
  void whatCannotBeReadIsRefusedWithItsCause() {
    byte[] damaged = join(pcap(PACKET), hex("00000000 00000000 ffffff7f ffffff7f"));
    assertThatThrownBy(() -> read(damaged)).hasMessageContaining("damaged after packet 1");
    assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("not a pcap or pcapng");
    assertThatThrownBy(() -> read(pcap(BIG_ENDIAN, false, 127, 0, PACKET)))
        .hasMessageContaining("link type 127 is not supported");
  }

  @Test
  void boardsAreFoundWithNoArrayFile() throws Exception {
    byte[] lookUp = udp(9, 53, new byte[32]);
    assertThat(discover(pcap(udp(21, 4000, heartbeat(0)), lookUp, PACKET)))
        .extracting(Telescope::id)
        .containsExactly(20, 21);
    assertThat(discover(pcap(udp(20, 55001, heartbeat(0)), PACKET)))
        .extracting(each -> each.id() + ":" + each.port())
        .containsExactly("1:55000", "2:55001");
  }

  @Test
  void joinedFilesOfAnyFormatReadAsOne() throws Exception {
    byte[] pcapng =
        join(
            section(BIG_ENDIAN),
            link(BIG_ENDIAN, 101, 9, 0),
            packet(BIG_ENDIAN, 0, TIME_NANOS, PACKET));
    assertThat(
            read(
                join(
                    pcap(PACKET),
                    pcap(),
                    pcap(BIG_ENDIAN, true, 101, 0, PACKET),
                    pcapng,
                    pcap(PACKET))))
        .extracting(CapturedDatagram::timeNanos)
        .containsExactly(TIME_NANOS, TIME_NANOS, TIME_NANOS, TIME_NANOS);
    assertThat(reader.warnings()).isEmpty();
  }

  @Test
  void aSecondThatReadsLikeAHeaderIsNone() throws Exception {
    byte[] file = pcap(PACKET, PACKET);
    System.arraycopy(hex("a1b23c4d"), 0, file, 24 + 16 + PACKET.length, 4);
    assertThat(read(file)).hasSize(2);
  }

  @Test
  void partsThatWereJoinedOutOfOrderGetAWarning() throws Exception {
    assertThat(read(join(pcap(BIG_ENDIAN, true, 101, 1_000_000_000, PACKET, PACKET), pcap(PACKET))))
        .hasSize(3);
    assertThat(reader.warnings()).singleElement().asString().contains("separate arguments");
  }

  @Test
  void aBunchToTheVxlanPortIsStillABunch() throws Exception {
    assertThat(read(pcap(udp(20, 4789, heartbeat(0x08000000)))))
        .extracting(CapturedDatagram::port)
        .containsExactly(4789);
    assertThat(reader.tunnels()).isEmpty();
  }

  private List<Telescope> discover(byte[] file) throws Exception {
    List<Path> paths = List.of(Files.write(folder.resolve("a.pcap"), file));
    return CaptureSource.boards(Optional.empty(), paths, ReadListener.SILENT).telescopes();
  }

  private List<CapturedDatagram> read(byte[] file) throws InvalidFileException {
    reader = new CaptureReader(InputFile.of("a.pcap", file));
    List<CapturedDatagram> datagrams = new ArrayList<>();
    for (CapturedDatagram next = reader.next(); next != null; next = reader.next()) {
      datagrams.add(next);
    }
    return datagrams;
  }

  private static byte[] changed(int index, int value) {
    byte[] packet = PACKET.clone();
    packet[index] = (byte) value;
    return packet;
  }

  private static byte[] gzip(byte[] file) throws Exception {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(file);
    }
    return packed.toByteArray();
  }
}
