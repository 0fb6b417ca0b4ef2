package io.ticks.archive;

import io.ticks.archive.model.ArchiveJob;
import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.NothingStoredException;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.read.ClusterLog;
import io.ticks.archive.read.ClusterSource;
import io.ticks.capture.ReadListener;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Archives all that is due, and notes how far it has come after each folder. */
final class ArchiveRound {
  static final long PIECE_MILLIS = 600_000;

  /** How long after its end a stretch's triggers and verdicts are usually all there. */
  static final long SETTLE_MILLIS = 2000;

  /** An export reads from a little before its start, to see that nothing of it was deleted. */
  private static final long MARGIN_MILLIS = 60_000;

  /**
   * What to take.
   *
   * @param untilMillis observations that have ended by this time, and pieces that have
   * @param last the begun piece too, up to that time
   * @param acceptPartial even what is unfinished or cannot all be read, since waiting would lose
   *     more
   */
  record Scope(long untilMillis, boolean last, boolean acceptPartial) {}

  /**
   * What kept the round from being whole.
   *
   * @param waiting why something that is due could not be archived yet
   * @param losses what the archive will never have
   */
  record Shortfall(List<String> waiting, List<String> losses) {
    static Shortfall of(String cause) {
      return new Shortfall(List.of(cause), List.of());
    }
  }

  private final ArchiveFolder folder;
  private final ArrivalLog log;
  private final ObservationTimes observations;
  private final Scope scope;
  private final Consumer<String> messages;
  private final Shortfall shortfall = new Shortfall(new ArrayList<>(), new ArrayList<>());
  private final Map<String, String> done;
  private long nextOffset;
  private long piecesUntilMillis;

  ArchiveRound(
      ArchiveFolder folder,
      ArrivalLog log,
      ObservationTimes observations,
      Scope scope,
      Consumer<String> messages) {
    this.folder = folder;
    this.log = log;
    this.observations = observations;
    this.scope = scope;
    this.messages = messages;
    ArchiveState state = ArchiveState.read(folder.path());
    done = new TreeMap<>(state.done());
    boolean goesOn = state.logId().equals(log.id());
    // A power cut can take the end of a log away, and its offsets are then used again.
    nextOffset = goesOn ? resumed(state) : log.firstOffset();
    if (goesOn && state.nextOffset() < log.firstOffset()) {
      shortfall
          .losses()
          .add(
              "Kafka deleted records from %s on before they were archived; raise the topics' retention or --max-disk."
                  .formatted(Instant.ofEpochMilli(state.piecesUntilMillis())));
      nextOffset = log.firstOffset();
    }
    piecesUntilMillis = log.millisAt(nextOffset).orElse(goesOn ? state.piecesUntilMillis() : 0);
  }

  private long resumed(ArchiveState state) {
    boolean reused =
        state.nextOffset() > log.endOffset()
            || (state.nextOffset() > log.firstOffset()
                && log.millisAt(state.nextOffset() - 1).orElse(0) != state.lastMillis());
    return reused
        ? Math.min(state.nextOffset(), log.offsetAt(state.piecesUntilMillis()))
        : state.nextOffset();
  }

  /** Runs one on a cluster. A failure is a reason to wait. */
  static Shortfall run(ArchiveJob job, Scope scope, Consumer<String> messages)
      throws InterruptedException {
    Cluster cluster = job.cluster();
    DiskReserve reserve = DiskReserve.guard(job.directory());
    try (reserve;
        ArchiveFolder folder = ArchiveFolder.take(job.directory());
        // The log's end first: the observations that its triggers are in were published before it.
        ArrivalLog log = ClusterLog.open(cluster);
        ObservationReader reader = ObservationReader.open(cluster, Optional.empty(), line -> {})) {
      return new ArchiveRound(folder, log, reader.observations(), scope, messages)
          .run(job.outside(), one -> new ClusterSource(cluster, cluster.topics(), one, line -> {}));
    } catch (IOException | RuntimeException | InterruptedException e) {
      if (reserve.isReached()) {
        Thread.interrupted();
        return Shortfall.of(
            "the disk of %s is nearly full; make room, or move older folders of the archive away."
                .formatted(job.directory()));
      } else if (e instanceof InterruptedException || Thread.interrupted()) {
        throw new InterruptedException();
      }
      return Shortfall.of(ErrorText.describe(e));
    }
  }

