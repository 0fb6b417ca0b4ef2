package io.ticks.archive;

import static io.ticks.archive.HandmadeRecords.SECOND;
import static io.ticks.archive.HandmadeRecords.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSource;
import io.ticks.capture.ReadListener;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.metrics.Health;
import io.ticks.schemas.Trigger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rounds on a log that has a record for each trigger. */
class ArchiveRoundTest implements ArrivalLog {
  /** The host's time at the start of observation 7. */
  private static final long START_MILLIS = 1000 * (START - 37);

  private final HandmadeRecords records = new HandmadeRecords();
  private final List<Long> arrivalsMillis = new ArrayList<>();
  private final ObservationTimes observations = new ObservationTimes();
  private String id = "first";
  private long firstOffset;
  @TempDir private Path folder;

  /** Each of these seconds has four triggers. */
  private void seconds(int from, int to, long obsId) {
    for (int second = from; second < to; second++) {
      records.second(second, obsId);
      arrivalsMillis.addAll(Collections.nCopies(4, START_MILLIS + 1000L * second + 20));
    }
  }

  private void schedule(int seconds) {
    ObservationSettings settings = ObservationRecords.settings(records.record);
    observations.put(
        new ScheduledObservation(
            settings, settings.startNanos(), settings.startNanos() + seconds * SECOND));
  }

  private ArchiveRound.Shortfall round(int atSecond, boolean last) throws IOException {
    try (ArchiveFolder taken = ArchiveFolder.take(folder)) {
      ArchiveRound.Scope scope =
          new ArchiveRound.Scope(START_MILLIS + 1000L * atSecond, last, false);
      return new ArchiveRound(taken, this, observations, scope, line -> {})
          .run(List.of(), one -> records);
    }
  }

  /** The triggers in each folder's table, by the folder's name. */
  private Map<String, Integer> triggers() {
    Map<String, Integer> counts = new TreeMap<>();
    for (java.io.File child : folder.toFile().listFiles(java.io.File::isDirectory)) {
      StoredExport.open(child.toPath(), ReadListener.SILENT)
          .stamps(
              (id, nanos, valid, spi) -> counts.merge(child.getName(), 1, Integer::sum),
              () -> true);
    }
    return counts;
  }

  @Test
  void eachTriggerIsInOneFolderAlsoAroundALateStartAndOfAWrongClock() throws IOException {
    schedule(3);
    seconds(-2, 1, 0);
    seconds(1, 3, 7);
    seconds(3, 5, 0);
    records.of(RecordKind.TRIGGERS).add(HandmadeRecords.trigger(2, START - 86_400, 0, 1010));
    arrivalsMillis.add(START_MILLIS + 5000);
    seconds(40, 41, 0);

    assertThat(round(20, false)).isEqualTo(new ArchiveRound.Shortfall(List.of(), List.of()));
    assertThat(triggers()).isEqualTo(Map.of("obs-7", 8));
    round(38, false);
    round(39, false);
    assertThat(ArchiveState.archivedUntilMillis(folder))
        .isBetween(START_MILLIS - 60_000, START_MILLIS + 37_000);
    round(42, true);

    assertThat(triggers())
        .isEqualTo(
            Map.of(
                "obs-7",
                8,
                "outside-20270115T075921Z-subarray-0",
                21,
                "outside-20270115T080003Z-subarray-0",
                4));
    ObservationReport piece =
        StoredExport.open(
                folder.resolve("outside-20270115T075921Z-subarray-0"), ReadListener.SILENT)
            .report();
    assertThat(piece.total().coincidences()).isEqualTo(5);
    assertThat(piece.total().dropped()).isEqualTo(10);
    assertThat(piece.telescopes().get(0).figures().lost()).isZero();
    assertThat(folder.resolve("index.html"))
        .content()
        .contains("Night of 2027-01-14", "href=\"obs-7/report.html\"", "2 pieces");
  }

