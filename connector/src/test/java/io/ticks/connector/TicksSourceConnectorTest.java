package io.ticks.connector;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.HostClock;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import io.ticks.schemas.Status;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.management.ObjectName;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.source.ExactlyOnceSupport;
import org.junit.jupiter.api.Test;

class TicksSourceConnectorTest {
  private static final String TABLE_START = "| Setting | Type | Default | Range | Meaning |\n";

  @Test
  void eachPortGoesToOneTaskAndNoTaskIsIdle() {
    TicksSourceConnector connector = new TicksSourceConnector();
    connector.start(
        Map.of(
            "boards",
            "1@127.0.0.1:7001, 2@127.0.0.2:7001, 3@127.0.0.1:7002, 4@127.0.0.1",
            "buffer.bytes",
            "4000000"));

    assertThat(connector.taskConfigs(2))
        .extracting(task -> task.get("boards"))
        .containsExactly("1@127.0.0.1:7001,2@127.0.0.2:7001", "3@127.0.0.1:7002,4@127.0.0.1:55000");
    assertThat(connector.taskConfigs(9))
        .extracting(task -> task.get("buffer.bytes"))
        .containsExactly("2000000", "1000000", "1000000");
  }

  @Test
  void onlyOffsetsOfItsOwnBoardsCanBeWritten() {
    Map<String, ?> offset = Map.of("session", 7);
    Map<String, ?> own = Map.of("telescope_id", "7");
    Map<String, ?> task = Map.of("task_of_telescope", "7");
    assertThat(alter(List.of(own, task), offset)).isTrue();
    assertThatThrownBy(() -> alter(List.of(task), Map.of("session", 7, "7", "1 2")))
        .hasMessageContaining("'1 2' is not");
    for (Map<String, ?> other :
        List.<Map<String, ?>>of(
            Map.of("telescope_id", "8"),
            Map.of("telescope_id", 7),
            Map.of("telescope", "7"),
            Map.of("telescope_id", "7", "port", "1"))) {
      assertThatThrownBy(() -> alter(List.of(own, other), offset))
          .hasMessageStartingWith(other + " is not a source partition of this connector");
    }
  }

  @Test
  void aResetRemovesWhateverIsStoredButAMistypedRemovalIsRefused() {
    Map<String, ?> former = Map.of("telescope_id", "8");
    Map<String, ?> mistyped = Map.of("telescope_id", 7);
    assertThat(alter(List.of(former, mistyped), null)).isTrue();
    assertThatThrownBy(() -> alter(List.of(mistyped), null)).hasMessageContaining("in quotes");
  }

  private static boolean alter(List<Map<String, ?>> partitions, Map<String, ?> offset) {
    Map<Map<String, ?>, Map<String, ?>> offsets = new HashMap<>();
    partitions.forEach(partition -> offsets.put(partition, offset));
    return new TicksSourceConnector().alterOffsets(Map.of("boards", "7@127.0.0.1"), offsets);
  }

  @Test
  void itSaysThatItCannotDeliverExactlyOnce() {
    assertThat(new TicksSourceConnector().exactlyOnceSupport(Map.of()))
        .isEqualTo(ExactlyOnceSupport.UNSUPPORTED);
  }

  @Test
  void theMetricsOfATaskThatIsStuckBlameNoBoard() throws Exception {
    var beans = ManagementFactory.getPlatformMBeanServer();
    ObjectName bean = new ObjectName("io.ticks:type=board,connector=stuck,telescope=7");
    try (TicksSourceMetrics metrics = new TicksSourceMetrics("stuck", List.of(7), () -> 0)) {
      Status status = new Status();
      status.setTelescopeId(7);
      status.setState("silent");
      status.setHostTimeMs(HostClock.millis() + 60_000);
      metrics.update(status);
      assertThat(beans.getAttribute(bean, "Silent")).isEqualTo(1L);

      status.setHostTimeMs(HostClock.millis() - 60_000);
      assertThat(beans.getAttribute(bean, "Silent")).isEqualTo(0L);
      assertThat((long) beans.getAttribute(bean, "StatusAgeMs")).isGreaterThanOrEqualTo(60_000);
    }
  }

  @Test
  void theStoredOffsetFormatIsRead() {
    Map<String, Long> stored =
        Map.ofEntries(
            Map.entry("session", 7L),
            Map.entry("readout_counter", 4_000_000_000L),
            Map.entry("busy_counter", 2L),
            Map.entry("tai_seconds", 1_750_000_000L),
            Map.entry("nanoseconds", 5L),
            Map.entry("pps_counter", 9L),
            Map.entry("arrival_ms", 11L),
            Map.entry("unreported_lost", 12L),
            Map.entry("unreported_recovered", 13L),
            Map.entry("unreported_unstamped", 14L),
            Map.entry("lagging", 1L));
    BoardPosition position =
        new BoardPosition(
            4_000_000_000L,
            2,
            BoardPosition.UNKNOWN,
            BoardTime.of(1_750_000_000, 5),
            9,
            new ArrivalTime(11),
            BoardPosition.UNKNOWN,
            12,
            13,
            14,
            true);

    assertThat(SourceOffsets.position(stored)).isEqualTo(position);
    assertThat(SourceOffsets.offset(7, position)).isEqualTo(stored);
  }

  @Test
  void anOffsetKeepsWhatDatesBusyTriggersAndCountsWraps() {
    BoardPosition position =
        new BoardPosition(1, 2, 3, BoardTime.of(40, 5), 6, new ArrivalTime(7), 38, 0, 0, 0, false);

    Map<String, Long> offset = SourceOffsets.offset(7, position);

    assertThat(offset).containsEntry("bunch_counter", 3L).containsEntry("readout_tai_seconds", 38L);
    assertThat(SourceOffsets.position(offset)).isEqualTo(position);
  }

  /** With {@code -Dticks.writeDocs=true} it rewrites the table instead of failing. */
  @Test
  void theManualsTableIsTheConfigDef() throws IOException {
    Path page = Path.of(System.getProperty("ticks.root"), "docs", "connector.md");
    String text = Files.readString(page);
    int start = text.indexOf(TABLE_START);
    String table =
        TABLE_START
            + "| --- | --- | --- | --- | --- |\n"
            + TicksSourceConfig.definition().configKeys().values().stream()
                .map(TicksSourceConnectorTest::row)
                .collect(joining());
    String generated =
        text.substring(0, start) + table + text.substring(text.indexOf("\n\n", start) + 1);
    if (Boolean.getBoolean("ticks.writeDocs")) {
      Files.writeString(page, generated);
    }

    assertThat(Files.readString(page)).as("run with -Dticks.writeDocs=true").isEqualTo(generated);
  }

  private static String row(ConfigDef.ConfigKey key) {
    List<String> cells =
        List.of(
            "`" + key.name + "`",
            key.type.name().toLowerCase(Locale.ROOT),
            key.hasDefault() ? "`" + key.defaultValue + "`" : "required",
            key.validator == null ? "" : key.validator.toString(),
            key.documentation);
    return cells.stream().collect(joining(" | ", "| ", " |\n"));
  }
}
