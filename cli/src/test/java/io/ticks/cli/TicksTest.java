package io.ticks.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TicksTest {
  @TempDir Path directory;

  static List<String> commands() {
    return Pattern.compile("(?m)^  ([a-z][a-z-]+)  ")
        .matcher(CommandResult.ticks("--help").out())
        .results()
        .map(found -> found.group(1))
        .filter(name -> !name.equals("help"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpAndIsInTheManual(String command) throws IOException {
    CommandResult help = CommandResult.ticks(command, "--help");
    assertThat(help.status()).isZero();
    assertThat(help.out()).contains("Usage: ticks " + command);
    Path manual = Path.of(System.getProperty("ticks.root"), "docs", "commands.md");
    assertThat(Files.readString(manual)).contains("`" + command);
  }

  @Test
  void withNoCommandItShowsTheUsageOnStandardError() {
    CommandResult run = CommandResult.ticks();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("Usage:", "demo", "serve");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "serv | did you mean serve?",
        "serve | --array FILE is missing",
        "serve --array nowhere.csv | nowhere.csv",
        "serve --array ARRAY --free-ports --window 100 | not a duration",
        "serve --array ARRAY --free-ports --window 1s | 10ms",
        "serve --array ARRAY --free-ports --min-telescopes 0 | 1 or more",
        "serve --array ARRAY --free-ports --min-per-type SST=2 | the array has LST, MST",
        "serve --array ARRAY --free-ports --exclude-classes pedestals | choose from physics",
        "serve --array ARRAY --free-ports --partitions 0 | --partitions is 0",
        "serve --array ARRAY --free-ports --kafka-port 70000 | --kafka-port is 70000",
        "serve --array ARRAY --free-ports --max-disk 5MB | 1GiB or more",
        "serve --array ARRAY --free-ports --data-dir ARRAY | is a file",
        "serve --array ARRAY --free-ports --topic-prefix a/b | 'a/b'",
        "stream --array ARRAY --max-lateness 1ms | 100ms to 10s",
        "stream --array ARRAY --no-trigger-types --exclude-classes pedestal | only one of them",
        "connector-config --array ARRAY --set buffer.bytes=1 | buffer.bytes",
        "connector-config --array ARRAY --command-config nowhere | no such file",
        "demo --telescopes 0 | --telescopes is 0",
        "demo --rate 5MHz | 1MHz",
        "demo --replay ARRAY --array ARRAY | array.csv",
        "tail trigger | triggers",
        "point 95,0 | altitude 95",
        "point 70,0 --from tomorrow | is not a time",
        "point 70,0 --subarray 2 --array ARRAY | subarray 2"
      })
  void wrongInputIsRefusedInOneLineBeforeAnythingStarts(String line, String cause)
      throws IOException {
    Path array =
        Files.writeString(
            directory.resolve("array.csv"),
            "telescope_id,address,type\n1,127.0.0.1,LST\n2,127.0.0.2,MST\n");
    CommandResult run =
        CommandResult.ticks(
            Arrays.stream(line.split(" "))
                .map(word -> word.equals("ARRAY") ? array : word)
                .toArray());
    assertThat(run.err()).hasLineCount(1).startsWith("ticks: ").contains(cause);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void theAppRefusesToRunWithoutTransactions() throws IOException {
    Path array =
        Files.writeString(directory.resolve("array.csv"), "telescope_id,address\n1,127.0.0.1\n");
    Path config =
        Files.writeString(
            directory.resolve("app.properties"), "processing.guarantee=at_least_once");

    CommandResult run = CommandResult.ticks("stream", "--array", array, "--command-config", config);

    assertThat(run.err()).hasLineCount(1).contains("processing.guarantee is at_least_once");
    assertThat(run.status()).isEqualTo(2);
  }
}
