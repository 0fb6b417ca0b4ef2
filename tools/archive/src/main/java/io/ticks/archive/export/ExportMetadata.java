package io.ticks.archive.export;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Moment;
import io.ticks.archive.model.SearchSettings;
import io.ticks.archive.model.SettingNames;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.table.TableFiles;
import io.ticks.archive.table.TableReader;
import io.ticks.array.Direction;
import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * What an export's tables say of themselves.
 *
 * @param selection which part they hold, or empty for all
 * @param searchedAgain their events are not those of the night
 */
public record ExportMetadata(
    SearchSettings settings, Coverage coverage, String selection, boolean searchedAgain) {
  private static final String SCHEDULED_START = "scheduled_start";

  Map<String, Object> names(ObservationReport report) {
    Map<String, Object> names = new LinkedHashMap<>();
    names.put("obs_id", report.obsId());
    names.put("sb_id", report.sbId());
    names.put("subarray", report.subarray());
    names.put("finished", report.finished());
    names.put("partly_expired", report.partlyExpired());
    names.put("warnings", report.warnings());
    names.put("time_scale", "TAI");
    put(names, "start", report.start());
    Moment end = report.end();
    if (end != null) {
      put(names, "end", end);
    }
    names.put("elapsed_ns", report.total().elapsedNs());
    names.put("live_ns", report.total().liveNs());
    names.putAll(report.settings());
    put(names, SCHEDULED_START, Moment.of(settings.observation().startNanos()));
    names.put("selection", selection);
    names.put("searched_again", searchedAgain);
    names.put(
        "pointings",
        settings.pointings().entrySet().stream()
            .map(
                e ->
                    List.<Number>of(
                        e.getKey() / NANOS_PER_SECOND,
                        4 * (e.getKey() % NANOS_PER_SECOND),
                        e.getValue().altitudeDegrees(),
                        e.getValue().azimuthDegrees()))
            .toList());
    return names;
  }

  private static void put(Map<String, Object> names, String name, Moment moment) {
    names.put(name + "_time_s", moment.taiSeconds());
    names.put(name + "_time_qns", 4L * moment.nanoseconds());
    names.put(name + "_utc", moment.utc());
  }

  /** Reads it from a table of an export. */
  public static ExportMetadata read(Path file) {
    try (TableReader table = TableFiles.open(file)) {
      Map<String, Object> names = table.metadata();
      long from = nanos(names, "start");
      long scheduled =
          names.containsKey(SCHEDULED_START + "_time_s")
              ? nanos(names, SCHEDULED_START)
              : startOfIds(file, names).orElse(from);
      NavigableMap<Long, Direction> pointings = new TreeMap<>();
      for (Object entry : list(names, "pointings")) {
        List<Number> cells = ((List<?>) entry).stream().map(Number.class::cast).toList();
        pointings.put(
            cells.get(0).longValue() * NANOS_PER_SECOND + cells.get(1).longValue() / 4,
            new Direction(cells.get(2).doubleValue(), cells.get(3).doubleValue()));
      }
      Stretch elapsed = new Stretch(from, from + number(names, "elapsed_ns"));
      return new ExportMetadata(
          new SearchSettings(SettingNames.settings(names, scheduled), pointings),
          new Coverage(
              elapsed,
              names.containsKey("end_time_s")
                  ? OptionalLong.of(nanos(names, "end"))
                  : OptionalLong.empty(),
              elapsed.toNanos(),
              Objects.equals(names.get("finished"), true),
              Objects.equals(names.get("partly_expired"), true),
              list(names, "warnings").stream().map(String::valueOf).toList()),
          names.getOrDefault("selection", "").toString(),
          Objects.equals(names.get("searched_again"), true));
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "%s is not a table of 'ticks export' (%s); copy it again, or export anew."
              .formatted(file, ErrorText.describe(e)),
          e);
    }
  }

  /**
   * Tables of 0.2.0 give only the start that the app made, which may be later than the scheduled
   * one from which ids count. Any event's id and time give that away.
   */
  private static OptionalLong startOfIds(Path file, Map<String, Object> names) throws IOException {
    Path events = file.resolveSibling(ExportFormat.ECSV.fileName(ExportFolder.EVENTS));
    if (!Files.exists(events)) {
      return OptionalLong.empty();
    }
    try (TableReader table = TableFiles.open(events)) {
      table.choose(List.of("event_id", "event_time_s", "event_time_qns"));
      return table.next()
          ? OptionalLong.of(
              (table.number(1) + 1) * NANOS_PER_SECOND
                  + table.number(2) / 4
                  - (table.number(0) - 1) / (list(names, "telescopes").size() + 1))
          : OptionalLong.empty();
    }
  }

  private static List<?> list(Map<String, Object> names, String name) {
    return (List<?>) names.getOrDefault(name, List.of());
  }

  private static long nanos(Map<String, Object> names, String name) {
    return number(names, name + "_time_s") * NANOS_PER_SECOND
        + number(names, name + "_time_qns") / 4;
  }

  private static long number(Map<String, Object> names, String name) {
    if (names.get(name) instanceof Number number) {
      return number.longValue();
    }
    throw new IllegalArgumentException("its metadata have no " + name);
  }
}
