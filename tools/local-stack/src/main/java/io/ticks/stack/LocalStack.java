package io.ticks.stack;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.connector.EarlyListener;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.metrics.Health;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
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
  private final FullDisk fullDisk;
  private final StackLog log;
  private final StackParts running;
  private long askedNanos = System.nanoTime();
  private volatile Health connectorHealth = Health.READY;

  /**
   * Starts it, tells {@code lines} where each part is, and returns once all of them run. The boards
   * are heard from before the first part starts.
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
    // Wrong options are refused before anything is written.
    Long maxDiskBytes = settings.maxDiskBytes();
    DiskBudget.check(maxDiskBytes);
    StackPorts ports = settings.claimPorts();
    cluster = StackParts.cluster(settings.topics(), ports);
    Path chosen = settings.dataDirectory();
    directory =
        (chosen != null ? chosen : parts.add(DataDirectory.temporary()).path())
            .toAbsolutePath()
            .normalize();
    // A record can be old when it is written, so no topic may have an age limit even for a moment.
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.put("ticks.topic.retention.ms", "-1");
    AppSettings app =
        settings.appSettings(
            array, new Cluster(cluster.topics(), properties), directory.resolve("app"));
    Map<String, String> connector = new HashMap<>(settings.connectorSettings(app, cluster));
    connector.put("name", cluster.topics().prefix());
    connector.put("topic.creation.default.retention.ms", "-1");

    if (chosen != null) {
      parts.add(DataDirectory.of(chosen, "--data-dir"));
    }
    fullDisk = new FullDisk(directory);
    fullDisk.requireRoom();
    String bindAddress = connector.getOrDefault("bind.address", Ports.LOOPBACK);
    array.telescopes().stream()
        .mapToInt(Telescope::port)
        .distinct()
        .forEach(port -> Ports.requireUdp(bindAddress, port));
    var metrics = settings.startMetrics().map(parts::add);
    log =
        StackLog.open(
            settings.logFile() != null || chosen == null
                ? settings.logFile()
                : directory.resolve("ticks.log"));
    EarlyListener early = parts.add(EarlyListener.start(connector));
    lines.accept("Hearing the boards on " + bindAddress + ".");
    lines.accept("Starting Kafka, Connect and the coincidence app. Their log is " + log.file());

    fullDisk.explainCrashes(log.file(), lines);
    LightCompilation.apply(directory);
    DiskBudget disk =
        DiskBudget.of(
            maxDiskBytes,
            StackParts.storedBytes(directory),
            directory.toFile().getUsableSpace(),
            chosen == null);
    try {
      running =
          StackParts.start(
              new StackParts.Plan(directory, ports, cluster, disk, connector, app), lines, parts);
    } catch (RuntimeException | IOException e) {
      fullDisk.requireRoom();
      throw e;
    }
    early.close();
    metrics.ifPresent(server -> server.report(this::health));
    lines.accept("  Dashboard  " + running.dashboard().uri());
    lines.accept("  Kafka      " + cluster.bootstrapServers());
    lines.accept("  Registry   " + cluster.registryUrl());
    lines.accept("  Connect    " + running.deployment().rest().url());
    metrics.ifPresent(server -> lines.accept("  Metrics    " + server.url()));
    lines.accept(
        "  Data       %s (%s; the oldest records go beyond %s)"
            .formatted(directory, chosen == null ? "removed on exit" : "kept", disk));
  }

  private Health health() {
    return Health.worst(connectorHealth, running.app().health());
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The data directory, temporary or not. */
  public Path directory() {
    return directory;
  }

  /** Fails with the cause if the disk is full, or the connector or the app has failed. */
  public void requireRunning() throws InterruptedException {
    fullDisk.requireRoom();
    if (System.nanoTime() - askedNanos > ASK_CONNECT_EVERY.toNanos()) {
      running.deployment().requireNoFailure();
      connectorHealth = running.deployment().health();
      askedNanos = System.nanoTime();
    }
    try {
      running.app().stopped().getNow(null);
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
