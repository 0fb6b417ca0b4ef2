package io.ticks.archive;

import static io.ticks.archive.HandmadeRecords.SECOND;
import static io.ticks.archive.HandmadeRecords.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.SearchSettings;
import io.ticks.array.Direction;
import io.ticks.capture.ReadListener;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoredExportTest {
  private final HandmadeRecords records = new HandmadeRecords().second(0, 7).second(1, 7);
  @TempDir private Path folder;

  private static StoredExport open(Path path) {
    return StoredExport.open(path, ReadListener.SILENT);
  }

  private static List<String> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream().filter(line -> !line.startsWith("#")).toList();
  }

  /** Release 0.2.0 wrote these files, of an observation that began a second late. */
  @Test
  void anExportOfTheSecondReleaseGivesItsEventsAndIdsAgain() throws Exception {
    Path old = Path.of(getClass().getResource("/export-0.2.0").toURI());
    StoredExport export = open(old);
    export.searchInto(folder, export.settings(), found -> {});

    assertThat(rows(folder.resolve("events.ecsv")))
        .hasSize(4)
        .isEqualTo(rows(old.resolve("events.ecsv")));
    ObservationReport report = export.report();
    assertThat(report.start().taiSeconds()).isEqualTo(START + 1);
    assertThat(report.total().triggers()).isEqualTo(8);
    assertThat(report.total().dropped()).isEqualTo(3);
    assertThat(report.notes()).singleElement().asString().contains("no record of incidents");
  }

  @ParameterizedTest
  @EnumSource
  void settingsPointingsAndTheReportComeBackWhole(ExportFormat format) {
    records.name("a\"b': [c] #\n é");
    records.record.setMuonBit(14);
    records.record.setExcludeClasses(List.of("software"));
    records.pointings.put(START * SECOND - 5, new Direction(60.000001, 359));
    records.of(RecordKind.INCIDENTS).add(HandmadeRecords.incident("lost", 1, 5, "a"));
    ObservationReport report = records.stoppedAfter(2).export(ExportRequest.of(folder, format));

    assertThat(open(folder).settings())
        .isEqualTo(
            new SearchSettings(ObservationRecords.settings(records.record), records.pointings));
    assertThat(ReportFormat.HTML.render(open(folder).report()))
        .isEqualTo(ReportFormat.HTML.render(report));
  }

  @Test
  void aPublishedPointingHoldsFromItsOwnTime() {
    records.record.getTelescopes().get(1).setXM(900);
    records.pointings.put((START + 1) * SECOND, new Direction(45, 0));
    records.stoppedAfter(2).export(ExportRequest.of(folder, ExportFormat.PARQUET));
    List<Long> seconds = new ArrayList<>();
    open(folder).search(open(folder).settings(), found -> seconds.add(found.getTaiSeconds()));

    assertThat(seconds).containsExactly(START);
  }

  @ParameterizedTest
  @EnumSource
  void aFileThatIsCutOffIsNamed(ExportFormat format) throws IOException {
    records.stoppedAfter(2).export(ExportRequest.of(folder, format));
    Path file = folder.resolve(format.fileName("triggers"));
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 20));

    assertThatThrownBy(() -> open(folder).search(open(folder).settings(), found -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "copy it again");
  }
}
