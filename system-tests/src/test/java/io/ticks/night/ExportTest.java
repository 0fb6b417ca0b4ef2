package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.archive.StoredExport;
import io.ticks.archive.StoredObservation;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.Selection;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.ReadListener;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.system.Command;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.DuckDb;
import io.ticks.system.harness.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Debian's astropy and DuckDB read from an export, against the simulator's truth. */
class ExportTest {
  private static final String PYTHON = "/usr/bin/python3";

  /** Each would be something else than text, or would end its line, if it were not escaped. */
  private static final List<String> NAMES =
      List.of("no", "1e3", "2026-01-05", "a\"b': [c] #\n# d\\ \u2028é🔭", "=");

  private static final Direction POINTING = new Direction(60, 90);

  @TempDir private static Path folder;
  private static ArchivedNight observed;
  private static StoredObservation stored;

  @BeforeAll
  static void export() {
    TelescopeArray array =
        Telescopes.of(
            NAMES.size(),
            id -> {
              Telescope at = Telescopes.at(id, "null", 1e-7, 40.5 * id, 130L * id - 300, 1);
              return Telescope.of(id, at.address(), at.port())
                  .withName(NAMES.get(id - 1), at.type())
                  .withPosition(at.x(), at.y(), 0)
                  .withDelayNanos(at.delayNanos());
            });
    Scenario scenario =
        new Scenario(array)
            .rateHz(1000)
            .busyShare(0.1)
            .pointing(POINTING)
            .initialCounters(0, (1L << 32) - 600, 77, 0);
    Night night = new Night(scenario, new Rule(100, 2, Map.of(), Set.of(), POINTING));
    observed = new ArchivedNight(night, Policy.DEFAULT, 200, 1700);
    night.run(2000);
    stored = observed.end();
    stored.export(ExportRequest.of(folder.resolve("whole"), ExportFormat.ECSV));
    stored.export(ExportRequest.of(folder.resolve("parquet"), ExportFormat.PARQUET));

    Night dark = Night.onBench(2, 1);
    ArchivedNight empty = new ArchivedNight(dark, Policy.DEFAULT, 60_000, 70_000);
    StoredObservation nothing = empty.end();
    nothing.export(ExportRequest.of(folder.resolve("empty"), ExportFormat.ECSV));
    nothing.export(ExportRequest.of(folder.resolve("empty"), ExportFormat.PARQUET));
  }

  private static String python(Object... words) throws Exception {
    for (String module : List.of("astropy", "matplotlib")) {
      Checkout.require(
          Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", module)),
          "python3-" + module + " is not installed");
    }
    try (Script script =
        new Script(
            folder, Map.of(), Stream.concat(Stream.of(PYTHON), Stream.of(words)).toArray())) {
      assertThat(script.awaitExit()).as(script.err()).isZero();
      return script.out();
    }
  }

  @Test
  void astropyReadsExactlyTheTrueEventsAndTriggers() throws Exception {
    List<JsonNode> tables = new ArrayList<>();
    for (String line :
        python(
                Checkout.ROOT.resolve("system-tests/src/test/resources/read-export.py"),
                "whole/events.ecsv",
                "whole/triggers.ecsv",
                "empty/events.ecsv",
                "empty/triggers.ecsv")
            .lines()
            .toList()) {
      tables.add(new ObjectMapper().readTree(line));
    }
    Map<Long, String> events = new TreeMap<>();
    List<String> triggers = expect(events);

    Invariants.same("events", rows(tables.get(0)), List.copyOf(events.values()));
    Invariants.same("triggers", rows(tables.get(1)), triggers);
    assertThat(String.join("\n", triggers))
        .contains("dropped", "pedestal", "keep_all", "busy", " 4294967295 ");
    assertThat(tables.get(0).get("types"))
        .as("astropy writes only signed lists as FITS")
        .extracting(JsonNode::asText)
        .containsExactly(
            "uint64 uint8 uint64 uint64 uint32 uint32 int64[] int32[] int32[]".split(" "));
    JsonNode meta = tables.get(0).get("meta");
    assertThat(tables.get(1).get("meta")).isEqualTo(meta);
    assertThat(meta.get("telescopes")).extracting(t -> t.get("name").textValue()).isEqualTo(NAMES);
    assertThat(meta.at("/telescopes/0").toString())
        .endsWith("\"type\":\"null\",\"x_m\":1.0E-7,\"y_m\":40.5,\"z_m\":0.0,\"delay_ns\":-170}");
    assertThat(meta.get("obs_id").longValue()).isEqualTo(ArchivedNight.OBS_ID);
    assertThat(meta.get("start_time_qns").longValue()).isEqualTo(800_000_000);
    assertThat(meta.get("altitude_degrees").doubleValue()).isEqualTo(60);
    assertThat(meta.get("finished").booleanValue()).isTrue();
    assertThat(tables.subList(2, 4))
        .allMatch(empty -> rows(empty).isEmpty() && !empty.at("/meta/finished").asBoolean(true));
  }

