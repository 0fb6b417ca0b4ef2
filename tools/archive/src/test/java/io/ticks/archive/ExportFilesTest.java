package io.ticks.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.Selection;
import io.ticks.archive.model.Stretch;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportFilesTest {
  private final HandmadeRecords records = new HandmadeRecords().second(0, 7);
  @TempDir private Path folder;

  private List<String> rows(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream()
        .filter(line -> !line.startsWith("#"))
        .skip(1)
        .toList();
  }

  @Test
  void keptTriggersAreEventsAndEachTriggerIsWrittenOnce() throws IOException {
    ((Verdict) records.of(RecordKind.VERDICTS).get(1)).setKeepAll(true);
    ((Trigger) records.of(RecordKind.TRIGGERS).get(1)).setSpi(0xAAAA);
    ((Trigger) records.of(RecordKind.TRIGGERS).get(3)).setSpi(0x8090);
    records.of(RecordKind.TRIGGERS).addAll(List.copyOf(records.of(RecordKind.TRIGGERS)));

    records.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV));

    assertThat(rows("triggers.ecsv"))
        .containsExactly(
            "1 1000 3 1800000000 400 True True 2 7 3000000301 coincidence 0 2 True",
            "2 1000 3 1800000000 436 True True 2 7 3000000301 coincidence 0 2 True",
            "1 1001 3 1800000000 3600 False True 0 7 0 dropped 0 43690 True",
            "2 1001 2 1800000000 7200 True True 16 7 3000005388 keep_all 0 32912 True");
    assertThat(rows("events.ecsv"))
        .containsExactly(
            "3000000301 1 0 7 1800000000 400 [1000,1000] [1,2] [1,2]",
            "3000005388 2 0 7 1800000000 7180 [1001] [2] [2]");
    assertThat(folder.toFile().list())
        .containsOnly("events.ecsv", "triggers.ecsv", "observation.json");
  }

  @Test
  void aTriggerThatStillAwaitsItsVerdictIsNoEventYet() throws IOException {
    records.of(RecordKind.VERDICTS).clear();
    records.neverStopped().export(ExportRequest.of(folder, ExportFormat.ECSV));

    assertThat(rows("events.ecsv")).hasSize(1);
    assertThat(folder.resolve("events.ecsv")).content().contains("finished: false", "unfinished");
  }

  @Test
  void anExportThatIsStoppedLeavesTheEarlierOneAndNothingElse() throws IOException {
    records.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV));
    StoredObservation longer = records.second(1, 7).stoppedAfter(2);

    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(
              () -> longer.export(ExportRequest.of(folder, ExportFormat.ECSV).overwriting()))
          .isInstanceOf(FailureException.class);
    } finally {
      Thread.interrupted();
    }

    assertThat(folder.toFile().list())
        .containsOnly("events.ecsv", "triggers.ecsv", "observation.json");
    assertThat(rows("triggers.ecsv")).hasSize(4);
    longer.export(ExportRequest.of(folder, ExportFormat.ECSV));
    assertThat(rows("triggers.ecsv")).hasSize(8);
  }

  @Test
  void anExportThatLacksRecordsNeverReplacesAnother() throws IOException {
    ExportRequest request = ExportRequest.of(folder, ExportFormat.ECSV);
    records.stoppedAfter(1).export(request);
    records.of(RecordKind.COINCIDENCES).clear();
    assertThatThrownBy(() -> records.stoppedAfter(1).export(request))
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll("is incomplete", "Nothing is written");
    records.of(RecordKind.VERDICTS).clear();
    records.unreadable = Optional.of("check the registry.");
    assertThatThrownBy(() -> records.stoppedAfter(1).export(request))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("registry");
    assertThatThrownBy(
            () ->
                records
                    .stoppedAfter(1)
                    .export(
                        new ExportRequest(
                            folder,
                            ExportFormat.ECSV,
                            new Selection(Stretch.ALWAYS, Set.of(1), false),
                            false)))
        .isInstanceOf(InputException.class);

    assertThat(rows("events.ecsv")).hasSize(1);
  }

  @Test
  void filesThatMayHoldMoreAreReplacedOnlyOnRequest() throws IOException {
    assertThat(
            records.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV)).finished())
        .isTrue();
    assertThatThrownBy(
            () -> records.neverStopped().export(ExportRequest.of(folder, ExportFormat.ECSV)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("unfinished", "--overwrite");
    records.deleted.put(RecordKind.TRIGGERS, Deleted.SOME);
    records.of(RecordKind.TRIGGERS).remove(0);
    assertThatThrownBy(
            () -> records.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("partly expired", "--overwrite");

    HandmadeRecords other = new HandmadeRecords();
    other.record.setObsId(70);
    assertThatThrownBy(
            () -> other.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not an export of observation 70");
    assertThat(rows("triggers.ecsv")).hasSize(4);

    records.stoppedAfter(1).export(ExportRequest.of(folder, ExportFormat.ECSV).overwriting());
    assertThat(rows("triggers.ecsv")).hasSize(3);
  }
}
