package io.ticks.archive;

import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.read.AppFlags;
import io.ticks.archive.read.ClusterLog;
import io.ticks.array.Target;
import io.ticks.capture.TriggerSource;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.errors.FailureException;
import io.ticks.protocol.LeapSeconds;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The newest triggers of a running cluster, to measure delays from. */
public final class RecentTriggers {
  private RecentTriggers() {}

  /**
   * Gives the stamps of the last so long before the log's end.
   *
   * @return the targets that held: those of the observations, or else the app's
   */
  public static Set<Target> read(
      Cluster cluster, Duration last, TriggerSource.StampSink sink, Consumer<String> messages)
      throws InterruptedException {
    cluster.requireReachable();
    try (ClusterLog log = ClusterLog.open(cluster);
        ObservationReader reader = ObservationReader.open(cluster, Optional.empty(), messages)) {
      long endMillis = log.millisAt(Math.max(log.firstOffset(), log.endOffset() - 1)).orElse(0);
      LeapSeconds leapSeconds = LeapSeconds.system();
      long endNanos = leapSeconds.taiNanos(Instant.ofEpochMilli(endMillis));
      long fromNanos = Math.max(0, endNanos - last.toNanos());
      Set<Target> targets = new HashSet<>();
      reader
          .observations()
          .between(fromNanos, Math.max(fromNanos, endNanos))
          .map(one -> one.settings().rule().pointing())
          .filter(Objects::nonNull)
          .forEach(targets::add);
      if (targets.isEmpty()) {
        AppFlags.at(cluster, endMillis).map(AppFlags::target).ifPresent(targets::add);
      }
      long fromMillis = endMillis - last.toMillis();
      log.read(
          new ArrivalLog.Part(log.offsetAt(fromMillis), log.endOffset(), fromMillis),
          (trigger, arrivalMillis) ->
              sink.add(
                  trigger.getTelescopeId(),
                  RecordTimes.of(trigger),
                  trigger.getTimeValid(),
                  trigger.getSpi()));
      log.unreadable()
          .ifPresent(
              why -> {
                throw new FailureException(why);
              });
      return targets;
    }
  }
}