  @Test
  void duckDbReadsExactlyTheTrueEventsAndTriggers() throws Exception {
    Map<Long, String> events = new TreeMap<>();
    List<String> triggers = expect(events);

    Invariants.same(
        "events",
        DuckDb.rows(folder, "FROM 'parquet/events.parquet'"),
        List.copyOf(events.values()));
    Invariants.same("triggers", DuckDb.rows(folder, "FROM 'parquet/triggers.parquet'"), triggers);
    assertThat(
            DuckDb.rows(folder, "SELECT column_type FROM (DESCRIBE FROM 'parquet/events.parquet')"))
        .containsExactly(
            "UBIGINT UTINYINT UBIGINT UBIGINT UINTEGER UINTEGER BIGINT[] INTEGER[] INTEGER[]"
                .split(" "));
    assertThat(
            DuckDb.rows(
                folder,
                "SELECT decode(value) FROM parquet_kv_metadata('parquet/events.parquet') WHERE key = 'obs_id'"))
        .containsExactly("" + ArchivedNight.OBS_ID);
    assertThat(DuckDb.rows(folder, "FROM 'empty/triggers.parquet'")).isEmpty();
  }

  @Test
  void aSelectionHasItsTriggersAndTheirWholeEvents() throws Exception {
    long start = observed.observation.startNanos();
    Stretch span = new Stretch(start + 512_345_678, start + 987_654_321);
    ObservationReport report =
        stored.export(
            new ExportRequest(
                folder.resolve("part"),
                ExportFormat.PARQUET,
                new Selection(span, Set.of(2, 5), false),
                false));
    stored.export(
        new ExportRequest(
            folder.resolve("events"),
            ExportFormat.PARQUET,
            new Selection(Stretch.ALWAYS, Set.of(), true),
            false));

    String chosen =
        "FROM 'parquet/triggers.parquet' WHERE tel_id IN (2, 5) AND trigger_time_s::BIGINT * 1000000000 + trigger_time_qns // 4 BETWEEN %s AND %s"
            .formatted(span.fromNanos(), span.toNanos() - 1);
    assertThat(report.warnings()).isEmpty();
    assertThat(report.total().elapsedNs()).isEqualTo(span.nanos());
    assertThat(DuckDb.rows(folder, "FROM 'part/triggers.parquet'"))
        .hasSizeGreaterThan(500)
        .isEqualTo(DuckDb.rows(folder, chosen));
    assertThat(DuckDb.rows(folder, "FROM 'part/events.parquet'"))
        .isEqualTo(
            DuckDb.rows(
                folder,
                "FROM 'parquet/events.parquet' WHERE event_id IN (SELECT event_id "
                    + chosen
                    + ") ORDER BY event_id"));
    assertThat(folder.resolve("events").toFile().list()).containsExactly("events.parquet");
    assertThat(DuckDb.rows(folder, "FROM 'events/events.parquet'"))
        .isEqualTo(DuckDb.rows(folder, "FROM 'parquet/events.parquet'"));
  }

  @Test
  void searchedAgainWithNoOverridesItGivesTheSameEventsAndIds() throws Exception {
    for (String name : List.of("parquet", "whole")) {
      Command again =
          Command.run(
              List.of(
                  "coincide",
                  folder.resolve(name).toString(),
                  "--out",
                  folder.resolve(name + "-again").toString()));
      assertThat(again.status()).as(again.err()).isZero();
      ObservationReport report =
          StoredExport.open(folder.resolve(name + "-again"), ReadListener.SILENT).report();
      assertThat(figures(report)).isEqualTo(figures(stored.report()));
    }

    assertThat(DuckDb.rows(folder, "FROM 'parquet-again/events.parquet'"))
        .isEqualTo(DuckDb.rows(folder, "FROM 'parquet/events.parquet'"));
    assertThat(DuckDb.rows(folder, "FROM 'parquet-again/triggers.parquet'"))
        .isEqualTo(
            DuckDb.rows(
                folder, "SELECT *, event_id, readout_requested FROM 'parquet/triggers.parquet'"));
    assertThat(Files.readString(folder.resolve("whole-again/events.ecsv")))
        .isEqualTo(
            Files.readString(folder.resolve("whole/events.ecsv"))
                .replace("searched_again: false", "searched_again: true"));
  }

  @Test
  void anotherRuleKeepsWhatWasStoredAndNeverReplacesTheNight() throws Exception {
    String night = folder.resolve("parquet").toString();
    Command narrow =
        Command.run(
            List.of(
                "coincide",
                night,
                "--min-telescopes",
                "1",
                "--out",
                folder.resolve("single").toString()));
    assertThat(narrow.status()).as(narrow.err()).isZero();

    assertThat(
            DuckDb.rows(
                folder,
                "SELECT stored_event_id, image_stored, obs_id FROM 'single/triggers.parquet' WHERE event_id > 0"))
        .isEqualTo(
            DuckDb.rows(
                folder,
                "SELECT event_id, readout_requested, obs_id FROM 'parquet/triggers.parquet'"));
    assertThat(
            DuckDb.rows(folder, "SELECT sum(len(tel_ids_with_data)) FROM 'single/events.parquet'"))
        .isEqualTo(
            DuckDb.rows(
                folder, "SELECT count(*) FROM 'parquet/triggers.parquet' WHERE readout_requested"));
    Command over = Command.run(List.of("coincide", night, "--out", night));
    assertThat(over.status()).isEqualTo(2);
    assertThat(over.err()).contains("holds an export");
  }

