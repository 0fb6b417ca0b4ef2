package io.ticks.cli.internal.option;

import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.metrics.Health;
import io.ticks.metrics.MetricsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether and where to serve metrics to Prometheus. */
public final class MetricsOptions {
  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Serve /metrics for Prometheus, /health and /ready on this port. Default: off.")
  private @Nullable Integer port;

  @Option(
      names = "--metrics-bind",
      paramLabel = "ADDRESS",
      description = "The address to serve metrics on. Default: 127.0.0.1.")
  private String bind = "127.0.0.1";

  /**
   * The running server, which the caller closes, if one was asked for. It says "starting" until it
   * is told more.
   */
  public Optional<MetricsServer> start() {
    if (port == null) {
      return Optional.empty();
    }
    if (port < 0 || port > 0xFFFF) {
      throw new InputException("--metrics-port " + port + " is not a port; give 1 to 65535.");
    }
    try {
      MetricsServer server = MetricsServer.start(new InetSocketAddress(bind, port));
      server.report(() -> Health.waiting("starting"));
      return Optional.of(server);
    } catch (IOException e) {
      throw new FailureException(
          "cannot serve metrics on "
              + bind
              + ":"
              + port
              + " ("
              + e.getMessage()
              + "); change --metrics-port or --metrics-bind.",
          e);
    }
  }
}
