package io.ticks.stack;

import io.ticks.archive.ArchiveState;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.conversion.Conversion;
import io.ticks.dashboard.Dashboard;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.schemas.Topics;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Registry, broker, worker, connector, app and page, running in this JVM. */
record StackParts(CoincidenceApp app, ConnectorDeployment deployment, Dashboard dashboard) {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** What to start. The directory may hold an earlier run's topics. */
  record Plan(
      Path directory,
      StackPorts ports,
      Cluster cluster,
      DiskBudget disk,
      Map<String, String> connector,
      AppSettings app) {}

  static Cluster cluster(Topics topics, StackPorts ports) {
    return new Cluster(
        topics,
        Map.of(
            Cluster.BOOTSTRAP_SERVERS, Ports.LOOPBACK + ":" + ports.kafka(),
            Cluster.REGISTRY_URL, "http://" + Ports.LOOPBACK + ":" + ports.registry()));
  }

  /** How much the broker has stored in this data directory. */
  static long storedBytes(Path directory) throws IOException {
    Path logs = directory.resolve("kafka");
    try (Stream<Path> files = Files.exists(logs) ? Files.walk(logs) : Stream.empty()) {
      // After a kill the indexes are still sparse, and far longer than what they hold.
      return files
          .filter(file -> file.toString().endsWith(".log"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  /** Adds each part to {@code parts}, and returns once all of them run. */
  static StackParts start(Plan plan, Consumer<String> lines, Teardown parts)
      throws InterruptedException, IOException {
    Cluster cluster = plan.cluster();
    StackPorts ports = plan.ports();
    parts.add(LocalRegistry.start(ports.registry(), plan.directory().resolve("registry")));
    Path logs = plan.directory().resolve("kafka");
    boolean used = Files.exists(logs);
    Optional<String> powerCut = PowerCut.repair(logs, cluster.topics());
    int partitions = plan.app().partitions();
    LocalBroker broker =
        parts.add(LocalBroker.start(logs, ports.kafka(), plan.disk().brokerSettings(partitions)));
    if (used) {
      LocalWorker.forgetConnectors(cluster.bootstrapServers());
    }
    FutureTask<LocalWorker> starting =
        new FutureTask<>(
            () -> LocalWorker.start(cluster.bootstrapServers(), ports.connect(), Map.of()));
    new Thread(starting, "start-worker").start();
    CoincidenceApp app;
    ConnectorDeployment deployment;
    try {
      if (used && Conversion.runAlone(plan.app(), lines)) {
        // That was the earlier release's copy of its state.
        Utils.delete(plan.directory().resolve("app").toFile());
      }
      CoincidenceApp.createTopics(plan.app());
      app = parts.add(CoincidenceApp.start(plan.app()));
      // The worker is added next, so it has stopped by then.
      parts.add(app::decideRest);
    } finally {
      deployment = new ConnectorDeployment(parts.add(started(starting)).rest(), cluster);
    }
    TelescopeArray array = plan.app().array();
    deployment.deploy(plan.connector(), array);
    Dashboard dashboard =
        parts.add(
            Dashboard.start(
                cluster, array, new InetSocketAddress(Ports.loopback(), ports.dashboard())));
    app.awaitRunning(PATIENCE);
    StackIncidents incidents = new StackIncidents(cluster, lines);
    powerCut.ifPresent(message -> incidents.raise("power_cut", message));
    StoredLogs stored =
        parts.add(
            new StoredLogs(
                cluster.bootstrapServers(), cluster.topics(), plan.app().applicationId()));
    LongSupplier archived =
        () -> ArchiveState.archivedUntilMillis(plan.directory().resolve(ArchiveState.FOLDER));
    parts.add(
        new Upkeep(
            broker, new DiskKeeper(stored, plan.disk(), partitions, archived, incidents::raise)));
    return new StackParts(app, deployment, dashboard);
  }

  private static LocalWorker started(FutureTask<LocalWorker> starting) throws InterruptedException {
    try {
      return starting.get();
    } catch (ExecutionException e) {
      throw new FailureException("Connect did not start: " + ErrorText.describe(e), e);
    }
  }
}
