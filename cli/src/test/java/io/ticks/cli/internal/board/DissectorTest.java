package io.ticks.cli.internal.board;

import static io.ticks.cli.CommandResult.ticks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.control.Addresses;
import io.ticks.protocol.CommandWord;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Wireshark dissector, run by tshark. */
class DissectorTest {
  private static final long SECOND = 1_000_000_000;
  private static final Path TSHARK = Path.of("/usr/bin/tshark");
  private static final List<String> COLUMNS =
      List.of(
          "tai_seconds",
          "nanoseconds",
          "second_uncertain",
          "time_valid",
          "busy",
          "readout_counter",
          "busy_counter",
          "pps_counter",
          "clock_counter",
          "spi",
          "trigger_class");

  @TempDir Path directory;
  private final ByteArrayOutputStream frames = new ByteArrayOutputStream();

  @ParameterizedTest
  @ValueSource(ints = {55_000, 41_234})
  void everyTriggersFieldsAreThoseOfDecode(int port) throws Exception {
    Telescope board = Telescope.of(1, Addresses.ip("127.0.0.1"), port);
    Scenario scenario =
        new Scenario(new TelescopeArray(List.of(board)))
            .rateHz(2500)
            .busyShare(0.3)
            .pedestalShare(0.1)
            .spiTimeoutShare(0.1)
            .startTaiNanos(3_000_000_000L * SECOND + 900_000_000)
            .initialCounters(1L << 31, (1L << 32) - 100, (1L << 31) - 50, 0xFFFF);
    Simulation simulation =
        new Simulation(
            scenario,
            (index, nanos, bytes, length) ->
                add(nanos, 50_000, port, Arrays.copyOf(bytes, length)));
    simulation.advanceBy(SECOND / 4);
    // Seconds of busy triggers alone leave the tailer's second too old to date them.
    simulation.board(1).alwaysBusy(true);
    simulation.board(1).deadTime(SECOND / 10);
    simulation.advanceBy(7 * SECOND);
    simulation.board(1).timeValid(false);
    simulation.advanceBy(SECOND / 2);
    Path capture = capture();

    List<String> dissected = new ArrayList<>();
    for (String packet : tshark(capture, "ticks.triggers > 0", COLUMNS)) {
      List<String[]> columns = Stream.of(packet.split("\t")).map(cell -> cell.split(",")).toList();
      for (int i = 0; i < columns.get(0).length; i++) {
        int trigger = i;
        dissected.add(
            columns.stream().map(cell -> plain(cell[trigger])).collect(Collectors.joining(" ")));
      }
    }
    List<String> decoded = new ArrayList<>();
    for (String line : ticks("decode", capture, "--format", "jsonl").out().lines().toList()) {
      JsonNode row = new ObjectMapper().readTree(line);
      decoded.add(
          COLUMNS.stream()
              .map(name -> plain(row.get(name).asText()))
              .collect(Collectors.joining(" ")));
    }
    assertThat(decoded).hasSizeGreaterThan(600);
    assertThat(dissected).isEqualTo(decoded);
  }

  @Test
  void commandsEchoesAndRubbishAreNamed() throws Exception {
    Stream.of(
            CommandWord.reset(),
            CommandWord.getReady(),
            CommandWord.destinationMac(0x6805CA3A8F28L),
            CommandWord.destinationIp(Addresses.ip("192.0.2.250")),
            CommandWord.destinationPort(55_001),
            CommandWord.spi(true),
            CommandWord.throttle(200_000),
            CommandWord.throttleOff(),
            CommandWord.externalTrigger(1_579_376_359 * SECOND + 800))
        .forEach(word -> add(0, 50_000, 55_010, word.toBytes()));
    add(0, 55_010, 50_000, CommandWord.spi(false).toBytes());
    add(0, 50_000, 55_000, new byte[20]);
    add(0, 50_000, 55_000, new byte[21]);

    assertThat(tshark(capture(), "ticks && !_ws.lua.error", List.of()))
        .containsExactly(
            "Command: reset",
            "Command: get-ready",
            "Command: set-mac 68:05:ca:3a:8f:28",
            "Command: set-ip 192.0.2.250",
            "Command: set-port 55001",
            "Command: spi on",
            "Command: throttle 200000ns",
            "Command: throttle off",
            "Command: trigger " + 1_579_376_359 % (1 << 25) + ".000000800 s, modulo 2^25",
            "Echo: spi off",
            "Heartbeat, not running, time not valid",
            "Malformed bunch");
  }

  /** Versions of tshark spell truth values differently. */
  private static String plain(String value) {
    return value.startsWith("0x")
        ? Integer.decode(value).toString()
        : value.replaceAll("(?i)true", "1").replaceAll("(?i)false", "0");
  }

  private void add(long nanos, int fromPort, int toPort, byte[] payload) {
    int length = 28 + payload.length;
    ByteBuffer frame = ByteBuffer.allocate(16 + length);
    frame
        .putInt((int) (nanos / SECOND))
        .putInt((int) (nanos % SECOND))
        .putInt(length)
        .putInt(length);
    frame.putInt(0x4500_0000 | length).putInt(0).putInt(0x4011_0000).putLong(0x7F000001_7F000001L);
    frame.putInt(fromPort << 16 | toPort).putInt((8 + payload.length) << 16).put(payload);
    frames.writeBytes(frame.array());
  }

  private Path capture() throws IOException {
    ByteBuffer file = ByteBuffer.allocate(24 + frames.size());
    file.putInt(0xA1B23C4D).putInt(2 << 16 | 4).putLong(0).putInt(0xFFFF).putInt(101);
    return Files.write(directory.resolve("capture.pcap"), file.put(frames.toByteArray()).array());
  }

  /** The fields of each packet that passes the filter; with no fields, its summary. */
  private List<String> tshark(Path capture, String filter, List<String> fields) throws Exception {
    assumeTrue(
        Files.isExecutable(TSHARK) || "true".equals(System.getenv("CI")),
        "tshark is missing; install Debian's tshark");
    Path script = Path.of(System.getProperty("ticks.root"), "cli/src/dist/wireshark/ticks.lua");
    List<String> command =
        new ArrayList<>(List.of(TSHARK.toString(), "-n", "-X", "lua_script:" + script));
    command.addAll(List.of("-r", capture.toString(), "-Y", filter, "-T", "fields"));
    fields.forEach(field -> command.addAll(List.of("-e", "ticks." + field)));
    command.addAll(fields.isEmpty() ? List.of("-e", "_ws.col.Info") : List.of());
    Path errors = directory.resolve("tshark.log");
    Process run = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String out = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertThat(run.waitFor()).as(Files.readString(errors)).isZero();
    return out.lines().toList();
  }
}
