package io.ticks.coincidence;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.coincidence.task.LogTopology;
import io.ticks.coincidence.task.StateRebuild;
import io.ticks.coincidence.task.Wiring;
import io.ticks.coincidence.watch.Activity;
import io.ticks.coincidence.watch.Alerts;
import io.ticks.coincidence.watch.AppMetrics;
import io.ticks.coincidence.watch.StreamsRunner;
import io.ticks.coincidence.watch.Supervisor;
import io.ticks.coincidence.watch.TopicLayout;
import io.ticks.metrics.Gauges;
import io.ticks.metrics.Health;
import io.ticks.schemas.internal.registry.UnskippingWireFormat;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the coincidence app. */
public final class CoincidenceApp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CoincidenceApp.class);

  /** Less than a transaction may last, since the wait is within one. */
  private static final Duration UNKNOWN_SCHEMA_PATIENCE = Duration.ofSeconds(8);

  private static final Duration DECIDE_TIMEOUT = Duration.ofSeconds(20);
  private static final long DECIDE_LOOK_MILLIS = 20;

  private final Admin admin;
  private final Wiring wiring;
  private final Alerts alerts;
  private final StreamsRunner streams;
  private final Supervisor supervisor;
  private final Gauges gauges;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  private CoincidenceApp(
      AppSettings settings,
      Map<String, Object> config,
      Admin admin,
      WireFormat wire,
      Activity activity) {
    this.admin = admin;
    String applicationId = settings.applicationId();
    TopicLayout topics = new TopicLayout(admin, settings);
    topics.ensure();
    topics.refuseOldData();
    AppMetrics metrics = new AppMetrics(applicationId);
    alerts =
        new Alerts(
            StreamsSettings.forAlerts(config), settings.results().incidents(), wire, metrics);
    wiring =
        new Wiring(
            settings,
            config,
            new UnskippingWireFormat(
                wire, UNKNOWN_SCHEMA_PATIENCE, problem -> alerts.raise("rejected", problem)),
            activity,
            metrics,
            System.currentTimeMillis());
    streams = new StreamsRunner(activity, () -> LogTopology.build(wiring), config, this::fail);
    supervisor = new Supervisor(settings, admin, streams, activity, metrics, alerts, this::fail);
    gauges =
        metrics.register(applicationId, () -> streams.isRunning() ? 1 : 0, supervisor::lagRecords);
  }

  /** Creates the topics that are missing. Starting the app does that too. */
  public static void createTopics(AppSettings settings) {
    Map<String, Object> config = StreamsSettings.of(settings);
    try (Admin admin = Admin.create(StreamsSettings.forAdmin(config))) {
      new TopicLayout(admin, settings).ensure();
    }
  }

  /**
   * Makes the app's next start forget its state, go through the log from this offset on, and
   * publish only the results that their topics lack. Give an offset some 30 s before the first that
   * may be missing, so that proof is there by then. No instance may be running.
   */
  public static void rebuildFrom(AppSettings settings, long logOffset) {
    Map<String, Object> config = StreamsSettings.of(settings);
    try (Admin admin = Admin.create(StreamsSettings.forAdmin(config));
        WireFormat wire = WireFormats.create(config)) {
      new TopicLayout(admin, settings).ensure();
      StateRebuild.from(logOffset, settings, config, admin, wire);
    }
  }

  public static CoincidenceApp start(AppSettings settings) {
    Map<String, Object> config = StreamsSettings.of(settings);
    Activity activity = new Activity();
    WireFormat wire = WireFormats.create(config, activity::waitingForRegistry);
    Admin admin = Admin.create(StreamsSettings.forAdmin(config));
    try {
      CoincidenceApp app = new CoincidenceApp(settings, config, admin, wire, activity);
      app.supervisor.start();
      app.streams.start();
      return app;
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      wire.close();
      throw e;
    }
  }

  /** Waits until it has its tasks, and throws what stopped it if it never does. */
  public void awaitRunning(Duration timeout) {
    try {
      streams.running.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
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

  public Health health() {
    return stopped.isDone() ? Health.failing("The app has stopped.") : supervisor.health();
  }

  private void fail(Throwable cause) {
    streams.running.completeExceptionally(cause);
    stopped.completeExceptionally(cause);
  }

  /**
   * Decides all that is left, or as much as it can in 20 s. It is for the only instance, once every
   * connector has stopped; {@link #close} then commits.
   */
  public void decideRest() throws InterruptedException {
    Activity activity = wiring.activity();
    activity.endInput();
    long deadlineMillis = Activity.nowMillis() + DECIDE_TIMEOUT.toMillis();
    while (streams.running.isDone() && !stopped.isDone() && !activity.hasFinished()) {
      if (Activity.nowMillis() > deadlineMillis) {
        LOG.warn("Stopping with input undecided; the next start goes on from there");
        return;
      }
      Thread.sleep(DECIDE_LOOK_MILLIS);
    }
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public void close() {
    streams.expectStop();
    supervisor.close();
    alerts.close();
    // This ends only a wait for the registry; schemas that are known go on working.
    wiring.wire().close();
    streams.close();
    admin.close(Duration.ZERO);
    gauges.close();
    stopped.complete(null);
  }
}
