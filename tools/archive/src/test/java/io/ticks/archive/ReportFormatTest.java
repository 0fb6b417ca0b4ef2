package io.ticks.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.archive.model.ObservationReport;
import io.ticks.client.RecordKind;
import io.ticks.schemas.Incident;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReportFormatTest {
  private static final String NAME = "<img src=\"x\"> & %s \033[2J\nnext";

  private final HandmadeRecords records = new HandmadeRecords();

  private ObservationReport report() {
    records.name(NAME);
    records
        .of(RecordKind.INCIDENTS)
        .add(
            new Incident("lost", 1, 5L, "", false, 2L, 0L, "<b>", 0L, 0L, 0L, "", 0L, 0, 0, false));
    records
        .of(RecordKind.INCIDENTS)
        .add(new Incident("reset", 9, 0L, "", false, 1L, 0L, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
    return records.second(0, 7).second(1, 7).stoppedAfter(2).report();
  }

  @Test
  void thePageShowsNamesAsTextAndLoadsNothing() {
    assertThat(ReportFormat.HTML.render(report()))
        .contains("&lt;img src=&quot;x&quot;&gt; &amp; %s", "&lt;b&gt;", "<svg")
        .doesNotContain("<img", "<b>", "\033", "<script", "<link", "url(", "href");
  }

  @Test
  void theTextCannotSteerATerminal() {
    assertThat(ReportFormat.TEXT.render(report()))
        .containsPattern("1 <img.*\\?\\[2J next +2 .* -4.0 ± 0.0 ns +0.00 s +50.00%\n")
        .containsPattern("lost +1 +<b> +2 +5\n")
        .as("another subarray's incident")
        .doesNotContain("reset");
  }

  @Test
  void theJsonHasExactValuesInSnakeCase() throws IOException {
    JsonNode json = new ObjectMapper().readTree(ReportFormat.JSON.render(report()));

    assertThat(json.at("/telescopes/0/name").asText()).isEqualTo(NAME);
    assertThat(json.at("/telescopes/1/residuals/mean_ns").asDouble()).isEqualTo(4);
    assertThat(json.at("/telescopes/1/dropped_fraction").asDouble()).isEqualTo(0.5);
    assertThat(json.at("/total/elapsed_ns").asLong()).isEqualTo(2_000_000_000);
    assertThat(json.at("/settings/window_ns").asInt()).isEqualTo(400);
  }

  @ParameterizedTest
  @EnumSource
  void anObservationThatHasNotBegunHasNoFiguresThatAreNoNumbers(ReportFormat format) {
    records.record.setWindowNs(0);
    assertThat(format.render(records.neverStopped().report()))
        .contains("is unfinished")
        .doesNotContain("NaN", "Infinity");
  }
}
