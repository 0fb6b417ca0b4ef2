package io.ticks.cli.internal.config;

import static io.ticks.cli.CommandResult.ticks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.CommandResult;
import io.ticks.cli.Ticks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteDefaultsTest {
  @TempDir Path directory;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        directory.resolve("a.csv"), "telescope_id,address\n1,127.0.0.1\n2,127.0.0.2\n");
    Files.writeString(directory.resolve("b.csv"), "telescope_id,address\n7,127.0.0.7\n");
    Files.writeString(
        directory.resolve("t.csv"), "telescope_id,tai_seconds,nanoseconds\n1,5,0\n2,5,300\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "array=a.csv;batches=true | connector-config | connector-config --array a.csv --batches",
        "array=a.csv;batches=yes | connector-config --batches | connector-config --array a.csv --batches",
        "array=a.csv;batches | connector-config --batches=false | connector-config --array a.csv",
        "array=a.csv;batches=off | connector-config | connector-config --array a.csv",
        "array=a.csv | connector-config --array b.csv | connector-config --array b.csv",
        "connector-config.array=b.csv;array=a.csv | connector-config | connector-config --array b.csv",
        "array=a.csv;serve.topic-prefix=x | connector-config | connector-config --array a.csv",
        "array=a.csv;name=x;connector-config.name= | connector-config | connector-config --array a.csv",
        "array=a.csv;set=buffer.bytes=90000000;set=tasks.max=1 | connector-config | connector-config --array a.csv --set buffer.bytes=90000000 --set tasks.max=1",
        "window=1us;site=north;format=csv | coincide t.csv | coincide t.csv --window 1us --format csv",
        "window=1us;site=north;pointing=70,0 | coincide t.csv --array a.csv --track 0,89 | coincide t.csv --window 1us --array a.csv --track 0,89 --site north",
        "window=1us;site=north;track=0,89 | coincide t.csv --array a.csv --pointing 70,0 | coincide t.csv --window 1us --array a.csv --pointing 70,0",
        "array=a.csv;only=2, 1 | board reset --dry-run | board --array a.csv reset --dry-run",
        "array=a.csv | board reset --dry-run --array b.csv | board --array b.csv reset --dry-run",
        "array=a.csv | board --array b.csv reset --dry-run | board --array b.csv reset --dry-run",
        "array=a.csv | board 127.0.0.9 reset --dry-run | board 127.0.0.9 reset --dry-run",
        "array=a.csv;board.reset.array=b.csv | board reset --dry-run | board --array b.csv reset --dry-run",
        "array=a.csv;board.start.spi=off | board start --dry-run | board --array a.csv start --spi off --dry-run"
      })
  void theFileAndTheCommandLineMakeOneCommand(String lines, String shortForm, String longForm)
      throws IOException {
    CommandResult expected = run(longForm);
    assertThat(expected.status()).as(expected.err()).isZero();
    assertThat(run(shortForm + " --config " + site(lines))).isEqualTo(expected);
    assertThat(run("--config=" + site(lines) + " " + shortForm)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "windw=1us | : 'windw' is no option of any command",
        "tail.window=1us | : 'tail.window' is no option of that command",
        "config=other | : 'config' is no option",
        "window=1us;window=2us | : 'window' is set twice",
        "no-trigger-types=maybe | give true or false",
        "window=100 | site.conf gave --window",
        "min-telescopes=0 | site.conf gave --min-telescopes"
      })
  void aWrongLineIsRefusedWithTheFilesName(String lines, String cause) throws IOException {
    CommandResult run =
        run((lines.startsWith("no-") ? "decode" : "coincide") + " t.csv --config " + site(lines));
    assertThat(run.err()).contains("site.conf", cause).doesNotContain("Exception");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void aFileAsPeopleSaveItIsReadAlike() throws IOException {
    assertThat(
            run(
                "connector-config --config "
                    + site("\uFEFF# Site\r; --array = \"a.csv\" \r;Topic_Prefix: x\r;")))
        .isEqualTo(run("connector-config --array a.csv --topic-prefix x"));
  }

  @Test
  void theFileCanGiveARequiredOption() throws IOException {
    assertThat(run("calibrate t.csv --config " + site("array=a.csv")))
        .isEqualTo(run("calibrate t.csv --array a.csv"));
  }

  @Test
  void theDemoKeepsOutOfTheSitesDataFolder() throws IOException {
    assertThat(run("demo --config " + site("data-dir=night;telescopes=0")).err())
        .contains("gave --telescopes.");
    assertThat(run("demo --config " + site("demo.data-dir=night;telescopes=0")).err())
        .contains("gave --data-dir, --telescopes.");
  }

  @Test
  void theEnvironmentNamesTheFile() throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Ticks.class.getName(),
            "board",
            "default-destination");
    command.environment().put("TICKS_CONFIG", site("array=b.csv").toString());
    assertThat(output(command)).contains("telescope 7");
  }

  @ParameterizedTest
  @CsvSource({"ticks cali, calibrate", "ticks observe start --lik, --like"})
  void bashCompletes(String typed, String completed) throws IOException {
    Path script = Files.writeString(directory.resolve("completion"), ticks("completion").out());
    String press =
        "source \"$0\"; COMP_LINE=$1; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
            + " _complete_ticks 2>/dev/null; echo \"${COMPREPLY[@]}\"";
    assertThat(output(new ProcessBuilder(List.of("bash", "-c", press, script.toString(), typed))))
        .isEqualToIgnoringWhitespace(completed);
  }

  private static String output(ProcessBuilder command) throws IOException {
    return new String(
        command.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }

  private Path site(String lines) throws IOException {
    return Files.writeString(directory.resolve("site.conf"), lines.replace(';', '\n'));
  }

  private CommandResult run(String line) {
    Stream<Object> words =
        Arrays.stream(line.split(" "))
            .map(word -> word.endsWith(".csv") ? directory.resolve(word) : word);
    return ticks(words.toArray());
  }
}
