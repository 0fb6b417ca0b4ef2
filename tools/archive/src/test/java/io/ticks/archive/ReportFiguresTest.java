package io.ticks.archive;

import static io.ticks.archive.HandmadeRecords.SECOND;
import static io.ticks.archive.HandmadeRecords.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.IncidentLine;
import io.ticks.client.RecordKind;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Trigger;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Figures that must not claim more than the records show. */
class ReportFiguresTest {
  private final HandmadeRecords records = new HandmadeRecords();

  /** Both telescopes trigger at 100 Hz in these seconds. */
  private void steady(int fromSecond, int toSecond, boolean secondIsBusy) {
    for (int i = 100 * fromSecond; i < 100 * toSecond; i++) {
      for (int id = 1; id <= 2; id++) {
        Trigger trigger =
            HandmadeRecords.trigger(id, START + i / 100, i % 100 * 10_000_000 + 5000, 5000 + i);
        trigger.setBusy(secondIsBusy && id == 2);
        records.of(RecordKind.TRIGGERS).add(trigger);
      }
    }
  }

  private void showers(int seconds) {
    for (int second = 0; second < seconds; second++) {
      records.second(second, 7);
    }
  }

  @Test
  void aSubarrayIsLiveOnlyWhileEnoughCamerasCanReadOut() {
    steady(0, 5, false);
    steady(5, 10, true);
    ObservationReport report = records.stoppedAfter(10).report();

    assertThat(report.total().liveNs()).isEqualTo(5 * SECOND);
    assertThat(report.telescopes())
        .extracting(one -> one.figures().liveNs())
        .containsExactly(10 * SECOND, 5 * SECOND);
  }

  @Test
  void whatWasPublishedTwiceCountsOnce() {
    showers(3);
    ObservationReport once = records.stoppedAfter(3).report();
    for (RecordKind kind : List.of(RecordKind.COINCIDENCES, RecordKind.VERDICTS)) {
      records.of(kind).addAll(List.copyOf(records.of(kind)));
    }
    ObservationReport twice = records.stoppedAfter(3).report();

    assertThat(twice.total()).isEqualTo(once.total());
    assertThat(twice.warnings()).isEmpty();
    assertThat(ReportFormat.TEXT.render(once)).doesNotContain("published twice");
    assertThat(ReportFormat.TEXT.render(twice))
        .contains("9 coincidences and verdicts were published twice");
  }

  @Test
  void whileTheAppLagsOnlyJudgedTimeCounts() {
    showers(4);
    steady(0, 10, false);
    ObservationReport report = records.stoppedAfter(10).report();

    assertThat(report.finished()).isFalse();
    assertThat(report.total().coincidenceRateHz()).isEqualTo(1);
    assertThat(report.periods().stream().mapToLong(period -> period.judgedNs()).sum())
        .isEqualTo(4 * SECOND);
  }

  @Test
  void anOutageIsAGapInThePlots() {
    steady(0, 3, true);
    steady(6, 10, true);

    assertThat(
            ReportFormat.HTML.render(records.stoppedAfter(10).report()).split("<g class=\"dead\">"))
        .hasSize(3);
  }

  @Test
  void pedestalsThatMeetOnlyEachOtherAreNoShowers(@TempDir Path folder) {
    showers(3);
    int pedestal =
        IntStream.range(0, 256)
            .filter(spi -> TriggerClass.of(spi) == TriggerClass.PEDESTAL)
            .findFirst()
            .orElseThrow();
    ((Coincidence) records.of(RecordKind.COINCIDENCES).get(0))
        .getTriggers()
        .forEach(member -> member.setSpi(pedestal));
    ((Coincidence) records.of(RecordKind.COINCIDENCES).get(1))
        .getTriggers()
        .get(0)
        .setSpi(pedestal);
    ObservationReport report =
        records.stoppedAfter(3).export(ExportRequest.of(folder, ExportFormat.ECSV));

    assertThat(report.total().coincidences()).isEqualTo(2);
    assertThat(report.specialCoincidences()).isEqualTo(1);
    assertThat(report.warnings()).isEmpty();
    assertThat(folder.resolve("events.ecsv"))
        .content()
        .containsPattern("\n\\d+ 2 0 7 .*\n\\d+ 1 0 7 .*\n\\d+ 1 0 7 ");
  }

  private Incident incident(String kind, int telescopeId, long second, String message) {
    Incident incident = HandmadeRecords.incident(kind, telescopeId, 0, "");
    incident.setMessage(message);
    incident.setOccurrences(1);
    incident.setHostTimeMs(1000 * (START + second));
    records.of(RecordKind.INCIDENTS).add(incident);
    return incident;
  }

  @Test
  void incidentsHaveTheirTimeEndMessageAndOffsetAndAnOutageBlamesNoTelescope() {
    showers(2);
    incident("unproven", 2, 3, "Telescope 2 stamps late.").setSinceMs(1000 * (START + 1));
    Incident end = incident("ended", 2, 41, "It is over.");
    end.setEndedKind("unproven");
    end.setSinceMs(1000 * (START + 1));
    end.setUntilMs(1000 * (START + 40));
    end.setFoundOffsetSeconds(1);
    end.setFoundOffsetNs(-200);
    for (int id = 1; id <= 2; id++) {
      Incident lost = incident("lost", id, 172, "Telescope " + id + " lost some.");
      lost.setOutage(true);
      lost.setTriggers(500);
      lost.setSinceMs(1000 * (START + 58 + id));
      lost.setUntilMs(1000 * (START + 171));
    }
    incident("silent", 1, 200, "Nothing is heard.");
    ObservationReport report = records.stoppedAfter(2).report();

    assertThat(report.timeline())
        .containsExactly(
            new IncidentLine(
                "unproven",
                2,
                "2027-01-15T08:00:01Z",
                "2027-01-15T08:00:40Z",
                false,
                1,
                0,
                999_999_800L,
                "Telescope 2 stamps late."),
            new IncidentLine(
                "outage",
                0,
                "2027-01-15T08:01:00Z",
                "2027-01-15T08:02:51Z",
                false,
                2,
                1000,
                null,
                "No connector was listening for 111 s; 1000 triggers were lost."),
            new IncidentLine(
                "silent", 1, "2027-01-15T08:03:20Z", null, true, 1, 0, null, "Nothing is heard."));
    assertThat(report.incidents())
        .extracting(count -> count.kind() + count.telescopeId())
        .containsExactly("lost0", "silent1", "unproven2");
    assertThat(ReportFormat.TEXT.render(report))
        .containsPattern(
            "08:00:01 +08:00:40 +unproven +2 +999,999,800 ns +Telescope 2 stamps late.\n");
  }
}
