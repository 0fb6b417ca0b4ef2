package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.export.ExportMetadata;
import io.ticks.archive.export.StoredTriggers;
import io.ticks.archive.export.TableExport;
import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.SearchSettings;
import io.ticks.archive.model.Selection;
import io.ticks.archive.model.StoredTrigger;
import io.ticks.archive.render.JsonReport;
import io.ticks.archive.tally.ExportTally;
import io.ticks.capture.BoundedSearch;
import io.ticks.capture.IncidentTotals;
import io.ticks.capture.ReadListener;
import io.ticks.capture.TriggerSource;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Coincidence;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An export's folder, in either format, to be searched again or reported on with no Kafka. */
public final class StoredExport {
  private final Path triggers;
  private final ExportMetadata metadata;
  private final ReadListener listener;

  private StoredExport(Path triggers, ReadListener listener) {
    this.triggers = triggers;
    this.listener = listener;
    metadata = ExportMetadata.read(triggers);
  }

  /** Whether the path is a folder, or a table of triggers as an export names it. */
  public static boolean isExport(Path path) {
    return Files.isDirectory(path)
        || Stream.of(ExportFormat.values())
            .anyMatch(format -> path.endsWith(format.fileName("triggers")));
  }

  public static StoredExport open(Path path, ReadListener listener) {
    if (!Files.exists(path)) {
      throw new InputException(path + ": there is no such folder or file; check the path.");
    }
    return new StoredExport(
        Files.isDirectory(path)
            ? new ExportFolder(path)
                .triggers()
                .orElseThrow(
                    () ->
                        new InputException(
                            path
                                + " has no triggers.parquet or triggers.ecsv; name the folder of one observation."))
            : path,
        listener);
  }

  /** Those with which its events were found. */
  public SearchSettings settings() {
    return metadata.settings();
  }

  /** Why it is not a whole observation; empty if it is. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(metadata.coverage().warnings());
    if (!metadata.selection().isEmpty()) {
      warnings.add("The export is a selection: " + metadata.selection() + ".");
    }
    return warnings;
  }

  /** Gives the triggers' stamps, and stops once no more are {@code wanted}. */
  public void stamps(TriggerSource.StampSink sink, BooleanSupplier wanted) {
    StoredTriggers.read(
        triggers,
        settings().observation(),
        listener,
        row ->
            sink.add(
                row.telescopeId(),
                row.trigger().taiNanos(),
                row.trigger().timeValid(),
                row.trigger().spi()),
        wanted);
  }

  /** Finds the coincidences, in order, and returns their totals. */
  public OfflineResults search(SearchSettings settings, Consumer<Coincidence> found) {
    return search(settings, found, row -> {});
  }

  private OfflineResults search(
      SearchSettings settings, Consumer<Coincidence> found, Consumer<StoredTrigger> rows) {
    IncidentTotals incidents = new IncidentTotals();
    OfflineResults results = new OfflineResults(found, incidents);
    ObservationSettings observation = settings.observation();
    BoundedSearch search =
        new BoundedSearch(
            new SortedSearch(
                observation.telescopes(),
                observation.rule(),
                settings.ids(),
                settings.pointings(),
                results));
    StoredTriggers.read(
        triggers,
        observation,
        listener,
        row -> {
          rows.accept(row);
          search.add(row.telescopeId(), row.trigger());
        },
        () -> !Thread.currentThread().isInterrupted());
    if (Thread.currentThread().isInterrupted()) {
      throw new FailureException("stopped before the end, so nothing is written.");
    }
    search.finish();
    incidents.report(listener);
    return results;
  }

  /** Searches, and writes new tables in the same format, with their report. */
  public OfflineResults searchInto(
      Path directory, SearchSettings settings, Consumer<Coincidence> found) {
    ExportFolder folder = ExportFolder.open(directory);
    if (!folder.holdsOnlySearchesOf(settings.observation())) {
      throw new InputException(
          directory + " holds an export that this would replace; give another --out.");
    }
    ExportTally tally = new ExportTally(settings.observation());
    try (TableExport export =
        new TableExport(folder, settings.observation().policy(), Selection.ALL::holds)) {
      if (metadata.searchedAgain() || !settings.correctsLike(settings())) {
        export.renewOwnIds();
      }
      Consumer<StoredTrigger> rows = tally::add;
      OfflineResults results =
          search(
              settings,
              found.andThen(tally::add).andThen(export::coincidence),
              rows.andThen(export::stored));
      results
          .pointingFault()
          .ifPresent(
              fault -> {
                throw new InputException(fault);
              });
      ObservationReport report =
          report(
              tally,
              List.of(
                  "Searched again: the coincidences are new, and what cameras kept is as it was in the night."));
      ExportFormat format =
          triggers.toString().endsWith(ExportFormat.ECSV.fileName(""))
              ? ExportFormat.ECSV
              : ExportFormat.PARQUET;
      export.write(
          ExportRequest.of(directory, format),
          new ExportMetadata(settings, metadata.coverage(), metadata.selection(), true),
          report,
          RecordSink.NONE,
          listener::say);
      ReportFormat.writeInto(directory, report);
      return results;
    }
  }

  /** The report that is stored with it, or else one from its triggers and settings. */
  public ObservationReport report() {
    return storedReport()
        .orElseGet(
            () -> {
              ExportTally tally = new ExportTally(settings().observation());
              search(settings(), tally::add, tally::add);
              return report(tally, List.of());
            });
  }

  private ObservationReport report(ExportTally tally, List<String> notes) {
    Coverage own = metadata.coverage();
    return tally.report(
        new Coverage(
            own.elapsed(),
            own.endNanos(),
            own.judgedUntilNanos(),
            own.finished(),
            own.partlyExpired(),
            warnings()),
        storedReport(),
        notes);
  }

  private Optional<ObservationReport> storedReport() {
    return JsonReport.read(triggers.resolveSibling(ExportFolder.OBSERVATION))
        .filter(
            report ->
                report.obsId() == settings().observation().obsId()
                    && report.total().elapsedNs() == metadata.coverage().elapsed().nanos());
  }
}
