package io.ticks.cli.internal.cluster;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.MetricsOptions;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.client.Cluster;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.errors.InputException;
import io.ticks.metrics.MetricsServer;
import io.ticks.schemas.Topics;
import io.ticks.stack.DataDirectory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks stream}. */
@Command(
    name = "stream",
    description = {
      "Run only the coincidence app, against any cluster.",
      "It creates the topics that are missing, reads the log, and stops cleanly on"
          + " Ctrl-C or SIGTERM. A second instance with the same options is a standby. --command-config"
          + " also takes Kafka Streams settings."
    },
    footer = "%nExample: ticks stream --array array.csv --bootstrap-server kafka:9092")
public final class StreamCommand implements Callable<Integer> {
  // Restoring state or waiting for the registry may take any time, and is no failure.
  private static final Duration UNLIMITED = Duration.ofDays(3650);

  @Mixin private ArrayOption arrayOption;
  @Mixin private AppOptions appOptions;
  @Mixin private ClusterOptions clusterOptions;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "Where Kafka Streams keeps the instance's id. The app's state is in Kafka. Default: temporary.")
  private @Nullable Path stateDirectory;

  @Option(
      names = "--results-prefix",
      paramLabel = "PREFIX",
      description = "Publish under another prefix, as a second app on the same input must.")
  private @Nullable String resultsPrefix;

  @Mixin private MetricsOptions metrics;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws Exception {
    TelescopeArray array = arrayOption.required();
    TargetOptions.locateNow(appOptions.rule(array).pointing(), Messages.of(spec));
    Cluster cluster = withResultsPrefix(clusterOptions.cluster(), resultsPrefix);
    try (DataDirectory state = DataDirectory.of(stateDirectory, "--state-dir")) {
      AppSettings settings = appOptions.settings(array, cluster, state.path());
      try (MetricsServer server = metrics.start().orElse(null)) {
        cluster.requireReachable();
        CoincidenceApp.createTopics(settings);
        run(settings, cluster, server);
      }
    }
    return 0;
  }

  static Cluster withResultsPrefix(Cluster cluster, @Nullable String resultsPrefix) {
    Map<String, String> properties = new HashMap<>(cluster.properties());
    if (resultsPrefix != null) {
      try {
        properties.put(AppSettings.RESULTS_PREFIX, new Topics(resultsPrefix).prefix());
      } catch (IllegalArgumentException e) {
        throw new InputException("--results-prefix: " + e.getMessage() + ".");
      }
      // It would otherwise join the live app, and take a share of its input.
      properties.remove("application.id");
    }
    return new Cluster(cluster.topics(), properties);
  }

  private void run(AppSettings settings, Cluster cluster, @Nullable MetricsServer server) {
    try (StopSignal stop = StopSignal.listen();
        CoincidenceApp app = CoincidenceApp.start(settings)) {
      if (server != null) {
        server.report(app::health);
      }
      Callable<Void> announce =
          () -> {
            app.awaitRunning(UNLIMITED);
            spec.commandLine()
                .getOut()
                .println(
                    "ready: finding coincidences among %s telescopes in %s.* on %s"
                        .formatted(
                            settings.array().telescopes().size(),
                            cluster.topics().prefix(),
                            cluster.bootstrapServers()));
            return null;
          };
      Thread announcer = new Thread(new FutureTask<>(announce), "announce-ready");
      announcer.setDaemon(true);
      announcer.start();
      CompletableFuture.anyOf(stop.future(), app.stopped()).join();
    }
  }
}
