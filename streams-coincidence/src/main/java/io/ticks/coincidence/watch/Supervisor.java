package io.ticks.coincidence.watch;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.metrics.Health;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches one running instance, its topics and its host's clock, from outside Kafka Streams. */
public final class Supervisor implements StallWatch.Remedies, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final String OLD_PLUGIN =
      "A connector runs a plugin from before release 0.3.0, which does not write the log, so the app does not get its triggers. Stop the connector and the app, run 'ticks convert', and install this release's plugin.";
  private static final long PERIOD_MILLIS = 500;
  private static final long SELDOM_MILLIS = 5000;

  /** Kafka's clients count on the host's clock, and stand still for as long as it was set back. */
  private static final long STEP_BACK_MILLIS = 2000;

  /** A backlog that shrinks by this much is being read, even if nothing can be decided yet. */
  private static final long BACKLOG_RECORDS = 100;

  private static final long KAFKA_PATIENCE_MILLIS = 15_000;

  private final AppSettings settings;
  private final Activity activity;
  private final AppMetrics metrics;
  private final InputEnds ends;
  private final StreamsRunner streams;
  private final Alerts alerts;

  private final TopicChecks topics;
  private final OpenTransactions transactions;
  private final Consumer<Throwable> failure;
  private final StallWatch stalls;
  private final PeriodicChecks checks = new PeriodicChecks();
  private volatile OpenTransactions.@Nullable Hanging hanging;
  private long clockOffsetMillis = clockOffsetMillis();
  private long lagRecords;
  private boolean stopped;
  private volatile String stall = "";
  private volatile boolean oldPlugin;
  private volatile long kafkaAnsweredMillis = Activity.nowMillis();

  public Supervisor(
      AppSettings settings,
      Admin admin,
      StreamsRunner streams,
      Activity activity,
      AppMetrics metrics,
      Alerts alerts,
      Consumer<Throwable> failure) {
    this.settings = settings;
    this.streams = streams;
    this.activity = activity;
    this.metrics = metrics;
    this.alerts = alerts;
    this.failure = failure;
    ends = new InputEnds(admin, settings);
    topics = new TopicChecks(admin, settings);
    transactions = new OpenTransactions(admin, settings.applicationId());
    stalls = new StallWatch(settings.stallTimeoutMillis(), this);
  }

  public void start() {
    long seldomMillis = Math.min(SELDOM_MILLIS, settings.stallTimeoutMillis());
    checks.every(
        InputEnds.PERIOD_MILLIS,
        "see where the log ends",
        () -> {
          ends.look();
          kafkaAnsweredMillis = Activity.nowMillis();
        });
    checks.every(PERIOD_MILLIS, "watch for stalls", this::watch);
    checks.every(seldomMillis, "look for open transactions", this::findHanging);
    checks.every(seldomMillis, "look for a plugin of an earlier release", this::findOldPlugin);
    checks.every(
        PERIOD_MILLIS,
        "abort the transactions of instances that have gone",
        () -> {
          // Only the instance with the task has a transaction, and this one is waiting to become
          // that.
          if (!streams.isRunning() && !activity.hasEngine()) {
            transactions.abortOlderThan(OpenTransactions.ABANDONED_MILLIS);
          }
        });
    checks.every(
        Math.min(TopicChecks.PERIOD_MILLIS, settings.stallTimeoutMillis()),
        "check the topics' settings",
        () -> topics.reportNew(alerts, metrics));
  }

  /** Records of the log that the app has not committed. */
  public long lagRecords() {
    return ends.lagRecords();
  }

  public Health health() {
    // With no broker no input flows, so that is no stall, and Streams still says that it runs.
    long unansweredMillis = Activity.nowMillis() - kafkaAnsweredMillis;
    if (unansweredMillis > KAFKA_PATIENCE_MILLIS) {
      return Health.failing("Kafka has not answered for " + unansweredMillis / 1000 + " s.");
    }
    return oldPlugin
        ? Health.failing(OLD_PLUGIN)
        : stalls.stalledMillis() > 0 && !stall.isEmpty()
            ? Health.failing(stall)
            : streams.isRunning()
                ? Health.READY
                : Health.waiting("The app is joining its group, or restoring its state.");
  }

  private void findOldPlugin() {
    boolean before = oldPlugin;
    oldPlugin = ends.hearsOldPlugin();
    if (oldPlugin && !before) {
      alerts.raise("stalled", OLD_PLUGIN);
    }
  }

  private void findHanging() {
    hanging = null;
    hanging = transactions.oldest(topics.essential(), Activity.nowMillis()).orElse(null);
  }

  private static long clockOffsetMillis() {
    return System.currentTimeMillis() - Activity.nowMillis();
  }

  private void watch() {
    long offsetMillis = clockOffsetMillis();
    long backMillis = clockOffsetMillis - offsetMillis;
    clockOffsetMillis = offsetMillis;
    if (stopped) {
      return;
    } else if (backMillis > STEP_BACK_MILLIS) {
      alerts.raise(
          "host_clock",
          "The app's host clock was set back by "
              + backMillis
              + " ms. It goes on from its last commit.");
      streams.restart();
    }

    long lag = ends.lagRecords();
    boolean reading = lag <= lagRecords - BACKLOG_RECORDS;
    lagRecords = reading ? lag : Math.max(lagRecords, lag);
    boolean idleByRight = !activity.hasEngine() && streams.isRunning();
    stalls.look(
        new StallWatch.Look(
            Activity.nowMillis(),
            ends.logRecords(),
            idleByRight ? null : activity.work(),
            reading ? "It is reading a backlog." : activity.patientCause(),
            // Its own transaction stays open while it waits for the registry, and a standby has
            // none.
            idleByRight || activity.waitsForRegistry() ? null : hanging));
    metrics.stalledMillis = stalls.stalledMillis();
  }

  @Override
  public void report(String message) {
    stall = message;
    alerts.raise("stalled", message);
  }

  @Override
  public void restart() {
    LOG.warn("Starting Kafka Streams afresh, because nothing is being decided");
    streams.restart();
  }

  @Override
  public void stop(String message) {
    stopped = true;
    failure.accept(new IllegalStateException(message));
  }

  @Override
  public void close() {
    checks.close();
  }
}
