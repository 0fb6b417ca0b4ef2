package io.ticks.system.flink;

import static io.ticks.system.harness.Eventually.await;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.client.Cluster;
import io.ticks.schemas.Coincidence;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Site;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files in {@code examples/flink} on a local Flink, changed only as docs/flink.md says. */
class FlinkIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long SECOND = 1_000_000_000;
  private static final String BATCH_MODE = "SET 'execution.runtime-mode' = 'batch';\n";
  private static final List<TableDefinition> TABLES = TableDefinition.all();

  /** The night's queries, in the order in which they run. */
  private enum Query {
    RATES,
    MULTIPLICITIES,
    TRIGGER_ROWS,
    COINCIDENCE_ROWS,
    MEMBER_ROWS;

    String sql() throws IOException {
      String name = name().toLowerCase(Locale.ROOT);
      return name.endsWith("_rows") ? "SELECT * FROM " + name + ";\n" : file(name);
    }
  }

  @TempDir private static Path directory;
  @AutoClose private static Site site;
  private static FlinkProcess flink;
  private static FlinkNight night;
  private static final List<List<Object>> SAMPLES = new ArrayList<>();

  @BeforeAll
  static void run() throws Exception {
    site = Site.of(4);
    night = new FlinkNight(site);
    Cluster samples = site.own(Site.of(1)).cluster();
    StringBuilder everyTable = new StringBuilder();
    for (TableDefinition table : TABLES) {
      SAMPLES.add(SampleRecords.publish(samples, table));
      everyTable.append("SELECT * FROM `" + table.name() + "`;\n");
    }
    StringBuilder queries = new StringBuilder();
    for (Query query : Query.values()) {
      queries.append(query.sql());
    }
    List<String> scripts =
        List.of(
            bounded(definitions(samples)) + everyTable,
            BATCH_MODE + bounded(definitions(site.cluster())) + queries,
            definitions(site.cluster()) + queries);
    flink = site.own(new FlinkProcess(directory, scripts));
    flink.awaitScripts(2);
  }

  @Test
  void eachTableReadsEveryFieldOfOldAndNewRecords() throws IOException {
    for (int i = 0; i < TABLES.size(); i++) {
      List<JsonNode> rows = flink.rows(i);
      for (JsonNode row : rows) {
        assertThat(((ObjectNode) row).remove("record_time").asLong())
            .isEqualTo(SampleRecords.TIMESTAMP_MILLIS);
      }
      assertThat(rows)
          .as(TABLES.get(i).name())
          .map(FlinkIT::withoutNulls)
          .isNotEmpty()
          .isEqualTo(SAMPLES.get(i).stream().map(record -> withoutNulls(json(record))).toList());
    }
  }

  @Test
  void theRatesAreTheSimulatorsThoughATriggerIsRepeated() throws IOException {
    List<JsonNode> expected = new ArrayList<>();
    night.sent.stream()
        .collect(groupingBy(sent -> List.of((long) sent.telescopeId(), sent.taiNanos() / SECOND)))
        .forEach(
            (key, sent) ->
                expected.add(
                    row(
                        "telescope_id tai_seconds rate_hz busy_rate_hz",
                        key.get(0),
                        key.get(1),
                        sent.size(),
                        sent.stream().filter(SentTrigger::busy).count())));

    assertGives(Query.RATES, expected);
  }

  @Test
  void theMultiplicitiesAreTheSimulatorsThoughACoincidenceIsAborted() throws IOException {
    List<JsonNode> expected = new ArrayList<>();
    night.truth.stream()
        .collect(
            groupingBy(
                found -> List.of(night.obsId(found), found.telescopeIds().size()), counting()))
        .forEach(
            (key, count) ->
                expected.add(
                    row(
                        "obs_id subarray multiplicity coincidences",
                        key.get(0),
                        1,
                        key.get(1),
                        count)));

    assertGives(Query.MULTIPLICITIES, expected);
  }

  @Test
  void batchesUnnestToTheTriggersAndCoincidencesThatOurOwnReaderGives() throws IOException {
    assertGives(Query.TRIGGER_ROWS, night.triggers.stream().map(FlinkIT::json).toList());
    assertGives(
        Query.COINCIDENCE_ROWS,
        night.coincidences.stream()
            .map(found -> json(found).<JsonNode>without(List.of("telescope_ids", "triggers")))
            .toList());
  }

  @Test
  void eachCoincidenceHasItsTrueMembers() throws IOException {
    List<JsonNode> expected = new ArrayList<>();
    Map<Long, Long> eventIds =
        night.coincidences.stream()
            .collect(toMap(found -> Event.of(found).taiNanos(), Coincidence::getEventId));
    for (TrueCoincidence found : night.truth) {
      for (SentTrigger member : found.triggers()) {
        expected.add(
            row(
                "subarray tai_seconds nanoseconds obs_id event_id telescope_id offset_ns"
                    + " readout_counter busy_counter busy spi",
                found.subarray(),
                found.taiNanos() / SECOND,
                found.taiNanos() % SECOND,
                night.obsId(found),
                eventIds.get(found.taiNanos()),
                member.telescopeId(),
                member.trueNanos() - found.taiNanos(),
                member.readoutCounter(),
                member.busyCounter(),
                member.busy(),
                member.spi()));
      }
    }

    assertGives(Query.MEMBER_ROWS, expected);
  }

  /** The batch job ended with these rows, and the streaming job arrives at them. */
  private static void assertGives(Query query, List<? extends JsonNode> expected)
      throws IOException {
    int batch = TABLES.size() + query.ordinal();
    int streaming = batch + Query.values().length;
    assertThat(flink.rows(batch)).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected);
    await("the streaming job's " + query)
        .pollInterval(Duration.ofMillis(500))
        .until(() -> counted(flink.rows(streaming)).equals(counted(expected)));
  }

  private static Map<JsonNode, Long> counted(List<? extends JsonNode> rows) {
    return rows.stream().collect(groupingBy(row -> row, counting()));
  }

  private static String definitions(Cluster cluster) throws IOException {
    return (file("connection") + file("tables") + file("views"))
        .replace("http://localhost:8081", cluster.registryUrl())
        .replace("localhost:9092", cluster.bootstrapServers())
        .replace("'ticks.", "'" + cluster.topics().prefix() + ".");
  }

  private static String bounded(String definitions) {
    return definitions.replace("-- 'scan.bounded.mode'", "'scan.bounded.mode'");
  }

  private static String file(String name) throws IOException {
    return Files.readString(TableDefinition.FOLDER.resolve(name + ".sql"));
  }

  private static JsonNode row(String columns, Object... values) {
    ObjectNode row = JSON.createObjectNode();
    String[] names = columns.split(" ");
    for (int i = 0; i < names.length; i++) {
      row.putPOJO(names[i], values[i]);
    }
    return json(row);
  }

  /** Through text, so that a number's type depends on its value alone. */
  private static ObjectNode json(Object record) {
    try {
      return (ObjectNode) JSON.readTree(record.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A field that a record's form lacks is NULL to Flink. */
  private static JsonNode withoutNulls(JsonNode node) {
    if (node instanceof ObjectNode fields) {
      fields.removeNulls();
    }
    node.forEach(FlinkIT::withoutNulls);
    return node;
  }
}
