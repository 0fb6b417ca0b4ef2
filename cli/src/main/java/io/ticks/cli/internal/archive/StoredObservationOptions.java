package io.ticks.cli.internal.archive;

import io.ticks.archive.StoredObservation;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.client.Cluster;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where to read an observation from. */
final class StoredObservationOptions {

  @Option(
      names = "--results-prefix",
      paramLabel = "PREFIX",
      description = "Take the coincidences and verdicts of the rerun that had this prefix.")
  private @Nullable String resultsPrefix;

  @Mixin private ClusterOptions clusterOptions;

  /** Does a job on the observation. Ctrl-C makes it fail, and so remove what it has begun. */
  <T> T read(long obsId, Consumer<String> messages, Function<StoredObservation, T> job)
      throws InterruptedException {
    Cluster cluster = clusterOptions.cluster();
    Topics results = results(cluster);
    cluster.requireReachable();
    try (StopSignal stop = StopSignal.listen()) {
      stop.onRequest(Thread.currentThread()::interrupt);
      try (StoredObservation stored = StoredObservation.open(cluster, results, obsId, messages)) {
        return job.apply(stored);
      } catch (RuntimeException | InterruptedException e) {
        if (stop.requested()) {
          throw new FailureException("stopped before the end, so nothing is written.", e);
        }
        throw e;
      }
    }
  }

  private Topics results(Cluster cluster) {
    try {
      return resultsPrefix == null ? cluster.topics() : new Topics(resultsPrefix);
    } catch (IllegalArgumentException e) {
      throw new InputException("--results-prefix: " + e.getMessage() + ".", e);
    }
  }
}
