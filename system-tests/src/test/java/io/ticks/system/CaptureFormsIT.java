package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayFile;
import io.ticks.array.ArrayTable;
import io.ticks.array.TelescopeArray;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.SwatRun;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a capture was kept, each command gives what it gives for one clean file. */
class CaptureFormsIT {
  private static final int FILE_HEADER = 24;
  private static final int PACKET_HEADER = 16;
  private static final int ETHERNET_HEADER = 14;
  private static final String OUTER = "020000000001 020000000002 0800 4500 0000 0000 4000 40";
  private static final String HOSTS = "0000 7f000002 7f000003";

  /** What each command printed, or for replay what it sent. */
  private record Results(String decode, String coincide, String calibrate, List<String> replay) {}

  private static DatagramSocket receiver;
  private static Results clean;

  @TempDir Path folder;
  private final StringBuilder said = new StringBuilder();

  @BeforeAll
  static void listen() throws IOException {
    receiver = new DatagramSocket(0, Ports.loopback());
    receiver.setReceiveBufferSize(1 << 20);
    receiver.setSoTimeout(10_000);
  }

  @AfterAll
  static void stopListening() {
    receiver.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pcap", "pcapng"})
  void partsMayBeNamedInAnyOrderOrJoined(String format) throws Exception {
    List<Path> parts = parts(format);
    assertSameAsClean(joined(parts));

    // As tcpdump -z leaves them: all but the last compressed, and perhaps one not yet written to.
    List<Path> named = new ArrayList<>(parts);
    for (int i = 0; i < parts.size() - 1; i++) {
      named.set(i, compressed("gzip", parts.get(i)));
    }
    named.add(Files.createFile(folder.resolve("empty")));
    Collections.shuffle(named, new Random(1));
    assertSameAsClean(named.toArray(Path[]::new));
    assertThat(said).doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "zstd", "pzstd", "lz4", "xz", "bzip2"})
  void aCaptureMayBeCompressedWholeOrInJoinedParts(String tool) throws Exception {
    assertSameAsClean(compressed(tool, Files.copy(SwatRun.capture(), folder.resolve("whole"))));

    List<Path> parts = new ArrayList<>();
    for (Path part : parts("pcap")) {
      parts.add(compressed(tool, part));
    }
    assertSameAsClean(joined(parts));
    assertThat(said).doesNotContain("warning");

    List<String> sound = run("decode", parts.subList(0, 6)).out().lines().toList();
    Path seven = joined(parts.subList(0, 7));
    byte[] bytes = Files.readAllBytes(seven);
    Command cut =
        run("decode", List.of(Files.write(seven, Arrays.copyOf(bytes, bytes.length - 40))));
    assertThat(cut.err()).contains("cut off");
    assertThat(cut.out().lines()).hasSizeLessThan(1000).containsAll(sound);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    "GRE,    2f H 0000 0800,                                                      false",
    "GRE,    2f H b000 6558 00000000 00000007 00000001,                           true",
    "ERSPAN, 2f H 0000 88be,                                                      true",
    "ERSPAN, 2f H 1000 88be 00000001 10000001 00000000,                           true",
    "ERSPAN, 2f H 1000 22eb 00000001 20000001 00000000 00000000,                  true",
    "ERSPAN, 2f H 1000 22eb 00000001 20000001 00000000 00000001 0c00000000000000, true",
    "ERSPAN, 2f H 1000 22eb 00000001 20000001 00000000 00000800,                  false",
    "VXLAN,  11 H c000 12b5 0000 0000 08000000 00002a00,                          true",
    "VXLAN,  11 H c000 2118 0000 0000 08000000 00002a00,                          true"
  })
  void bunchesMayBeMirroredThroughATunnel(String name, String headers, boolean withEthernet)
      throws Exception {
    byte[] outer = HexFormat.of().parseHex((OUTER + headers.replace("H", HOSTS)).replace(" ", ""));
    List<ByteBuffer> packets = packets();
    packets.replaceAll(
        packet -> {
          int start = PACKET_HEADER + (withEthernet ? 0 : ETHERNET_HEADER);
          int length = outer.length + packet.limit() - start;
          ByteBuffer frame =
              ByteBuffer.allocate(length)
                  .put(outer)
                  .put(packet.slice(start, packet.limit() - start));
          frame.putChar(ETHERNET_HEADER + 2, (char) (length - ETHERNET_HEADER));
          if (name.equals("VXLAN")) {
            frame.putChar(ETHERNET_HEADER + 24, (char) (length - ETHERNET_HEADER - 20));
          }
          return ByteBuffer.allocate(PACKET_HEADER + length)
              .order(packet.order())
              .putLong(packet.getLong(0))
              .putInt(length)
              .putInt(length)
              .put(frame.array());
        });
    Path mirrored = capture(packets);

    assertSameAsClean(mirrored);
    assertThat(said).contains("inside " + name);
  }

  @ParameterizedTest
  @CsvSource({"0, 65536", "1, 65536", "20, 65536", "20, -65536"})
  void oneMisdatedPacketChangesNothing(int index, int seconds) throws Exception {
    List<ByteBuffer> packets = packets();
    packets.get(index).putInt(0, packets.get(index).getInt(0) + seconds);
    assertSameAsClean(capture(packets));
    assertThat(said).contains("1 packet was dated up to 65536 s from the packets on both sides");
  }

  @Test
  void aNameNeedNotBeAsciiWhateverTheLocale() throws Exception {
    Path ticks = new Distribution(folder).script();
    String triggers = run("decode", List.of(SwatRun.capture())).out();
    // The shell makes the name, since this JVM may be unable to.
    String script =
        """
        file=$(printf 'M\\303\\244rz.pcap')
        trap 'rm -f "$file"' EXIT
        cp "$2" "$file"
        unset LC_ALL LC_CTYPE LANG
        env $3 "$1" decode "$file"
        """;
    for (String variables :
        List.of(
            "LANG=xx_YY.UTF-8", "LC_CTYPE=UTF-8", "LANG=xx_YY.UTF-8 LC_CTYPE=C.UTF-8", "LANG=C")) {
      assertThat(tool("sh", "-c", script, "sh", ticks, SwatRun.capture(), variables))
          .as(variables)
          .isEqualTo(triggers);
    }
  }

  private void assertSameAsClean(Path... files) throws Exception {
    if (clean == null) {
      clean = results(List.of(SwatRun.capture()));
      assertThat(clean.coincide()).hasLineCount(299);
    }
    assertThat(results(List.of(files))).isEqualTo(clean);
  }

  private Results results(List<Path> files) throws Exception {
    Checkout.require(System.getProperty("os.name").equals("Linux"), "only Linux has 127.0.0.0/8");
    TelescopeArray boards =
        new TelescopeArray(
            ArrayFile.read(SwatRun.arrayFile()).telescopes().stream()
                .map(board -> board.withBoard(board.address(), receiver.getLocalPort()))
                .toList());
    String array =
        Files.writeString(folder.resolve("array.csv"), ArrayTable.formatAll(boards)).toString();
    String sent = run("replay", files, "--array", array).err();
    List<String> received = new ArrayList<>();

    for (int left = Integer.parseInt(sent.replaceAll("(?s).*sent (\\d+) datagrams.*", "$1"));
        left > 0;
        left--) {
      DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
      receiver.receive(packet);
      received.add(
          packet.getAddress()
              + " "
              + HexFormat.of().formatHex(packet.getData(), 0, packet.getLength()));
    }
    received.sort(null);
    return new Results(
        run("decode", files, "--format", "csv").out(),
        run("coincide", files, SwatRun.WINDOW, "--format", "jsonl").out(),
        run("calibrate", files, "--array", array).out(),
        received);
  }

  private Command run(String command, List<Path> files, String... options) {
    List<String> args = new ArrayList<>(List.of(command));
    files.forEach(file -> args.add(file.toString()));
    args.addAll(List.of(options));
    Command done = Command.run(args);
    assertThat(done.status()).as(done.err()).isZero();
    said.append(done.err());
    return done;
  }

  /** More than ten, in order. */
  private List<Path> parts(String format) throws Exception {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    tool(
        "editcap",
        "-F",
        format,
        "-c",
        packets().size() / 12,
        SwatRun.capture(),
        parts.resolve("night"));
    try (Stream<Path> files = Files.list(parts)) {
      return files.sorted().toList();
    }
  }

  private Path joined(List<Path> parts) throws IOException {
    Path all = Files.createTempFile(folder, "joined", "");
    for (Path part : parts) {
      Files.write(all, Files.readAllBytes(part), StandardOpenOption.APPEND);
    }
    return all;
  }

  private Path compressed(String tool, Path file) throws Exception {
    Path packed = Files.createTempFile(folder, "packed", "");
    tool("sh", "-c", "\"$0\" -c < \"$1\" > \"$2\"", Checkout.tool(tool), file, packed);
    return packed;
  }

  private String tool(String name, Object... args) throws Exception {
    Object[] words = Stream.concat(Stream.of(Checkout.tool(name)), Stream.of(args)).toArray();
    try (Script script = new Script(folder, Map.of(), words)) {
      assertThat(script.awaitExit()).as(script.err()).isZero();
      return script.out();
    }
  }

  /** The clean capture's packets, each with its header. */
  private static List<ByteBuffer> packets() throws IOException {
    ByteBuffer file =
        ByteBuffer.wrap(Files.readAllBytes(SwatRun.capture())).order(ByteOrder.LITTLE_ENDIAN);
    List<ByteBuffer> packets = new ArrayList<>();
    for (file.position(FILE_HEADER); file.hasRemaining(); ) {
      byte[] packet = new byte[PACKET_HEADER + file.getInt(file.position() + 8)];
      file.get(packet);
      packets.add(ByteBuffer.wrap(packet).order(file.order()));
    }
    return packets;
  }

  private Path capture(List<ByteBuffer> packets) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(Files.readAllBytes(SwatRun.capture()), 0, FILE_HEADER);
    packets.forEach(packet -> file.writeBytes(packet.array()));
    return Files.write(folder.resolve("changed.pcap"), file.toByteArray());
  }
}
