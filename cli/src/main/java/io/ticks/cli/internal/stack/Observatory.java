package io.ticks.cli.internal.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Cluster;
import io.ticks.cli.internal.DataDirectory;
import io.ticks.cli.internal.ErrorReport;
import io.ticks.cli.internal.FailureException;
import io.ticks.cli.internal.dashboard.Dashboard;
import io.ticks.cli.internal.stack.StackOptions.TcpPorts;
import io.ticks.coincidence.AppSettings;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.stack.registry.EmbeddedRegistry;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * The whole local stack for one array, in this JVM: broker, registry, worker, connector and app.
 */
public final class Observatory implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final Duration ASK_CONNECT_EVERY = Duration.ofSeconds(5);

  private final Teardown parts;
  private final Cluster cluster;
  private final Path directory;
  private final StackLog log;
  private final Deployment deployment;
  private final CoincidenceApp app;
  private long askedNanos = System.nanoTime();

  /**
   * Starts it, tells {@code err} where each part is, and returns once no datagram can be missed.
   */
  public static Observatory start(StackOptions options, TelescopeArray array, PrintWriter err)
      throws InterruptedException, IOException {
    Teardown parts = new Teardown();
    try {
      return new Observatory(options, array, err, parts);
    } catch (RuntimeException | IOException | InterruptedException e) {
      parts.closeAfter(e);
      throw e;
    }
  }

  private Observatory(StackOptions options, TelescopeArray array, PrintWriter err, Teardown parts)
      throws InterruptedException, IOException {
    this.parts = parts;
    // All that can be refused is, before anything slow starts.
    DataDirectory data = parts.add(DataDirectory.of(options.dataDirectory, "--data-dir"));
    boolean temporary = options.dataDirectory == null;
    directory = data.path();
    DiskBudget disk = DiskBudget.of(options.maxDiskBytes, data.capacityBytes(), temporary);
    TcpPorts ports = options.claimPorts();
    cluster =
        new Cluster(
            options.prefix.topics(),
            Map.of(
                Cluster.BOOTSTRAP_SERVERS, Ports.LOOPBACK + ":" + ports.kafka(),
                Cluster.REGISTRY_URL, "http://" + Ports.LOOPBACK + ":" + ports.registry()));
    AppSettings appSettings = options.app.settings(array, cluster, directory.resolve("app"));
    Map<String, String> connector =
        options.connector.settings(array, cluster, appSettings.batches());
    String bindAddress = connector.getOrDefault("bind.address", Ports.LOOPBACK);
    array.telescopes().stream()
        .mapToInt(Telescope::port)
        .distinct()
        .forEach(port -> Ports.requireUdp(bindAddress, port));
    var metrics = options.metrics.start().map(parts::add);
    log =
        StackLog.open(
            options.logFile != null || temporary
                ? options.logFile
                : directory.resolve("ticks.log"));
    err.println("Starting Kafka, Connect and the coincidence app. Their log is " + log.file());

    LightCompilation.apply(directory);
    parts.add(EmbeddedRegistry.start(ports.registry(), directory.resolve("registry")));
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
    } finally {
      deployment = new Deployment(parts.add(started(starting)).rest(), cluster);
    }
    deployment.deploy(connector, array);
    Dashboard dashboard =
        parts.add(
            Dashboard.start(
                cluster, array, new InetSocketAddress(Ports.loopback(), ports.dashboard())));
    app.awaitRunning(PATIENCE);

    err.println("  Dashboard  " + dashboard.uri());
    err.println("  Kafka      " + cluster.bootstrapServers());
    err.println("  Registry   " + cluster.registryUrl());
    err.println("  Connect    " + deployment.rest().url());
    metrics.ifPresent(server -> err.println("  Metrics    " + server.url()));
    err.println(
        "  Data       %s (%sthe oldest records go beyond %s)"
            .formatted(directory, temporary ? "removed on exit; " : "", disk));
  }

  private static LocalWorker started(FutureTask<LocalWorker> starting) throws InterruptedException {
    try {
      return starting.get();
    } catch (ExecutionException e) {
      throw new FailureException("Connect did not start: " + ErrorReport.describe(e), e);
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
      throw new FailureException("the coincidence app failed: " + ErrorReport.describe(e), e);
    }
  }

  /** Says that all went well, so that a temporary log need not be kept. */
  public void succeeded() {
    log.discardIfTemporary();
  }

  /** Stops the connector first and the broker last. */
  @Override
  public void close() {
    parts.close();
  }
}
