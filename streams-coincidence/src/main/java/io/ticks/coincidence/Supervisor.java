package io.ticks.coincidence;

import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches one running instance, its topics and its host's clock, from outside Kafka Streams. */
final class Supervisor implements StallWatch.Remedies, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final long PERIOD_MILLIS = 500;
  private static final long TRANSACTIONS_PERIOD_MILLIS = 2000;
  private static final long AFTER_REBALANCE_MILLIS = 20_000;

  /** Kafka's clients count on the host's clock, and stand still for as long as it was set back. */
  private static final long STEP_BACK_MILLIS = 2000;

  /** A backlog that shrinks by this much is being read, even if nothing can be decided yet. */
  private static final long BACKLOG_RECORDS = 1000;

  private final Wiring wiring;
  private final StreamsRunner streams;
  private final Alerts alerts;
  private final RegistryProbe registry;
  private final TopicChecks topics;
  private final OpenTransactions transactions;
  private final Consumer<Throwable> failure;
  private final StallWatch stalls;
  private final PeriodicChecks checks = new PeriodicChecks();
  private volatile OpenTransactions.@Nullable Hanging hanging;
  private long clockOffsetMillis = clockOffsetMillis();
  private long lagRecords;
  private boolean stopped;

  Supervisor(
      Wiring wiring,
      Admin admin,
      String applicationId,
      StreamsRunner streams,
      Alerts alerts,
      RegistryProbe registry,
      Consumer<Throwable> failure) {
    this.wiring = wiring;
    this.streams = streams;
    this.alerts = alerts;
    this.registry = registry;
    this.failure = failure;
    topics = new TopicChecks(admin, wiring.settings(), applicationId);
    transactions = new OpenTransactions(admin, applicationId);
    stalls = new StallWatch(wiring.settings().stallTimeoutMillis(), this);
  }

  /** Call it before Kafka Streams starts. */
  void start() {
    reportDeletedInput();
    checks.every(InputEnds.PERIOD_MILLIS, "see where the input topics end", wiring.ends()::look);
    checks.every(PERIOD_MILLIS, "watch for stalls", this::watch);
    long probeMillis = Math.max(PERIOD_MILLIS, wiring.settings().stallTimeoutMillis() / 2);
    checks.every(
        probeMillis,
        "see whether the schema registry answers",
        () -> {
          if (stalls.stalledMillis() > 0) {
            registry.await(probeMillis);
          }
        });
    checks.every(TRANSACTIONS_PERIOD_MILLIS, "look for open transactions", this::findHanging);
    checks.every(
        PERIOD_MILLIS,
        "abort the transactions of instances that have gone",
        () -> {
          if (streams.rebalancedWithin(AFTER_REBALANCE_MILLIS)) {
            transactions.abortAbandoned();
          }
        });
    checks.every(
        Math.min(TopicChecks.PERIOD_MILLIS, wiring.settings().stallTimeoutMillis()),
        "check the topics' settings",
        () -> topics.reportNew(alerts, wiring.metrics()));
  }

  private void reportDeletedInput() {
    try {
      wiring
          .ends()
          .deletedUnread()
          .forEach(
              (partition, count) ->
                  alerts.raise(
                      "input_lost",
                      "Kafka deleted %d records of %s before the app read them. Their coincidences are lost, and cameras keep all of that time. Raise the topic's retention."
                          .formatted(count, partition)));
    } catch (RetriableException e) {
      LOG.warn("Cannot see whether unread input was deleted: {}", e.toString());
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
    Activity activity = wiring.activity();
    long lag = wiring.ends().lagRecords();
    boolean reading = lag <= lagRecords - BACKLOG_RECORDS;
    lagRecords = reading ? lag : Math.max(lagRecords, lag);
    boolean idleByRight = !activity.hasEngine() && streams.isRunning();
    stalls.look(
        new StallWatch.Look(
            Activity.nowMillis(),
            wiring.ends().progressRecords(),
            idleByRight ? null : activity.work(),
            reading ? "It is reading a backlog." : activity.patientCause(),
            hanging));
    wiring.metrics().stalledMillis = stalls.stalledMillis();
  }

  @Override
  public void report(String message) {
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
