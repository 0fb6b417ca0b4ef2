package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.export.ExportMetadata;
import io.ticks.archive.export.TableExport;
import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.NothingStoredException;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.SearchSettings;
import io.ticks.archive.model.Selection;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.read.ClusterSource;
import io.ticks.archive.tally.ObservationPass;
import io.ticks.array.Direction;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One observation's records, to be reported on or exported. An interrupt ends either. */
public final class StoredObservation implements AutoCloseable {
  private final ScheduledObservation observation;
  private final RecordSource source;
  private final Consumer<String> messages;

  /** {@code messages} is told of progress. */
  public StoredObservation(
      ScheduledObservation observation, RecordSource source, Consumer<String> messages) {
    this.observation =
        new ScheduledObservation(
            source.withAppFlags(observation.settings()),
            observation.startNanos(),
            observation.endNanos());
    this.source = source;
    this.messages = messages;
  }

  /**
   * What a cluster holds of the observation now.
   *
   * @param results the topics of the coincidences and verdicts, which a rerun has its own of
   */
  public static StoredObservation open(
      Cluster cluster, Topics results, long obsId, Consumer<String> messages)
      throws InterruptedException {
    ScheduledObservation found;
    List<String> skipped = new ArrayList<>();
    try (ObservationReader reader =
        ObservationReader.open(cluster, Optional.empty(), skipped::add)) {
      skipped.forEach(messages);
      if (!skipped.isEmpty() && reader.observations().byId(obsId).isEmpty()) {
        throw new FailureException(
            "observation %s is in none of the records of %s that the registry at %s can decode; check --obs-id and --registry-url."
                .formatted(
                    obsId, cluster.topics().observations(), ClusterSource.registry(cluster)));
      }
      String remedy = reader.hasTopic() ? "see 'ticks observe list'." : "check --topic-prefix.";
      found =
          reader
              .observations()
              .byId(obsId)
              .orElseThrow(
                  () ->
                      new InputException(
                          "%s has no observation %s; %s"
                              .formatted(cluster.topics().observations(), obsId, remedy)));
    }
    return new StoredObservation(
        found, new ClusterSource(cluster, results, found, messages), messages);
  }

  public ObservationReport report() {
    return read(Stretch.ALWAYS, RecordSink.NONE).report();
  }

  /** Whether the registry kept records from being read. */
  public boolean metUnreadable() {
    return source.unreadable().isPresent();
  }

  private ObservationPass.Result read(Stretch span, RecordSink sink) {
    ObservationPass.Result result = ObservationPass.run(observation, span, source, sink);
    Figures total = result.report().total();
    if (result.coverage().partlyExpired()
        && !metUnreadable()
        && total.triggers() + total.coincidences() + total.judged() == 0) {
      throw new NothingStoredException(
          "observation %s has expired: Kafka has deleted all of it. Run 'ticks archive', or raise the topics' retention."
              .formatted(observation.obsId()));
    }
    return result;
  }

  /** Writes the tables, and the report as JSON unless they are a selection. */
  public ObservationReport export(ExportRequest request) {
    return export(request, report -> true);
  }

  /** The same, but nothing is written unless the report is {@code good} enough. */
  ObservationReport export(ExportRequest request, Predicate<ObservationReport> good) {
    Selection selection = request.selection();
    requireOwn(selection);
    ObservationSettings settings = observation.settings();
    ExportFolder folder = ExportFolder.open(request.directory());
    List<ExportMetadata> earlier = request.overwrite() ? List.of() : folder.earlier(settings);
    messages.accept("reading observation " + observation.obsId());
    try (TableExport export = new TableExport(folder, settings.policy(), selection::holds)) {
      ObservationPass.Result found = read(selection.span(), export);
      if (!good.test(found.report())) {
        return found.report();
      }
      NavigableMap<Long, Direction> pointings =
          settings.rule().pointing() == null
              ? source.pointings(settings.subarray(), found.coverage().elapsed())
              : new TreeMap<>();
      ExportMetadata metadata =
          new ExportMetadata(
              new SearchSettings(settings, pointings), found.coverage(), selection.text(), false);
      earlier.forEach(old -> requireNoLess(metadata, old, request.directory()));
      export.write(request, metadata, found.report(), RecordSink.NONE, messages);
      if (selection.equals(Selection.ALL)) {
        ReportFormat.JSON.write(found.report(), folder.path().resolve(ExportFolder.OBSERVATION));
      }
      return found.report();
    }
  }

  private void requireOwn(Selection selection) {
    for (int id : selection.telescopeIds()) {
      if (!observation.settings().has(id)) {
        throw new InputException(
            "observation %s has no telescope %s; see 'ticks observe list'."
                .formatted(observation.obsId(), id));
      }
    }
    if (!selection.span().equals(Stretch.ALWAYS)
        && selection
                .span()
                .within(new Stretch(observation.startNanos(), observation.endNanos()))
                .nanos()
            == 0) {
      throw new InputException(
          "observation %s has no time between --since and --until; see 'ticks observe list'."
              .formatted(observation.obsId()));
    }
  }

  private void requireNoLess(ExportMetadata fresh, ExportMetadata old, Path directory) {
    Coverage coverage = fresh.coverage();
    boolean incomplete = metUnreadable() || (coverage.finished() && !coverage.warnings().isEmpty());
    String refusal =
        "the export in %s may hold more of it; give another --out, or --overwrite."
            .formatted(directory);
    if (old.searchedAgain()
        || !(fresh.selection().isEmpty() || fresh.selection().equals(old.selection()))) {
      throw new InputException(
          "this is another view of observation %s, and %s".formatted(observation.obsId(), refusal));
    } else if (coverage.partlyExpired()
        || (!coverage.finished() && old.coverage().finished() && !incomplete)) {
      throw new InputException(
          "observation %s is %s, and %s"
              .formatted(
                  observation.obsId(),
                  coverage.partlyExpired() ? "partly expired" : "unfinished",
                  refusal));
    } else if (incomplete) {
      throw new FailureException(
          String.join(" ", coverage.warnings()) + " Nothing is written, since " + refusal);
    }
  }

  @Override
  public void close() {
    source.close();
  }
}
