package io.ticks.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.errors.FailureException;
import io.ticks.metrics.Health;
import io.ticks.schemas.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Our connector on a worker, named after its topic prefix. */
public record ConnectorDeployment(ConnectRest rest, Cluster cluster) {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration POLL = Duration.ofMillis(200);

  public String name() {
    return cluster.topics().prefix();
  }

  /**
   * Creates it through the REST API, and returns once no datagram of these boards can be missed.
   */
  public void deploy(Map<String, String> settings, TelescopeArray array)
      throws InterruptedException {
    var types = RecordKind.types(cluster.topics(), RecordKind.STATUS);
    try (TopicReader status = TopicReader.open(cluster, types, false, foreign -> {})) {
      rest.put(name(), settings);
      awaitStatusOfEach(array, status);
    }
  }

  // A status record proves all that RUNNING does not: converter, registry and producer work.
  private void awaitStatusOfEach(TelescopeArray array, TopicReader status)
      throws InterruptedException {
    Set<Integer> unheard =
        array.telescopes().stream()
            .map(Telescope::id)
            .collect(Collectors.toCollection(TreeSet::new));
    Polling.until(
        "the connector to listen",
        PATIENCE,
        () -> {
          var records = status.poll(POLL);
          records.forEach(record -> unheard.remove(((Status) record).getTelescopeId()));
          if (records.isEmpty()) {
            requireNoFailure();
          }
          return unheard.isEmpty();
        });
  }

  /** Asks Connect whether someone has paused, stopped or deleted it. */
  Health health() throws InterruptedException {
    String state = rest.status(name()).at("/connector/state").asText();
    return state.equals("RUNNING")
        ? Health.READY
        : Health.failing(
            "The connector is %s, and publishes nothing; see %s."
                .formatted(state.isEmpty() ? "gone" : state, rest.url()));
  }

  /** Fails with the cause if the connector or one of its tasks has failed. */
  public void requireNoFailure() throws InterruptedException {
    Optional<String> failure = rest.failure(name());
    if (failure.isPresent()) {
      throw new FailureException("the connector failed: " + failure.get());
    }
  }
}
