package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.export.ExportMetadata;
import io.ticks.archive.export.TableExport;
import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.SearchSettings;
import io.ticks.archive.model.Selection;
import io.ticks.archive.render.JsonReport;
import io.ticks.archive.tally.PiecePass;
import io.ticks.archive.tally.PieceSurvey;
import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Archives what is in no observation. A piece is a part of the log, not a stretch of the boards'
 * time, so that it also has the triggers of a wrong clock.
 */
final class OutsidePieces {
  private static final DateTimeFormatter NAME =
      DateTimeFormatter.ofPattern("'outside-'uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private final ArchiveFolder folder;
  private final ArrivalLog log;
  private final List<ObservationSettings> subarrays;
  private final ObservationTimes observations;
  private final Consumer<String> messages;

  OutsidePieces(
      ArchiveFolder folder,
      ArrivalLog log,
      List<ObservationSettings> subarrays,
      ObservationTimes observations,
      Consumer<String> messages) {
    this.folder = folder;
    this.log = log;
    this.subarrays = subarrays;
    this.observations = observations;
    this.messages = messages;
  }

  /**
   * Writes a folder for each subarray that has such triggers. Returns why it must wait, or nothing
   * once it is done.
   */
  List<String> archive(ArrivalLog.Part part, boolean acceptPartial) throws IOException {
    PieceSurvey survey = PieceSurvey.of(log, part);
    if (log.unreadable().isPresent() && !acceptPartial) {
      return List.of(log.unreadable().get());
    }
    for (ObservationSettings group : groups(survey)) {
      try (RecordSource source = log.results(group, survey.firstArrivalMillis());
          TableExport export =
              new TableExport(
                  ExportFolder.open(folder.pending()), group.policy(), Selection.ALL::holds)) {
        ObservationSettings settings = source.withAppFlags(group);
        PiecePass pass = new PiecePass(settings, observations, survey);
        pass.read(log, part, source, export);
        Coverage coverage = pass.coverage();
        if (!pass.isEmpty() && !coverage.finished() && !acceptPartial) {
          return coverage.warnings();
        } else if (!pass.isEmpty()) {
          SearchSettings search =
              new SearchSettings(
                  settings, source.pointings(settings.subarray(), coverage.elapsed()));
          export.write(
              ExportRequest.of(folder.pending(), ExportFormat.PARQUET),
              new ExportMetadata(search, coverage, "", false),
              pass.report(),
              pass,
              line -> {});
          publish(
              NAME.format(Instant.ofEpochMilli(survey.firstArrivalMillis()))
                  + "-subarray-"
                  + settings.subarray(),
              pass.report());
        }
      } finally {
        folder.discard();
      }
    }
    return List.of();
  }

  private void publish(String name, ObservationReport report) throws IOException {
    ReportFormat.writeInto(folder.pending(), report);
    // A kill may have come between an earlier folder and the note of it.
    Optional<Path> place =
        folder.placeFor(
            name,
            other ->
                JsonReport.read(other.resolve(ExportFolder.OBSERVATION))
                    .filter(
                        old ->
                            old.start().equals(report.start())
                                && old.total().triggers() == report.total().triggers())
                    .isPresent());
    if (place.isPresent()) {
      folder.publish(place.get());
      messages.accept("archived " + place.get());
    }
  }

  /** The subarrays that triggered. Telescopes that none of them has are put in one more. */
  private List<ObservationSettings> groups(PieceSurvey survey) {
    Set<Integer> left = new TreeSet<>(survey.telescopeIds());
    List<ObservationSettings> groups = new ArrayList<>();
    for (ObservationSettings known : subarrays) {
      if (left.removeIf(known::has)) {
        groups.add(
            new ObservationSettings(
                0,
                0,
                known.subarray(),
                survey.stretch().fromNanos(),
                known.telescopes(),
                known.rule(),
                known.policy()));
      }
    }
    if (!left.isEmpty()) {
      List<Telescope> strangers =
          left.stream()
              .map(
                  id ->
                      Telescope.of(id, (Inet4Address) InetAddress.getLoopbackAddress(), 0)
                          .withSubarray(0))
              .toList();
      groups.add(
          new ObservationSettings(
              0, 0, 0, survey.stretch().fromNanos(), strangers, Rule.DEFAULT, Policy.DEFAULT));
    }
    return groups;
  }
}