  Shortfall run(
      List<ObservationSettings> outside, Function<ScheduledObservation, RecordSource> sources)
      throws IOException {
    note();
    try {
      for (ScheduledObservation one : due(observations, done, scope.untilMillis())) {
        try (StoredObservation stored =
            new StoredObservation(one, sources.apply(one), line -> {})) {
          archive(one, stored);
        } catch (NothingStoredException e) {
          done.put(ArchiveState.key(one), String.valueOf(e.getMessage()));
          shortfall.losses().add(String.valueOf(e.getMessage()));
        } finally {
          folder.discard();
        }
        note();
      }
      archivePieces(new OutsidePieces(folder, log, outside, observations, messages));
      if (scope.last()) {
        long nanos = LeapSeconds.system().taiNanos(Instant.ofEpochMilli(scope.untilMillis()));
        open(observations, done)
            .filter(one -> one.holds(nanos))
            .forEach(
                one ->
                    messages.accept(
                        "observation %s is still running. It is archived once 'ticks observe stop' has ended it."
                            .formatted(one.obsId())));
      }
    } finally {
      if (!Thread.currentThread().isInterrupted()) {
        folder.writeIndex(done.values().stream().filter(why -> !why.isEmpty()).toList());
      }
    }
    return shortfall;
  }

  /** Those that have ended by this time, and are not done. */
  static List<ScheduledObservation> due(
      ObservationTimes observations, Map<String, String> done, long millis) {
    long nanos = LeapSeconds.system().taiNanos(Instant.ofEpochMilli(millis));
    return open(observations, done).filter(one -> one.endNanos() <= nanos).toList();
  }

  static Stream<ScheduledObservation> open(
      ObservationTimes observations, Map<String, String> done) {
    return observations.all().stream()
        .filter(one -> !one.isCancelled() && !done.containsKey(ArchiveState.key(one)));
  }

  private void archive(ScheduledObservation one, StoredObservation stored) throws IOException {
    Optional<Path> place = folder.placeFor("obs-" + one.obsId(), other -> holds(other, one));
    if (place.isPresent()) {
      Predicate<ObservationReport> good =
          report -> scope.acceptPartial() || (report.finished() && !stored.metUnreadable());
      ObservationReport report =
          stored.export(ExportRequest.of(folder.pending(), ExportFormat.PARQUET), good);
      if (!good.test(report)) {
        shortfall.waiting().addAll(report.warnings());
        return;
      }
      ReportFormat.writeInto(folder.pending(), report);
      folder.publish(place.get());
      shortfall.losses().addAll(report.warnings());
      messages.accept("archived " + place.get());
    }
    done.put(ArchiveState.key(one), "");
  }

  private static boolean holds(Path folder, ScheduledObservation one) {
    try {
      StoredExport export = StoredExport.open(folder, ReadListener.SILENT);
      return export.warnings().isEmpty()
          && export.settings().observation().startNanos() == one.settings().startNanos();
    } catch (InputException somethingElse) {
      return false;
    }
  }

  private void archivePieces(OutsidePieces pieces) throws IOException {
    for (OptionalLong first = log.millisAt(nextOffset);
        first.isPresent();
        first = log.millisAt(nextOffset)) {
      long from = first.getAsLong();
      long until = (from / PIECE_MILLIS + 1) * PIECE_MILLIS;
      // A host's clock that was far ahead must not hold up all that comes after.
      boolean wild = from > scope.untilMillis() + PIECE_MILLIS;
      if (until > scope.untilMillis() && !wild) {
        if (!scope.last() || from >= scope.untilMillis()) {
          return;
        }
        until = scope.untilMillis();
      }
      long found = log.offsetAt(until);
      long to = found > nextOffset ? found : log.endOffset();
      List<String> waiting =
          pieces.archive(new ArrivalLog.Part(nextOffset, to, from), scope.acceptPartial());
      if (!waiting.isEmpty()) {
        shortfall.waiting().addAll(waiting);
        return;
      }
      nextOffset = to;
      piecesUntilMillis = Math.min(until, scope.untilMillis());
      note();
    }
  }

  private void note() {
    LeapSeconds leapSeconds = LeapSeconds.system();
    long until =
        open(observations, done)
            .mapToLong(one -> leapSeconds.utc(one.startNanos()).toEpochMilli())
            .reduce(
                Math.min(
                    Math.min(
                        piecesUntilMillis,
                        log.arrivalMillisAt(nextOffset).orElse(piecesUntilMillis)),
                    scope.untilMillis()),
                Math::min);
    new ArchiveState(
            log.id(),
            nextOffset,
            nextOffset > log.firstOffset() ? log.millisAt(nextOffset - 1).orElse(0) : 0,
            piecesUntilMillis,
            Math.max(0, until - MARGIN_MILLIS),
            done)
        .write(folder.path());
  }
}
