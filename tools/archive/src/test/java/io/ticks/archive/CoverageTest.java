package io.ticks.archive;

import static io.ticks.archive.HandmadeRecords.SECOND;
import static io.ticks.archive.HandmadeRecords.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.archive.model.NothingStoredException;
import io.ticks.archive.model.ObservationReport;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a report says about how much of its observation it has. */
class CoverageTest {
  private final HandmadeRecords records = new HandmadeRecords();

  @Test
  void recordsOfOtherObservationsAreLeftOut() {
    ObservationReport report =
        records.second(-1, 6).second(0, 7).second(1, 7).second(2, 8).stoppedAfter(2).report();

    assertThat(report.finished()).isTrue();
    assertThat(report.warnings()).isEmpty();
    assertThat(report.total().triggers()).isEqualTo(8);
    assertThat(report.total().coincidences()).isEqualTo(2);
    assertThat(report.total().elapsedNs()).isEqualTo(2 * SECOND);
  }

  @Test
  void aStartAndAStopThatCameLateCountFromWhenTheAppTookThem() {
    records.second(0, 0).second(1, 7).second(2, 7).second(3, 7).second(4, 0);
    ObservationReport report = records.stoppedAfter(2).report();

    assertThat(report.start().taiSeconds()).isEqualTo(START + 1);
    assertThat(report.total().elapsedNs()).isEqualTo(3 * SECOND);
    assertThat(report.total().triggers()).isEqualTo(12);
    assertThat(report.warnings()).isEmpty();
  }

  @Test
  void anObservationThatTheAppRefusedIsNotGivenAsEmpty() {
    assertThatThrownBy(records.second(0, 0).stoppedAfter(1)::report)
        .isInstanceOf(NothingStoredException.class)
        .hasMessageContaining("has not run observation 7");
  }

  @Test
  void aRunningObservationIsUnfinishedWhateverOneClockSays() {
    records.second(0, 7).second(1, 7);
    records.of(RecordKind.TRIGGERS).add(HandmadeRecords.trigger(2, START + 9000, 0, 1004));
    records.of(RecordKind.TRIGGERS).add(HandmadeRecords.trigger(2, 2 * START, 0, 1005));
    ObservationReport report = records.neverStopped().report();

    assertThat(report.finished()).isFalse();
    assertThat(report.end()).isNull();
    assertThat(report.warnings()).singleElement().asString().contains("nothing has stopped it");
    assertThat(report.total().elapsedNs()).isEqualTo(SECOND + 900);
  }

  @Test
  void soIsOneWhoseEndTheConnectorOrTheAppHasNotReached() {
    records.second(0, 7).second(1, 7).publishedUntilSeconds = 1;
    assertThat(records.stoppedAfter(2).report().warnings().toString()).contains("no connector");

    records.publishedUntilSeconds = 2;
    records.of(RecordKind.VERDICTS).remove(3);
    ObservationReport report = records.stoppedAfter(2).report();
    assertThat(report.finished()).isFalse();
    assertThat(report.warnings().toString()).contains("verdicts on its last triggers");
    assertThat(report.total().kept()).containsEntry("no_verdict", 2L);
  }

  @ParameterizedTest
  @EnumSource(names = {"TRIGGERS", "COINCIDENCES", "VERDICTS"})
  void anEmptiedPartitionIsAnExpiryOnlyIfRecordsAreMissing(RecordKind kind) {
    records.second(0, 7).deleted.put(kind, Deleted.PERHAPS);
    assertThat(records.stoppedAfter(1).report().warnings()).isEmpty();

    records.of(kind).clear();
    ObservationReport report = records.stoppedAfter(1).report();
    assertThat(report.partlyExpired()).isTrue();
    assertThat(report.warnings())
        .containsExactly("Observation 7 is partly expired: Kafka has deleted " + kind + " of it.");
  }

  @Test
  void anObservationOfWhichNothingIsLeftIsRefused() {
    records.deleted.put(RecordKind.TRIGGERS, Deleted.PERHAPS);
    assertThatThrownBy(records.stoppedAfter(1)::report).hasMessageContaining("has expired");
  }

  @ParameterizedTest
  @EnumSource(names = {"TRIGGERS", "COINCIDENCES"})
  void whatTheSearchMissedIsLookedForAndElseSaidToBeMissing(RecordKind kind) {
    SpecificRecord missed = records.second(0, 7).second(1, 7).of(kind).remove(0);
    assertThat(records.stoppedAfter(2).report().warnings().toString()).contains("is incomplete");

    records.passedOver.put(kind, List.of(missed));
    assertThat(records.stoppedAfter(2).report().warnings()).isEmpty();
  }
}
