package io.ticks.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.coincidence.AppSettings;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/**
 * The whole local stack for one array, in this JVM: broker, registry, worker, connector and app.
 */
public final class LocalStack implements AutoCloseable {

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
    cluster = StackParts.cluster(settings.topics(), ports);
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

    Map<String, String> broker = disk.brokerSettings(appSettings.partitions());
    StackParts running =
        StackParts.start(
            new StackParts.Plan(
                directory, !temporary, ports, cluster, broker, connector, appSettings),
            parts);
    parts
        .add(
            new DiskKeeper(
                cluster.bootstrapServers(),
                disk,
                appSettings.partitions(),
                appSettings.applicationId(),
                lines))
        .start();
    app = running.app();
    deployment = running.deployment();
    lines.accept("  Dashboard  " + running.dashboard().uri());
    lines.accept("  Kafka      " + cluster.bootstrapServers());
    lines.accept("  Registry   " + cluster.registryUrl());
    lines.accept("  Connect    " + deployment.rest().url());
    metrics.ifPresent(server -> lines.accept("  Metrics    " + server.url()));
    lines.accept(
        "  Data       %s (%sthe oldest records go beyond %s)"
            .formatted(directory, temporary ? "removed on exit; " : "", disk));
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