  /** The last digits of a sum depend on its order. */
  private static String figures(ObservationReport report) {
    return report.telescopes().toString().replaceAll("(\\.\\d{9})\\d+", "$1");
  }

  private static List<String> rows(JsonNode table) {
    return table.get("rows").valueStream().map(JsonNode::asText).toList();
  }

  /** Fills in the events, and returns the triggers. Only the keep-all stretches are the app's. */
  private static List<String> expect(Map<Long, String> events) {
    Map<SentTrigger, Long> coincident = new HashMap<>();
    for (TrueCoincidence coincidence : observed.truth()) {
      long id = idAt(coincidence.taiNanos());
      coincidence.triggers().forEach(member -> coincident.put(member, id));
      boolean pedestals =
          coincidence.triggers().stream()
              .allMatch(t -> TriggerClass.of(t.spi()) == TriggerClass.PEDESTAL);
      events.put(id, event(id, pedestals ? 2 : 1, coincidence.taiNanos(), coincidence.triggers()));
    }
    List<String> rows = new ArrayList<>();
    for (SentTrigger t :
        observed.sent().stream()
            .sorted(
                Comparator.comparingLong(SentTrigger::taiNanos)
                    .thenComparingInt(SentTrigger::telescopeId))
            .toList()) {
      String verdict = verdictOn(t, coincident.containsKey(t));
      boolean kept = !t.busy() && !verdict.equals("dropped");
      long id = coincident.getOrDefault(t, 0L);
      if (kept && id == 0) {
        Telescope telescope = observed.night.array.telescopes().get(t.telescopeId() - 1);
        long nanos = t.taiNanos() - telescope.delayNanos() + POINTING.leadNanos(telescope);
        id = idAt(nanos) + t.telescopeId();
        events.put(id, event(id, 0, nanos, List.of(t)));
      }
      int type = TriggerClass.of(t.spi()) == TriggerClass.PEDESTAL ? 0 : 3;
      rows.add(
          cells(t.telescopeId(), t.readoutCounter(), type, time(t.taiNanos()), kept, !t.busy())
              + " "
              + cells(
                  t.spi() & 0x7F7F,
                  ArchivedNight.OBS_ID,
                  id,
                  verdict,
                  t.busyCounter(),
                  t.spi(),
                  true));
    }
    return rows;
  }

  private static String verdictOn(SentTrigger trigger, boolean coincident) {
    if (trigger.busy()) {
      return "busy";
    } else if (TriggerClass.of(trigger.spi()) == TriggerClass.PEDESTAL) {
      return "pedestal";
    } else if (coincident) {
      return "coincidence";
    }
    return observed.outcome().verdicts.stream()
            .filter(
                verdict ->
                    verdict.getKeepAll() && verdict.getTelescopeId() == trigger.telescopeId())
            .anyMatch(
                verdict ->
                    Outcome.startNanos(verdict) <= trigger.taiNanos()
                        && trigger.taiNanos() < Outcome.endNanos(verdict))
        ? "keep_all"
        : "dropped";
  }

  /** The manual's formula. */
  private static long idAt(long nanos) {
    return 1 + (nanos - observed.observation.startNanos() + Night.SECONDS) * (NAMES.size() + 1);
  }

  private static String event(long id, int type, long nanos, List<SentTrigger> members) {
    List<SentTrigger> byTelescope =
        members.stream().sorted(Comparator.comparingInt(SentTrigger::telescopeId)).toList();
    return cells(
        id,
        type,
        ArchivedNight.SB_ID,
        ArchivedNight.OBS_ID,
        time(nanos),
        byTelescope.stream().map(SentTrigger::readoutCounter).toList(),
        byTelescope.stream().map(SentTrigger::telescopeId).toList(),
        byTelescope.stream().filter(t -> !t.busy()).map(SentTrigger::telescopeId).toList());
  }

  private static String time(long nanos) {
    return cells(nanos / Night.SECONDS, nanos % Night.SECONDS * 4);
  }

  /** As Python prints them. */
  private static String cells(Object... values) {
    return Stream.of(values)
        .map(value -> value instanceof Boolean flag ? flag ? "True" : "False" : value.toString())
        .collect(Collectors.joining(" "));
  }

  @Test
  void theExampleScriptPlotsIt() throws Exception {
    assertThat(python(Checkout.ROOT.resolve("examples/plot-export.py"), "whole", "plot.png"))
        .startsWith(stored.report().total().coincidences() + " coincidences of ")
        .endsWith("; " + observed.sent().size() + " triggers\n");
    assertThat(ImageIO.read(folder.resolve("plot.png").toFile()).getWidth()).isEqualTo(1100);
  }
}
