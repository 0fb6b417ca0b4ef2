package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.ArrayFile;
import io.ticks.array.Telescope;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.SwatRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file commands on real triggers, against the events that the real SWAT formed. */
class SwatFilesIT {
  private static final long SECOND = 1_000_000_000;
  private static final Map<Integer, Long> SHIFTS = Map.of(21, -1_583_800L, 24, 118_800L);

  @TempDir Path folder;

  @Test
  void coincideGivesSwatsEventsFromTheCsvAndFromTheCapture() throws IOException {
    List<String> events = rows("coincidences.csv");
    assertThat(events).hasSize(299);
    List<String> shuffled = new ArrayList<>(rows("triggers.csv"));
    Collections.shuffle(shuffled, new Random(1));
    for (Path file :
        List.of(Checkout.data("swat-obs97/triggers.csv"), triggers(shuffled), SwatRun.capture())) {
      assertThat(cells(ticks("coincide", SwatRun.WINDOW, file, "--format", "csv"), 1, 5))
          .isEqualTo(events);
      assertThat(
              cells(
                  ticks(
                      "coincide",
                      SwatRun.WINDOW,
                      file,
                      "--format",
                      "csv",
                      "--array",
                      SwatRun.arrayFile()),
                  1,
                  5))
          .isEqualTo(events);
    }
  }

  @Test
  void whatDecodePrintsGivesTheSameRecordsAsItsCapture() throws IOException {
    Path decoded =
        Files.writeString(
            folder.resolve("decoded.csv"), ticks("decode", SwatRun.capture(), "--format", "csv"));
    assertThat(ticks("coincide", SwatRun.WINDOW, decoded, "--format", "jsonl"))
        .hasLineCount(299)
        .isEqualTo(ticks("coincide", SwatRun.WINDOW, SwatRun.capture(), "--format", "jsonl"));
  }

  @Test
  void calibrateRecoversShiftedTelescopesAndBringsTheEventsBack() throws Exception {
    Path shifted = triggers(rows("triggers.csv").stream().map(SwatFilesIT::shifted).toList());
    List<String> original =
        members(ticks("coincide", SwatRun.WINDOW, SwatRun.capture(), "--format", "jsonl"));
    assertThat(ticks("coincide", SwatRun.WINDOW, shifted, "--format", "jsonl").lines().count())
        .isLessThan(250);

    Path calibrated =
        Files.writeString(
            folder.resolve("array.csv"),
            ticks("calibrate", shifted, "--array", SwatRun.arrayFile()));

    List<Telescope> telescopes = ArrayFile.read(calibrated).telescopes();
    assertThat(telescopes)
        .hasSize(8)
        .allSatisfy(
            t -> assertThat(t.delayNanos()).isCloseTo(SHIFTS.getOrDefault(t.id(), 0L), within(3L)));
    assertThat(Files.readAllLines(calibrated))
        .as("every delay has an uncertainty")
        .noneMatch(row -> row.endsWith(","));
    assertThat(
            members(
                ticks(
                    "coincide",
                    SwatRun.WINDOW,
                    shifted,
                    "--array",
                    calibrated,
                    "--format",
                    "jsonl")))
        .hasSize(299)
        .isEqualTo(original);
  }

  private static String shifted(String row) {
    String[] cells = row.split(",");
    long nanos =
        Long.parseLong(cells[1]) * SECOND
            + Long.parseLong(cells[2])
            + SHIFTS.getOrDefault(Integer.valueOf(cells[0]), 0L);
    return cells[0] + "," + nanos / SECOND + "," + nanos % SECOND + "," + cells[3];
  }

  /** Each coincidence as its members' telescopes and read-out counters. */
  private static List<String> members(String jsonLines) {
    Pattern member = Pattern.compile("\"telescope_id\":(\\d+).*?\"readout_counter\":(\\d+)");
    return jsonLines
        .lines()
        .map(
            line ->
                member
                    .matcher(line)
                    .results()
                    .map(m -> m.group(1) + ":" + m.group(2))
                    .sorted()
                    .toList())
        .map(members -> assertThat(members).hasSizeGreaterThan(1).actual().toString())
        .toList();
  }

  private Path triggers(List<String> rows) throws IOException {
    String header = "telescope_id,tai_seconds,nanoseconds,readout_counter\n";
    return Files.writeString(folder.resolve("triggers.csv"), header + String.join("\n", rows));
  }

  private static List<String> rows(String name) throws IOException {
    return Files.readString(Checkout.data("swat-obs97/" + name)).lines().skip(1).toList();
  }

  private static List<String> cells(String csv, int from, int to) {
    return csv.lines()
        .skip(1)
        .map(row -> String.join(",", Arrays.copyOfRange(row.split(","), from, to)))
        .toList();
  }

  private static String ticks(Object... words) {
    Command command = Command.run(Stream.of(words).map(String::valueOf).toList());
    assertThat(command.status()).as(command.err()).isZero();
    return command.out();
  }
}
