package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.model.ArchiveJob;
import io.ticks.archive.read.ClusterLog;
import io.ticks.client.IncidentPublisher;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.ErrorText;
import io.ticks.metrics.Gauges;
import io.ticks.metrics.Health;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;

/**
 * Follows a cluster, and archives each observation when it has ended, and all other triggers in
 * pieces.
 */
public final class Archiver implements AutoCloseable {
  private static final Duration LOOK_EVERY = Duration.ofSeconds(1);
  private static final long WATCH_EVERY_SECONDS = 15;
  private static final long LONGEST_PAUSE_MILLIS = 300_000;
  private static final int LAST_TRIES = 4;

  private final ArchiveJob job;
  private final boolean besideLivePath;
  private final Consumer<String> messages;
  private final ArchiveWatch watch;
  private final Gauges gauges;
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(2, work -> new Thread(work, "archive"));
  private long piecesDueMillis;
  private long retryMillis;
  private boolean retentionUnknown;
  private long pauseMillis = ArchiveRound.SETTLE_MILLIS;
  private List<ScheduledObservation> tried = List.of();

  private Archiver(ArchiveJob job, boolean besideLivePath, Consumer<String> messages) {
    this.job = job;
    this.besideLivePath = besideLivePath;
    this.messages = messages;
    ExportFolder.open(job.directory());
    watch =
        new ArchiveWatch(
            message -> {
              messages.accept(message);
              try {
                IncidentPublisher.publish(job.cluster(), "archive", message);
              } catch (KafkaException e) {
                messages.accept(
                    "that could not be published as an incident: " + ErrorText.describe(e));
              }
            });
    gauges = watch.gauges().register("type=archive");
    // A stack that is starting has enough to do, unless an earlier run has left work.
    long reached = ArchiveState.read(job.directory()).piecesUntilMillis();
    piecesDueMillis =
        !besideLivePath ? 0 : endOfPiece(reached > 0 ? reached : System.currentTimeMillis());
  }

  /**
   * Starts following.
   *
   * @param besideLivePath whether this JVM also receives boards or decides their triggers
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Both catch all that they can go on from.
  public static Archiver start(ArchiveJob job, boolean besideLivePath, Consumer<String> messages) {
    Archiver archiver = new Archiver(job, besideLivePath, messages);
    archiver.threads.submit(archiver::follow);
    archiver.threads.scheduleWithFixedDelay(
        archiver::look, WATCH_EVERY_SECONDS, WATCH_EVERY_SECONDS, TimeUnit.SECONDS);
    return archiver;
  }

  private static long endOfPiece(long millis) {
    return (millis / ArchiveRound.PIECE_MILLIS + 1) * ArchiveRound.PIECE_MILLIS;
  }

  private void follow() {
    try {
      while (true) {
        try (ObservationReader reader =
            ObservationReader.open(job.cluster(), Optional.empty(), messages)) {
          while (true) {
            reader.poll(LOOK_EVERY);
            archiveWhatIsDue(reader.observations());
          }
        } catch (RuntimeException e) {
          Thread.sleep(LOOK_EVERY.toMillis());
          watch.roundEnded(
              ArchiveRound.Shortfall.of(ErrorText.describe(e)), System.currentTimeMillis());
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void archiveWhatIsDue(ObservationTimes observations) throws InterruptedException {
    long now = System.currentTimeMillis();
    long until = now - ArchiveRound.SETTLE_MILLIS;
    List<ScheduledObservation> due =
        ArchiveRound.due(observations, ArchiveState.read(job.directory()).done(), until);
    if (!tried.containsAll(due)) {
      retryMillis = 0;
      pauseMillis = ArchiveRound.SETTLE_MILLIS;
    }
    if ((due.isEmpty() && until < piecesDueMillis) || now < retryMillis) {
      return;
    }
    tried = due;
    ArchiveRound.Scope scope = new ArchiveRound.Scope(until, false, watch.acceptsPartial(now));
    ArchiveRound.Shortfall shortfall =
        besideLivePath
            ? RoundProcess.run(job, scope, messages)
            : ArchiveRound.run(job, scope, messages);
    watch.roundEnded(shortfall, System.currentTimeMillis());
    if (shortfall.waiting().isEmpty()) {
      piecesDueMillis = endOfPiece(until);
      pauseMillis = ArchiveRound.SETTLE_MILLIS;
    } else {
      retryMillis = System.currentTimeMillis() + pauseMillis;
      pauseMillis = Math.min(LONGEST_PAUSE_MILLIS, 2 * pauseMillis);
    }
  }

  private void look() {
    try {
      watch.look(
          ArchiveState.archivedUntilMillis(job.directory()),
          ClusterLog.retention(job.cluster()),
          System.currentTimeMillis());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      if (!retentionUnknown) {
        messages.accept(
            "cannot tell whether the archive is behind the topics' retention: "
                + ErrorText.describe(e));
      }
      retentionUnknown = true;
      watch.look(
          ArchiveState.archivedUntilMillis(job.directory()),
          Optional.empty(),
          System.currentTimeMillis());
    }
  }

  public Health health() {
    return watch.health();
  }

  /**
   * Archives all that has happened by now, the begun piece too.
   *
   * @return what is left, in sentences
   */
  public static List<String> catchUp(ArchiveJob job, Consumer<String> messages)
      throws InterruptedException {
    ArchiveRound.Scope scope = new ArchiveRound.Scope(System.currentTimeMillis(), true, false);
    List<String> losses = new ArrayList<>();
    for (int tries = 1; ; tries++) {
      Thread.sleep(LOOK_EVERY.toMillis());
      ArchiveRound.Shortfall shortfall = ArchiveRound.run(job, scope, messages);
      losses.addAll(shortfall.losses());
      if (shortfall.waiting().isEmpty() || tries == LAST_TRIES) {
        losses.addAll(shortfall.waiting());
        return losses;
      }
    }
  }

  /**
   * Stops following, and catches up for this long at most. What is left stays in Kafka, for the
   * next run.
   */
  public void finish(Duration patience) throws InterruptedException {
    stopFollowing();
    FutureTask<List<String>> left = new FutureTask<>(() -> catchUp(job, messages));
    Thread last = new Thread(left, "archive");
    last.start();
    try {
      left.get(patience.toMillis(), TimeUnit.MILLISECONDS)
          .forEach(why -> messages.accept("not archived: " + why));
    } catch (ExecutionException | TimeoutException e) {
      messages.accept(
          "the archive has not caught up. It goes on at the next start with this folder.");
    } finally {
      last.interrupt();
      last.join(patience.toMillis());
    }
  }

  private void stopFollowing() throws InterruptedException {
    threads.shutdownNow();
    threads.awaitTermination(WATCH_EVERY_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    gauges.close();
    try {
      stopFollowing();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
