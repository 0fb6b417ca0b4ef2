package io.ticks.archive;

import io.ticks.archive.export.EcsvExport;
import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.read.ClusterSource;
import io.ticks.archive.tally.ObservationPass;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** One observation's records, to be reported on or exported. An interrupt ends either. */
public final class StoredObservation implements AutoCloseable {
  private final ScheduledObservation observation;
  private final RecordSource source;
  private final Consumer<String> messages;

  /** {@code messages} is told of progress. */
  public StoredObservation(
      ScheduledObservation observation, RecordSource source, Consumer<String> messages) {
    this.observation = observation;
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
    try (ObservationReader reader = ObservationReader.open(cluster, Optional.empty(), messages)) {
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
    return read(RecordSink.NONE);
  }

  private ObservationReport read(RecordSink sink) {
    ObservationReport report = ObservationPass.run(observation, source, sink);
    if (report.partlyExpired()
        && report.total().triggers() + report.total().coincidences() + report.total().judged()
            == 0) {
      throw new FailureException(
          "observation %s has expired: Kafka has deleted all of it. Export observations sooner, or raise the topics' retention."
              .formatted(observation.obsId()));
    }
    return report;
  }

  /**
   * Writes {@code events.ecsv} and {@code triggers.ecsv}, and returns the report.
   *
   * @param overwrite whether to replace even files that may hold what the new ones lack
   */
  public ObservationReport export(Path directory, boolean overwrite) {
    ExportFolder folder = ExportFolder.open(directory);
    if (!overwrite) {
      folder.requireNoneBut(observation.obsId());
    }
    messages.accept("reading observation " + observation.obsId());
    try (EcsvExport export = new EcsvExport(observation.settings(), folder)) {
      ObservationReport report = read(export);
      boolean mayHoldLess =
          report.partlyExpired()
              ? folder.hasExport()
              : !report.finished() && folder.hasFinishedExport();
      if (mayHoldLess && !overwrite) {
        throw new InputException(
            "observation %s is %s, and the export in %s may hold more of it; give another --out, or --overwrite."
                .formatted(
                    observation.obsId(),
                    report.partlyExpired() ? "partly expired" : "unfinished",
                    directory));
      }
      export.write(report, messages);
      return report;
    }
  }

  @Override
  public void close() {
    source.close();
  }
}
