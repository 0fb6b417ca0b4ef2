package io.ticks.coincidence;

import io.ticks.metrics.Gauges;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the coincidence app. */
public final class CoincidenceApp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CoincidenceApp.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  private final Admin admin;
  private final WireFormat wire;
  private final InputEnds ends;
  private final KafkaStreams streams;
  private final Gauges gauges;
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private volatile boolean closing;

  private CoincidenceApp(
      AppSettings settings, Map<String, Object> config, Admin admin, WireFormat wire) {
    this.admin = admin;
    this.wire = wire;
    String applicationId = applicationId(config);
    TopicLayout layout = new TopicLayout(admin, settings);
    int partitions = layout.ensure(applicationId);
    ends = new InputEnds(admin, applicationId, layout.inputPartitions(partitions));
    AppMetrics metrics = new AppMetrics(applicationId);
    CommitPace pace =
        new CommitPace(!settings.properties().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG));
    streams =
        new KafkaStreams(
            CoincidenceTopology.build(
                new Wiring(
                    settings, partitions, wire, ends, pace, metrics, System.currentTimeMillis()),
                applicationId),
            new StreamsConfig(config));
    streams.setUncaughtExceptionHandler(this::failed);
    streams.setStateListener((now, before) -> stateChanged(now));
    gauges =
        metrics.register(
            applicationId,
            () -> streams.state() == KafkaStreams.State.RUNNING ? 1 : 0,
            ends::lagRecords);
  }

  /** Creates the topics that are missing. Starting the app does that too. */
  public static void createTopics(AppSettings settings) {
    Map<String, Object> config = StreamsSettings.of(settings);
    try (Admin admin = Admin.create(StreamsSettings.forAdmin(config))) {
      new TopicLayout(admin, settings).ensure(applicationId(config));
    }
  }

  public static CoincidenceApp start(AppSettings settings) {
    Map<String, Object> config = StreamsSettings.of(settings);
    WireFormat wire = WireFormats.create(config);
    Admin admin = Admin.create(StreamsSettings.forAdmin(config));
    try {
      CoincidenceApp app = new CoincidenceApp(settings, config, admin, wire);
      app.ends.start();
      app.streams.start();
      return app;
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      wire.close();
      throw e;
    }
  }

  private static String applicationId(Map<String, Object> config) {
    return String.valueOf(config.get(StreamsConfig.APPLICATION_ID_CONFIG));
  }

  /** Waits until it has its tasks, and throws what stopped it if it never does. */
  public void awaitRunning(Duration timeout) {
    try {
      running.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IllegalStateException(
          "The coincidence app failed: " + (e.getCause() == null ? e : e.getCause().getMessage()),
          e);
    } catch (TimeoutException e) {
      throw new IllegalStateException(
          "The coincidence app is not running after "
              + timeout.toSeconds()
              + " s; check that the brokers and the registry can be reached.",
          e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Completes when it has been closed, or fails with what stopped it. */
  public CompletableFuture<Void> stopped() {
    return stopped.copy();
  }

  private void stateChanged(KafkaStreams.State state) {
    if (state == KafkaStreams.State.RUNNING) {
      running.complete(null);
    } else if (state == KafkaStreams.State.ERROR) {
      fail(new IllegalStateException("Kafka Streams stopped on an error; see its log."));
    }
  }

  private StreamThreadExceptionResponse failed(Throwable thrown) {
    Throwable cause = thrown;
    for (Throwable next = thrown; next != null; next = next.getCause()) {
      // Streams' own wrappers say where it happened, and the first cause below them says why.
      cause = cause.getClass().getName().startsWith("org.apache.kafka.streams.") ? next : cause;
    }
    if (Failures.isPassing(thrown) && !closing) {
      LOG.warn("Starting a new stream thread after an outage or an aborted transaction", thrown);
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    if (!closing) {
      fail(cause);
    }
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void fail(Throwable cause) {
    running.completeExceptionally(cause);
    stopped.completeExceptionally(cause);
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public void close() {
    closing = true;
    // This ends only a wait for the registry; schemas that are known go on working.
    wire.close();
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    ends.close();
    admin.close(Duration.ZERO);
    gauges.close();
    stopped.complete(null);
  }
}
