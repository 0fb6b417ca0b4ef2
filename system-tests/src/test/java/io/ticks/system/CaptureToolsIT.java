package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.SwatRun;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures as Wireshark's editcap and tcpdump really write them. */
class CaptureToolsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"pcap", "pcapng", "nsecpcap"})
  void theRealRunDecodesInEachOfEditcapsFormats(String format) throws Exception {
    Path converted = folder.resolve("converted");
    try (Script editcap =
        new Script(
            folder,
            Map.of(),
            Checkout.tool("editcap"),
            "-F",
            format,
            SwatRun.capture(),
            converted)) {
      assertThat(editcap.awaitExit()).as(editcap.err()).isZero();
    }
    assertThat(triggers(decode(converted))).containsExactlyInAnyOrderElementsOf(swatTriggers());
  }

  @Test
  void aCutCaptureGivesTheTriggersBeforeTheCutAndAWarning() throws IOException {
    byte[] whole = Files.readAllBytes(SwatRun.capture());
    Command cut =
        decode(Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(whole, whole.length / 2)));
    assertThat(cut.status()).isZero();
    assertThat(cut.err()).contains("cut off");
    assertThat(triggers(cut)).hasSizeBetween(400, 600).isSubsetOf(swatTriggers());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-i any", "-i any -y LINUX_SLL", "-i lo --time-stamp-precision=nano"})
  void tcpdumpsCaptureOfTheSimulatorDecodesToWhatWasSent(String options) throws Exception {
    try (DatagramSocket receiver = receiver()) {
      TelescopeArray array = boards(receiver, 11, 12, 13);
      assertCaptured(
          options,
          receiver,
          () -> {
            List<String> sent = new ArrayList<>();
            try (UdpSink udp = UdpSink.toLoopback(array)) {
              Simulation simulation =
                  new Simulation(
                      new Scenario(array).rateHz(5000).duration(Duration.ofMillis(100)), udp);
              simulation.onTrigger(trigger -> sent.add(row(trigger)));
              simulation.runToEnd();
            }
            assertThat(sent).hasSizeGreaterThan(1000);
            return sent;
          });
    }
  }

  @Test
  void replaySendsEachBoardFromItsAddressToThePortOfTheArrayFile() throws Exception {
    try (DatagramSocket receiver = receiver()) {
      String array = ArrayTable.formatAll(boards(receiver, 20, 21, 22, 23, 24, 25, 26, 27));
      Path arrayFile = Files.writeString(folder.resolve("array.csv"), array);
      List<String> replay =
          List.of(
              "replay",
              SwatRun.capture().toString(),
              "--array",
              arrayFile.toString(),
              "--speed",
              "2");
      assertCaptured(
          "-i any",
          receiver,
          () -> {
            assertThat(Command.run(replay).status()).isZero();
            return swatTriggers();
          });
    }
  }

  /** Captures nothing but what goes to the test's own socket. */
  private void assertCaptured(String options, DatagramSocket receiver, Callable<List<String>> send)
      throws Exception {
    Path capture = folder.resolve("live.pcap");
    List<Object> words =
        new ArrayList<>(List.of(Checkout.tool("tcpdump"), "-p", "-U", "-w", capture));
    words.addAll(List.of(options.split(" ")));
    words.addAll(List.of("-Z", System.getProperty("user.name")));
    words.add("udp and dst host 127.0.0.1 and dst port " + receiver.getLocalPort());
    try (Script tcpdump = new Script(folder, Map.of(), words.toArray())) {
      Eventually.await("tcpdump")
          .until(() -> tcpdump.err().contains("listening on") || !tcpdump.handle().isAlive());
      Checkout.require(tcpdump.handle().isAlive(), "tcpdump cannot capture: " + tcpdump.err());
      List<String> sent = send.call();
      Eventually.await("the capture").until(() -> triggers(decode(capture)).size() >= sent.size());
      assertThat(triggers(decode(capture))).containsExactlyInAnyOrderElementsOf(sent);
    }
  }

  private static DatagramSocket receiver() throws IOException {
    return new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
  }

  private static TelescopeArray boards(DatagramSocket receiver, int... ids) throws IOException {
    Checkout.require(System.getProperty("os.name").equals("Linux"), "only Linux has 127.0.0.0/8");
    List<Telescope> telescopes = new ArrayList<>();
    for (int id : ids) {
      var address = (Inet4Address) InetAddress.getByName("127.0.0." + id);
      telescopes.add(Telescope.of(id, address, receiver.getLocalPort()));
    }
    return new TelescopeArray(telescopes);
  }

  private static Command decode(Path capture) {
    return Command.run(List.of("decode", capture.toString(), "--format", "csv"));
  }

  /** Telescope, second, nanosecond and read-out counter. */
  private static List<String> triggers(Command decoded) {
    return decoded
        .out()
        .lines()
        .skip(1)
        .map(row -> row.split(","))
        .map(cells -> String.join(",", cells[0], cells[1], cells[2], cells[5]))
        .toList();
  }

  private static String row(SentTrigger t) {
    return t.telescopeId()
        + ","
        + t.taiNanos() / 1_000_000_000
        + ","
        + t.taiNanos() % 1_000_000_000
        + ","
        + t.readoutCounter();
  }

  private static List<String> swatTriggers() throws IOException {
    return Files.readString(Checkout.data("swat-obs97/triggers.csv")).lines().skip(1).toList();
  }
}
