package io.ticks.cli.internal.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.CommandResult;
import io.ticks.control.Addresses;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes out on the wire, seen by a plain socket that shares no code with the command. */
class BoardCommandTest {
  private static final String HEADER = "telescope_id,address,port,command_port,snmp_port\n";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "get-ready --retries 0, FFFFFFFFFFFFFFF0",
    "reset, FFFFFFFFFFFFFF00",
    "set-mac 68:05:ca:3a:8f:28, FFF6805CA3A8F281",
    "trigger --force --tai 1579376359.0000008, FE235EE700000642",
    "throttle 200us, FFFFFFFFFFF30D33",
    "throttle off, FFFFFFFFFFFFFFF3",
    "set-ip 10.10.3.250, FFFFFFF0A0A03FA4",
    "spi on, FFFFFFFFFFFFFF15",
    "spi off, FFFFFFFFFFFFFF05",
    "set-port 55000, FFFFFFFFFFFD6D86"
  })
  void eachActionSendsTheWordOfTheManual(String action, String word) throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> true)) {
      CommandResult run = board.run(action);

      assertThat(run.status()).as(run.err()).isZero();
      assertThat(board.words).containsExactly(word);
      assertThat(run.out()).startsWith(word);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "set-mac 68-05-CA-3A-8F-28, FFF6805CA3A8F281",
    "set-mac 6805.ca3a.8f28, FFF6805CA3A8F281",
    "throttle 0.2ms, FFFFFFFFFFF30D33",
    "trigger --force --tai 1579376359.000000807, FE235EE700000642",
    "trigger --force --utc 2020-01-18T19:38:42.0000008Z, FE235EE700000642",
    "trigger --force --utc 2020-01-18T19:38:42.0000008, FE235EE700000642",
    "trigger --force --gps 1263411540.0000008, FE235EE700000642"
  })
  void aDryRunPrintsTheWordAndSendsNothing(String action, String word) throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> true)) {
      assertThat(board.run("--dry-run " + action).out()).startsWith(word);
      assertThat(board.run(action + " --dry-run").out()).startsWith(word);
      assertThat(board.words).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "set-mac 68:05:ca:3a:8f, not a MAC address",
    "set-ip 10.10.3, not an IPv4 address",
    "set-ip 10.10.3.256, not an IPv4 address",
    "set-ip 224.0.0.1, unicast",
    "set-port 0, between 1 and 65535",
    "set-port 65536, between 1 and 65535",
    "throttle 1048.57us, 1048.56us",
    "throttle 0, 16ns",
    "throttle 200, not a duration",
    "spi maybe, 'on'' or ''off'",
    "trigger --tai 1579376359.0000008, in the past",
    "trigger --in 0s, in the past",
    "trigger --in 389d, too far ahead",
    "trigger --tai 1579376359000000800, too far ahead",
    "trigger --tai 1.5e9, not seconds",
    "trigger --utc tomorrow, ISO 8601",
    "trigger, exactly one of",
    "trigger --in 5s --tai 1, exactly one of",
    "start --throttle 2ms, 1048.56us",
    "start --to-port 70000, between 1 and 65535",
    "reset --retries 1000, --retries"
  })
  void aBadValueIsRefusedBeforeAnyCommandIsSent(String action, String cause) throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> true)) {
      CommandResult run = board.run("--timeout 10ms " + action);

      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains(cause);
      assertThat(board.words).isEmpty();
    }
  }

  @Test
  void aSettingIsRepeatedUntilItsOwnEchoComes() throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> i >= 1)) {
      assertThat(board.run("--timeout 500ms spi on").status()).isZero();
      assertThat(board.words).hasSizeGreaterThan(1).containsOnly("FFFFFFFFFFFFFF15");
    }
  }

  @Test
  void anExternalTriggerIsNeverRepeated() throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> false)) {
      long before = LeapSeconds.system().taiNanos(Instant.now());
      CommandResult run = board.run("--timeout 500ms trigger --in 5s");
      long after = LeapSeconds.system().taiNanos(Instant.now());

      assertThat(run.status()).isEqualTo(1);
      assertThat(board.words).hasSize(1);
      CommandWord word = new CommandWord(HexFormat.fromHexDigitsToLong(board.words.get(0)));
      assertThat(word.triggerTimeAfter(before) - 5_000_000_000L).isBetween(before - 8, after);
    }
  }

  @Test
  void startGoesOnWithoutABoardThatDoesNotAnswerAndNamesIt() throws IOException {
    try (ScriptedBoard good = new ScriptedBoard(i -> true);
        ScriptedBoard dead = new ScriptedBoard(i -> false)) {
      Path array =
          Files.writeString(directory.resolve("a.csv"), HEADER + good.row(1) + dead.row(7));
      CommandResult run =
          CommandResult.ticks(
              "board",
              "--array",
              array,
              "--timeout",
              "400ms",
              "start",
              "--mac",
              "68:05:ca:3a:8f:28",
              "--throttle",
              "200us");

      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("no answer to reset from telescope 7 (127.0.0.1);");
      assertThat(dead.words)
          .containsExactly("FFFFFFFFFFFFFF00", "FFFFFFFFFFFFFF00", "FFFFFFFFFFFFFF00");
      assertThat(good.words.stream().distinct())
          .containsExactly(
              "FFFFFFFFFFFFFF00",
              "FFF6805CA3A8F281",
              "FFFFFFF7F0000014",
              "FFFFFFFFFFF9C416",
              "FFFFFFFFFFFFFF15",
              "FFFFFFFFFFF30D33",
              "FFFFFFFFFFFFFFF0");
    }
  }

  @Test
  void boardsThatShareACommandPortAreRefused() throws IOException {
    try (ScriptedBoard board = new ScriptedBoard(i -> true)) {
      Path array =
          Files.writeString(directory.resolve("a.csv"), HEADER + board.row(1) + board.row(2));

      assertThat(CommandResult.ticks("board", "--array", array, "reset").err())
          .contains("own command_port");
      assertThat(board.words).isEmpty();
      assertThat(CommandResult.ticks("board", "--array", array, "--only", 2, "reset").status())
          .isZero();
    }
  }

  @Test
  void theDefaultDestinationEndsIn3Point250() {
    assertThat(Addresses.defaultDestination(Addresses.ip("10.10.128.99")).getHostAddress())
        .isEqualTo("10.10.131.250");
    assertThat(CommandResult.ticks("board", "127.1.4.9", "default-destination").out())
        .isEqualToIgnoringNewLines("127.1.7.250");
  }

  @Test
  void anExpiredLeapSecondTableGetsAWarning() throws IOException {
    Path old = Files.writeString(directory.resolve("old"), "#@ 3786825600\n3692217600 37\n");
    Path fresh = Files.writeString(directory.resolve("new"), "#@ 9999999999\n3692217600 37\n");
    try (ScriptedBoard board = new ScriptedBoard(i -> true)) {
      assertThat(board.run("--dry-run trigger --in 5s --leap-seconds " + old).err())
          .contains("expired on 2020-01-01");
      assertThat(board.run("--dry-run trigger --in 5s --leap-seconds " + fresh).err()).isEmpty();
    }
  }
}
