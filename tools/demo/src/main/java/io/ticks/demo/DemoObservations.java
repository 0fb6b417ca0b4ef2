package io.ticks.demo;

import io.ticks.archive.StoredObservation;
import io.ticks.archive.model.NothingStoredException;
import io.ticks.archive.model.ObservationReport;
import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationPublisher;
import io.ticks.client.ObservationReader;
import io.ticks.client.PointingPublisher;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.FailureException;
import io.ticks.protocol.LeapSeconds;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs a demo as one observation for each subarray of its boards. */
public final class DemoObservations implements AutoCloseable {
  /** About how long a record takes to publish, with the second of notice that the app needs. */
  private static final Duration PUBLISHING = Duration.ofMillis(1200);

  /** A stop comes too late if the verdict on the last trigger reaches beyond it. */
  private static final long STOP_MARGIN_NANOS = 30_000_000;

  private final Cluster cluster;
  private final DemoBoards boards;
  private final Consumer<String> messages;
  private final ObservationReader reader;
  private final List<ObservationSettings> started = new ArrayList<>();

  public DemoObservations(Cluster cluster, DemoBoards boards, Consumer<String> messages)
      throws InterruptedException {
    this.cluster = cluster;
    this.boards = boards;
    this.messages = messages;
    reader = ObservationReader.open(cluster, Optional.of(boards.array()), messages);
  }

  /** Publishes them under the next free ids, which it returns once the boards may start. */
  public List<Long> start(Rule rule, Policy policy) throws InterruptedException {
    Map<Integer, List<Telescope>> subarrays =
        boards.array().telescopes().stream()
            .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()));
    Rule observed = publishFixedPointing(rule, subarrays.keySet());
    Instant planned = Instant.now().plus(PUBLISHING.multipliedBy(subarrays.size()));
    long startNanos = boards.firstStampNanos(LeapSeconds.system().taiNanos(planned));
    long obsId =
        reader.observations().all().stream().mapToLong(ScheduledObservation::obsId).max().orElse(0);
    for (Map.Entry<Integer, List<Telescope>> subarray : subarrays.entrySet()) {
      var settings =
          new ObservationSettings(
              ++obsId, 0, subarray.getKey(), startNanos, subarray.getValue(), observed, policy);
      ObservationPublisher.publish(cluster, reader, ObservationRecords.start(settings));
      started.add(settings);
    }
    Thread.sleep(Math.max(0, Duration.between(Instant.now(), planned).toMillis() + 1));
    return started.stream().map(ObservationSettings::obsId).toList();
  }

  /**
   * Returns the rule without it, since an observation with a target of its own would ignore {@code
   * ticks point}.
   */
  private Rule publishFixedPointing(Rule rule, Set<Integer> subarrays) throws InterruptedException {
    if (!(rule.pointing() instanceof Direction fixed)) {
      return rule;
    }
    for (int subarray : subarrays) {
      PointingPublisher.publish(cluster, subarray, 0, fixed);
    }
    return new Rule(
        rule.windowNanos(), rule.minTelescopes(), rule.minPerType(), rule.excludedClasses(), null);
  }

  /** Ends them after the last trigger, once the boards have finished. */
  void stop() throws InterruptedException {
    long earlyNanos =
        -boards.array().telescopes().stream().mapToLong(Telescope::delayNanos).reduce(0, Math::min);
    for (ObservationSettings settings : started) {
      long nanos =
          Math.max(boards.lastStampNanos(), settings.startNanos()) + earlyNanos + STOP_MARGIN_NANOS;
      reader.catchUp();
      // Someone may have ended it already, or its ids have run out.
      if (reader.observations().byId(settings.obsId()).filter(o -> o.holds(nanos)).isPresent()) {
        ObservationPublisher.publish(
            cluster, reader, ObservationRecords.stop(settings.subarray(), settings.obsId(), nanos));
      }
    }
  }

  /** Their reports. The demo has checked its own result, so one that fails is only mentioned. */
  public List<ObservationReport> reports() throws InterruptedException {
    List<ObservationReport> reports = new ArrayList<>();
    for (ObservationSettings settings : started) {
      try (StoredObservation stored =
          StoredObservation.open(cluster, cluster.topics(), settings.obsId(), messages)) {
        reports.add(stored.report());
      } catch (FailureException | NothingStoredException e) {
        messages.accept("there is no report: " + e.getMessage());
      }
    }
    return reports;
  }

  @Override
  public void close() {
    reader.close();
  }
}