  @Test
  void whatIsUndecidedWaitsAndIsNeverSaidToBeArchived() throws IOException {
    schedule(2);
    seconds(0, 2, 7);
    seconds(2, 3, 0);
    List<SpecificRecord> verdicts = records.of(RecordKind.VERDICTS);
    List<SpecificRecord> withheld = List.copyOf(verdicts.subList(2, 6));
    verdicts.subList(2, 6).clear();

    assertThat(round(900, false).waiting()).hasSize(2).allMatch(why -> why.contains("unfinished"));
    assertThat(triggers()).isEmpty();
    assertThat(ArchiveState.archivedUntilMillis(folder)).isLessThan(START_MILLIS);

    verdicts.addAll(withheld);
    assertThat(round(900, false).waiting()).isEmpty();
    assertThat(triggers().values()).containsExactly(8, 4);
  }

  @Test
  void aKillLeavesNothingAndALostNoteRepeatsNothing() throws IOException {
    schedule(1);
    seconds(0, 1, 7);
    seconds(1, 2, 0);
    Files.writeString(
        Files.createDirectory(folder.resolve(".pending")).resolve("triggers.parquet"), "half");
    round(900, false);
    Map<String, Integer> before = triggers();
    Files.delete(folder.resolve("state.json"));
    round(900, false);

    assertThat(triggers()).hasSize(2).isEqualTo(before);
  }

  @Test
  void anIdThatANewClusterUsesAgainReplacesNothing() throws IOException {
    schedule(1);
    seconds(0, 1, 7);
    round(900, false);
    id = "second";
    records.found.clear();
    arrivalsMillis.clear();
    records.record.setTaiSeconds(START + 50);
    schedule(2);
    seconds(50, 52, 7);
    round(900, false);

    assertThat(triggers()).isEqualTo(Map.of("obs-7", 4, "obs-7.2", 8));
  }

  @Test
  void whatKafkaDeletedFirstIsALoss() throws IOException {
    seconds(0, 3, 0);
    round(1, true);
    firstOffset = 8;

    assertThat(round(900, false).losses())
        .singleElement()
        .asString()
        .contains("deleted records from 2027-01-15T07:59:24Z");
    assertThat(triggers().values()).containsExactly(4, 4);
  }

  @Test
  void fallingBehindTheRetentionAndBeingStuckAreEachReportedOnce() throws Exception {
    List<String> incidents = new ArrayList<>();
    ArchiveWatch watch = new ArchiveWatch(incidents::add);
    Optional<Duration> hour = Optional.of(Duration.ofHours(1));
    watch.look(1, hour, 1_700_000);
    watch.roundEnded(ArchiveRound.Shortfall.of("the app is away."), 1_700_000);
    assertThat(watch.health()).isEqualTo(Health.READY);

    for (long now : List.of(1_900_000L, 2_000_000L)) {
      watch.look(1, hour, now);
      watch.roundEnded(ArchiveRound.Shortfall.of("the app is away."), now);
    }
    assertThat(incidents).hasSize(2).first().asString().contains("31 minutes behind", "for 60");
    assertThat(watch.gauges().getAttribute("NearRetention")).isEqualTo(1L);
    assertThat(watch.health().cause()).contains("the app is away.");
    assertThat(watch.acceptsPartial(2_000_000)).isTrue();
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public long firstOffset() {
    return firstOffset;
  }

  @Override
  public long endOffset() {
    return arrivalsMillis.size();
  }

  @Override
  public OptionalLong millisAt(long offset) {
    return arrivalsMillis.stream().skip(offset).mapToLong(Long::longValue).findFirst();
  }

  @Override
  public long offsetAt(long millis) {
    return Math.max(
        firstOffset, arrivalsMillis.stream().takeWhile(arrival -> arrival < millis).count());
  }

  @Override
  public void read(Part part, Sink sink) {
    for (int offset = (int) part.from(); offset < part.to(); offset++) {
      sink.accept(
          (Trigger) records.of(RecordKind.TRIGGERS).get(offset), arrivalsMillis.get(offset));
    }
  }

  @Override
  public RecordSource results(ObservationSettings telescopes, long startMillis) {
    return records;
  }

  @Override
  public Optional<String> unreadable() {
    return Optional.empty();
  }

  @Override
  public void close() {}
}
