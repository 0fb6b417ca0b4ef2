package io.ticks.cli.internal.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Cluster;
import io.ticks.cli.internal.FailureException;
import io.ticks.cli.internal.cluster.Feed;
import io.ticks.cli.internal.cluster.TopicReader;
import io.ticks.schemas.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Our connector on a worker, named after its topic prefix. */
public record Deployment(ConnectRest rest, Cluster cluster) {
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
    var types = Feed.types(cluster.topics(), Feed.STATUS);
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
    Waiting.until(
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

  /** Fails with the cause if the connector or one of its tasks has failed. */
  public void requireNoFailure() throws InterruptedException {
    Optional<String> failure = rest.failure(name());
    if (failure.isPresent()) {
      throw new FailureException("the connector failed: " + failure.get());
    }
  }
}
