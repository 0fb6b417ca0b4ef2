package io.ticks.cli.internal.offline;

import static io.ticks.cli.CommandResult.ticks;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.CommandResult;
import io.ticks.schemas.Trigger;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FileCommandsTest {
  private static final String TRIGGERS =
      """
      telescope_id,tai_seconds,nanoseconds,time_valid,trigger_class
      2,1748942773,350,true,physics
      3,1748942772,500,true,pedestal
      1,1748942772,999999950,true,physics
      1,1748942772,400,true,pedestal
      2,1748942772,450,false,physics
      3,1748942773,351,true,physics
      """;
  private static final List<String> EVENTS =
      List.of("1748942772,400,2,1 3", "1748942772,999999950,2,1 2");

  @TempDir Path folder;

  static Stream<byte[]> forms() {
    String reversed =
        TRIGGERS
            .lines()
            .map(line -> Stream.of(line.split(",")).reduce((a, b) -> b + "," + a).orElseThrow())
            .collect(Collectors.joining("\n"));
    return Stream.of(
        TRIGGERS.getBytes(UTF_8),
        ("\uFEFF" + TRIGGERS.toUpperCase(Locale.ROOT)).getBytes(UTF_8),
        TRIGGERS.replace(',', '\t').replace("\n", "\r\n").getBytes(UTF_16),
        ("Läufe; März\n\n"
                + TRIGGERS.replace(',', ';').replace(";50;", ";50,0;").replace("true", "WAHR"))
            .getBytes(Charset.forName("windows-1252")),
        TRIGGERS.replace(",", " , ").replace("\n", "\n\n# remark\n").getBytes(UTF_8),
        TRIGGERS.replace("1748942772", "1.748942772E+09").getBytes(UTF_8),
        (TRIGGERS + TRIGGERS).getBytes(UTF_8),
        reversed.getBytes(UTF_8));
  }

  @ParameterizedTest(name = "form {index}")
  @MethodSource("forms")
  void aTriggersFileGivesTheSameCoincidencesInEveryForm(byte[] content) throws IOException {
    CommandResult run =
        ticks("coincide", Files.write(folder.resolve("t"), content), "--format", "csv");
    assertThat(events(run)).isEqualTo(EVENTS);
    assertThat(run.err()).contains("2 coincidences", "Expected accidentals");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1748942772,400 | 1.74894E+09,400 | line 5: tai_seconds '1.74894E+09' has lost its last digits",
        "999999950      | 1000000000      | line 4: nanoseconds '1000000000' is out of range",
        "nanoseconds    | nanosecs        | line 1: the header has no column nanoseconds",
        "time_valid     | time_vaild      | line 1: column 'time_vaild' is unknown",
        "false          | maybe           | line 6: time_valid 'maybe' is neither true nor false",
        "pedestal       | pedestl         | line 3: trigger_class 'pedestl' is not a trigger class"
      })
  void aFaultyTriggersFileGivesItsLineAndNoResult(String good, String bad, String message)
      throws IOException {
    CommandResult run = ticks("coincide", file("t.csv", TRIGGERS.replace(good, bad)));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("t.csv " + message).hasLineCount(1);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void everyFieldOfAPublishedTriggerIsAKnownColumn() throws IOException {
    List<String> names = Trigger.getClassSchema().getFields().stream().map(Field::name).toList();
    String row =
        names.stream()
            .map(name -> name.matches("telescope_id|tai_seconds|nanoseconds") ? "1" : "")
            .collect(Collectors.joining(","));
    CommandResult run = ticks("coincide", file("t.csv", String.join(",", names) + "\n" + row));

    assertThat(run.status()).isZero();
    assertThat(run.err()).doesNotContain("unknown");
  }

  @Test
  void aCounterThatTheFileLacksIsAbsentAndNotZero() throws IOException {
    String rows = "telescope_id,tai_seconds,nanoseconds,readout_counter\n1,5,0,7\n2,5,1,0\n";
    CommandResult run = ticks("coincide", file("t.csv", rows), "--format", "jsonl");
    assertThat(run.out())
        .contains(
            "\"readout_counter\":7,\"busy_counter\":null",
            "\"readout_counter\":0,\"busy_counter\":null");
    assertThat(run.err())
        .contains("absent from the triggers, and so from the coincidences: busy_counter.");
    assertThat(ticks("coincide", file("t.csv", TRIGGERS), "--format", "csv").out())
        .contains("\"\"readout_counter\"\":null")
        .doesNotContain("counter\"\":0");
    assertThat(ticks("coincide", file("t.csv", rows + "3,5,2,\n")).err())
        .contains("some triggers have no readout_counter");
  }

  @Test
  void severalTriggersFilesReadAsOne() throws IOException {
    List<String> lines = TRIGGERS.lines().toList();
    Path first = file("a.csv", String.join("\n", lines.subList(0, 3)));
    Path second = file("b.csv", lines.get(0) + "\n" + String.join("\n", lines.subList(3, 7)));
    assertThat(events(ticks("coincide", first, second, "--format", "csv"))).isEqualTo(EVENTS);
  }

  @Test
  void theRuleAndTheArrayFileApply() throws IOException {
    Path triggers = file("t.csv", TRIGGERS);
    assertThat(
            events(ticks("coincide", triggers, "--format", "csv", "--exclude-classes", "pedestal")))
        .containsExactly(EVENTS.get(1));

    Path array = file("a.csv", "telescope_id,address,delay_ns\n1,127.0.0.1,0\n3,127.0.0.3,1\n");
    CommandResult run = ticks("coincide", triggers, "--format", "csv", "--array", array);
    assertThat(events(run)).containsExactly(EVENTS.get(0), "1748942772,999999950,2,1 3");
    assertThat(run.err())
        .contains("skipped 2 triggers of telescopes that the array file lacks: 2.");
  }

  @Test
  void calibrateKeepsGeometryOutAndSaysWhereThereIsNoPeak() throws IOException {
    Path array =
        file(
            "a.csv",
            """
            telescope_id,address,x,delay_ns,#site
            1,127.0.0.1,0,10,a
            2,127.0.0.2,299.72,0,b
            3,127.0.0.3,0,77,c
            """);
    // From the north at 60°, telescope 2 sees a shower 500 ns sooner; its stamps are 3000 ns late.
    StringBuilder rows = new StringBuilder("telescope_id,tai_seconds,nanoseconds\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100; i++) {
      int time = random.nextInt(900_000_000);
      rows.append(
          "1,5,%s\n2,5,%s\n3,5,%s\n".formatted(time, time + 2500, random.nextInt(900_000_000)));
    }
    Path triggers = file("t.csv", rows.toString());
    CommandResult run = ticks("calibrate", triggers, "--array", array, "--pointing", "60,0");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .isEqualTo(
            """
            telescope_id,address,x,delay_ns,#site,delay_uncertainty_ns
            1,127.0.0.1,0,10,a,0
            2,127.0.0.2,299.72,3010,b,0.04
            3,127.0.0.3,0,77,c,
            """);
    assertThat(run.err()).contains("telescope 3: no significant peak");
    assertThat(
            ticks("calibrate", triggers, "--array", file("b.csv", run.out()), "--pointing", "60,0"))
        .isEqualTo(run);

    Path unrelated = file("c.csv", "telescope_id,address\n1,127.0.0.1\n3,127.0.0.3\n");
    assertThat(ticks("calibrate", triggers, "--array", unrelated).status()).isEqualTo(1);
  }

  @Test
  void replayMapsBoardsThatAreNotOnLoopback() throws IOException {
    Path array = file("a.csv", "telescope_id,address\n4,192.0.2.4\n9,192.0.2.9\n");
    assertThat(ticks("replay", "unread.pcap", "--array", array, "--print-array").out())
        .contains("\n4,127.0.0.1,55000,", "\n9,127.0.0.1,55001,");
  }

  @Test
  void decodeRefusesWhatIsNoCapture() throws IOException {
    CommandResult run = ticks("decode", file("t.csv", TRIGGERS));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("not a pcap or pcapng capture");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<String> events(CommandResult run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.out()
        .lines()
        .skip(1)
        .map(line -> String.join(",", List.of(line.split(",")).subList(1, 5)))
        .toList();
  }
}
