package io.ticks.coincidence.watch;

import org.jspecify.annotations.Nullable;

/**
 * Notices that input flows while nothing is decided, whatever the cause. It first says so, then has
 * Kafka Streams started afresh, and at last stops the app. It has no clock or client of its own.
 */
final class StallWatch {
  private static final int RESTART_AFTER_TIMEOUTS = 3;
  private static final int STOP_AFTER_TIMEOUTS = 6;

  /** A longer pause between two looks, or in the input, is not counted as a stall. */
  private static final long MAX_STEP_MILLIS = 3000;

  /**
   * The state of an instance at one time.
   *
   * @param inputRecords rises while input flows
   * @param work changes whenever its engine gets on; null if it need not have one
   * @param patientCause what it is rightly waiting for, if anything; else empty
   * @param hanging the oldest open transaction in the app's topics
   */
  record Look(
      long nowMillis,
      long inputRecords,
      @Nullable Long work,
      String patientCause,
      OpenTransactions.@Nullable Hanging hanging) {}

  /** What can be done about a stall. */
  interface Remedies {
    void report(String message);

    void restart();

    void stop(String message);
  }

  private final long timeoutMillis;
  private final Remedies remedies;
  private @Nullable Long work;
  private long inputRecords;
  private long inputMillis;
  private long lookedMillis;
  private long idleMillis;
  private long unexplainedMillis;
  private long reports;
  private boolean restarted;
  private volatile long stalledMillis;

  StallWatch(long timeoutMillis, Remedies remedies) {
    this.timeoutMillis = timeoutMillis;
    this.remedies = remedies;
  }

  /** For how long input has flowed with nothing decided; 0 until that is past the time-out. */
  long stalledMillis() {
    return stalledMillis;
  }

  void look(Look look) {
    count(look);
    OpenTransactions.Hanging hanging = look.hanging();
    long hangingMillis = hanging == null ? 0 : hanging.millis();
    long millis = Math.max(idleMillis, hangingMillis);
    stalledMillis = millis < timeoutMillis ? 0 : millis;
    if (stalledMillis == 0) {
      reports = 0;
      restarted = false;
      return;
    }
    boolean blocked = hangingMillis >= timeoutMillis / 2;
    String message =
        "The app has decided nothing that can be read for %d s, though input flows. %s"
            .formatted(
                millis / 1000,
                hanging != null && blocked
                    ? hanging.describe()
                    : look.patientCause().isEmpty()
                        ? "Check that its array file lists the connector's telescopes, and its log."
                        : look.patientCause());
    if (Math.max(unexplainedMillis, hangingMillis) >= STOP_AFTER_TIMEOUTS * timeoutMillis) {
      remedies.report(message + " It stops now.");
      remedies.stop(message);
    } else if (unexplainedMillis >= RESTART_AFTER_TIMEOUTS * timeoutMillis && !restarted) {
      restarted = true;
      remedies.restart();
    } else if (millis / timeoutMillis > reports) {
      reports = millis / timeoutMillis;
      remedies.report(message);
    }
  }

  private void count(Look look) {
    long stepMillis = Math.min(MAX_STEP_MILLIS, look.nowMillis() - lookedMillis);
    lookedMillis = look.nowMillis();
    if (look.inputRecords() != inputRecords) {
      inputRecords = look.inputRecords();
      inputMillis = look.nowMillis();
    }
    if (look.work() == null || !look.work().equals(work)) {
      work = look.work();
      idleMillis = 0;
      unexplainedMillis = 0;
    } else if (inputRecords > 0 && look.nowMillis() - inputMillis < MAX_STEP_MILLIS) {
      idleMillis += stepMillis;
      unexplainedMillis = look.patientCause().isEmpty() ? unexplainedMillis + stepMillis : 0;
    }
  }
}
