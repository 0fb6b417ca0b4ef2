package io.ticks.archive;

import io.ticks.metrics.Gauges;
import io.ticks.metrics.Health;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Says how the archive is doing: in metrics, in its health, and in incidents. */
final class ArchiveWatch {
  /** Verdicts come in seconds, and a restart takes no longer than this. */
  private static final long TOLERATED_MILLIS = 120_000;

  /** After this long, what there is of an observation is better than nothing. */
  private static final long HOPELESS_MILLIS = 6 * 3_600_000L;

  private final Consumer<String> incidents;
  private volatile long behindMillis;
  private volatile boolean nearRetention;
  private volatile String stuck = "";
  private long waitingSinceMillis;

  ArchiveWatch(Consumer<String> incidents) {
    this.incidents = incidents;
  }

  Gauges gauges() {
    return new Gauges()
        .add(
            "BehindSeconds",
            "The age of the oldest record that the archive may lack",
            () -> behindMillis / 1000)
        .add(
            "NearRetention",
            "1 while that age is over half of the topics' retention",
            () -> nearRetention ? 1 : 0)
        .add(
            "Stuck",
            "1 while something that is due has not been archived for two minutes",
            () -> stuck.isEmpty() ? 0 : 1);
  }

  void roundEnded(ArchiveRound.Shortfall shortfall, long nowMillis) {
    shortfall.losses().forEach(loss -> incidents.accept("The archive is not whole: " + loss));
    if (shortfall.waiting().isEmpty()) {
      waitingSinceMillis = 0;
      stuck = "";
    } else if (waitingSinceMillis == 0) {
      waitingSinceMillis = nowMillis;
    } else if (nowMillis - waitingSinceMillis >= TOLERATED_MILLIS) {
      String cause = "The archive cannot go on, and tries again: " + shortfall.waiting().get(0);
      if (stuck.isEmpty()) {
        incidents.accept(cause);
      }
      stuck = cause;
    }
  }

  /** {@code retention} is empty if records do not expire. */
  synchronized void look(long archivedUntilMillis, Optional<Duration> retention, long nowMillis) {
    behindMillis = archivedUntilMillis == 0 ? 0 : Math.max(0, nowMillis - archivedUntilMillis);
    boolean near = retention.isPresent() && behindMillis > retention.get().toMillis() / 2;
    if (near && !nearRetention) {
      incidents.accept(
          "The archive is %s minutes behind, and the topics keep records for %s. End the observation that is running, give the archiver more CPU, or raise the retention."
              .formatted(behindMillis / 60_000, retention.orElseThrow().toMinutes()));
    }
    nearRetention = near;
  }

  /** Whether to stop waiting for what is missing, since more would be lost. */
  boolean acceptsPartial(long nowMillis) {
    return !stuck.isEmpty() && (nearRetention || nowMillis - waitingSinceMillis > HOPELESS_MILLIS);
  }

  Health health() {
    return !stuck.isEmpty()
        ? Health.failing(stuck)
        : nearRetention
            ? Health.waiting("the archive is behind by over half of the topics' retention")
            : Health.READY;
  }
}
