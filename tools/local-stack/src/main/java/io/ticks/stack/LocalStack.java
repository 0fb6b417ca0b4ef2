package io.ticks.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.coincidence.AppSettings;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.dashboard.Dashboard;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

/**
 * The whole local stack for one array, in this JVM: broker, registry, worker, connector and app.
 */
public final class LocalStack implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final Duration ASK_CONNECT_EVERY = Duration.ofSeconds(5);

  private final Teardown parts;
  private final Cluster cluster;
  private final Path directory;
  private final StackLog log;
  private final ConnectorDeployment deployment;
  private final CoincidenceApp app;
  private long askedNanos = System.nanoTime();

  /**
   * Starts it, tells {@code lines} where each part is, and returns once no datagram can be missed.
   */
  public static LocalStack start(
      StackSettings settings, TelescopeArray array, Consumer<String> lines)
      throws InterruptedException, IOException {
    Teardown parts = new Teardown();
    try {
      return new LocalStack(settings, array, lines, parts);
    } catch (RuntimeException | IOException | InterruptedException e) {
      parts.closeAfter(e);
      throw e;
    }
  }

  private LocalStack(
      StackSettings settings, TelescopeArray array, Consumer<String> lines, Teardown parts)
      throws InterruptedException, IOException {
    this.parts = parts;
    // All that can be refused is, before anything slow starts.
    DataDirectory data = parts.add(DataDirectory.of(settings.dataDirectory(), "--data-dir"));
    boolean temporary = settings.dataDirectory() == null;
    directory = data.path();
    DiskBudget disk = DiskBudget.of(settings.maxDiskBytes(), data.capacityBytes(), temporary);
    StackPorts ports = settings.claimPorts();
    cluster =
        new Cluster(
            settings.topics(),
            Map.of(
                Cluster.BOOTSTRAP_SERVERS, Ports.LOOPBACK + ":" + ports.kafka(),
                Cluster.REGISTRY_URL, "http://" + Ports.LOOPBACK + ":" + ports.registry()));
    AppSettings appSettings = settings.appSettings(array, cluster, directory.resolve("app"));
    Map<String, String> connector =
        settings.connectorSettings(array, cluster, appSettings.batches());
    String bindAddress = connector.getOrDefault("bind.address", Ports.LOOPBACK);
    array.telescopes().stream()
        .mapToInt(Telescope::port)
        .distinct()
        .forEach(port -> Ports.requireUdp(bindAddress, port));
    var metrics = settings.startMetrics().map(parts::add);
    log =
        StackLog.open(
            settings.logFile() != null || temporary
                ? settings.logFile()
                : directory.resolve("ticks.log"));
    lines.accept("Starting Kafka, Connect and the coincidence app. Their log is " + log.file());

    LightCompilation.apply(directory);
    parts.add(LocalRegistry.start(ports.registry(), directory.resolve("registry")));
    parts.add(
        LocalBroker.start(
            directory.resolve("kafka"),
            ports.kafka(),
            disk.brokerSettings(appSettings.partitions())));
    if (!temporary) {
      LocalWorker.forgetConnectors(cluster.bootstrapServers());
    }
    FutureTask<LocalWorker> starting =
        new FutureTask<>(
            () -> LocalWorker.start(cluster.bootstrapServers(), ports.connect(), Map.of()));
    new Thread(starting, "start-worker").start();
    try {
      CoincidenceApp.createTopics(appSettings);
      app = parts.add(CoincidenceApp.start(appSettings));
      // The worker is added next, so it has stopped by then.
      parts.add(app::decideRest);
    } finally {
      deployment = new ConnectorDeployment(parts.add(started(starting)).rest(), cluster);
    }
    deployment.deploy(connector, array);
    Dashboard dashboard =
        parts.add(
            Dashboard.start(
                cluster, array, new InetSocketAddress(Ports.loopback(), ports.dashboard())));
    app.awaitRunning(PATIENCE);

    lines.accept("  Dashboard  " + dashboard.uri());
    lines.accept("  Kafka      " + cluster.bootstrapServers());
    lines.accept("  Registry   " + cluster.registryUrl());
    lines.accept("  Connect    " + deployment.rest().url());
    metrics.ifPresent(server -> lines.accept("  Metrics    " + server.url()));
    lines.accept(
        "  Data       %s (%sthe oldest records go beyond %s)"
            .formatted(directory, temporary ? "removed on exit; " : "", disk));
  }

  private static LocalWorker started(FutureTask<LocalWorker> starting) throws InterruptedException {
    try {
      return starting.get();
    } catch (ExecutionException e) {
      throw new FailureException("Connect did not start: " + ErrorText.describe(e), e);
    }
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The data directory, temporary or not. */
  public Path directory() {
    return directory;
  }

  /** Fails with the cause if the connector or the app has failed. */
  public void requireRunning() throws InterruptedException {
    if (System.nanoTime() - askedNanos > ASK_CONNECT_EVERY.toNanos()) {
      deployment.requireNoFailure();
      askedNanos = System.nanoTime();
    }
    try {
      app.stopped().getNow(null);
    } catch (CompletionException e) {
      throw new FailureException("the coincidence app failed: " + ErrorText.describe(e), e);
    }
  }

  /** Says that all went well, so that a temporary log need not be kept. */
  public void succeeded() {
    log.discardIfTemporary();
  }

  /** Stops the connector, lets the app decide what is left, and stops the broker last. */
  @Override
  public void close() {
    parts.close();
  }
}
