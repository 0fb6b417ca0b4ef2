package io.ticks.cli.internal.cluster;

import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.MetricsOptions;
import io.ticks.client.Cluster;
import io.ticks.errors.InputException;
import io.ticks.gateway.SwatGateway;
import io.ticks.gateway.SwatSettings;
import io.ticks.metrics.MetricsServer;
import io.ticks.protocol.LeapSeconds;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks swat}. */
@Command(
    name = "swat",
    description = {
      "Serve verdicts to cameras in SWAT's protocol, until Ctrl-C.",
      "Give it the app's array file. A camera's channel is its telescope's id, unless the file has"
          + " the column channel. Neither SWAT's real client nor its server has been run against it."
    },
    footer = "%nExample: ticks swat --array array.csv")
public final class SwatCommand implements Callable<Integer> {
  @Mixin private ArrayOption array;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The TCP port for cameras; 0 takes any free one. Default: 13579.")
  private int port = 13_579;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "The address to listen on. The protocol has no login. Default: 127.0.0.1.")
  private String listen = "127.0.0.1";

  @Option(
      names = "--camera-memory",
      paramLabel = "TIME",
      description =
          "The longest that any camera holds an event without a request. A camera that first"
              + " connects is answered from this far back. Default: 30s.")
  private Duration cameraMemory = Duration.ofSeconds(30);

  @Option(
      names = "--verdict-wait",
      paramLabel = "TIME",
      description = "Ask for a trigger that has had no verdict for this long. Default: 10s.")
  private Duration verdictWait = Duration.ofSeconds(10);

  @Option(
      names = "--camera-rate",
      paramLabel = "N",
      description =
          "How many requests every camera can read in a second. A backlog is sent no faster."
              + " Default: 1.15 times each camera's steady rate.")
  private @Nullable Integer cameraRate;

  @Option(
      names = "--match-by-counter",
      description =
          "Cameras find an event by its trigger id, so negative requests need not pause after a"
              + " lost datagram.")
  private boolean matchByCounter;

  @Mixin private MetricsOptions metrics;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    SwatSettings settings =
        new SwatSettings(
            address(),
            array.required(),
            array.channels(),
            cameraMemory,
            verdictWait,
            readHertz(),
            matchByCounter,
            LeapSeconds.system());
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    SwatGateway gateway = new SwatGateway(cluster, settings, Messages.of(spec));
    Optional<MetricsServer> server = metrics.start();
    server.ifPresent(each -> each.report(gateway::health));
    try (StopSignal stop = StopSignal.listen()) {
      stop.onRequest(gateway::stop);
      gateway.run(
          at -> {
            PrintWriter out = spec.commandLine().getOut();
            server.ifPresent(each -> out.println("Metrics: " + each.url()));
            out.println("ready for cameras on " + at.getHostString() + ":" + at.getPort());
            out.flush();
          });
    } finally {
      server.ifPresent(MetricsServer::close);
    }
    return 0;
  }

  private int readHertz() {
    if (cameraRate != null && cameraRate < 10) {
      throw new InputException(
          "--camera-rate is " + cameraRate + "; give 10 or more requests a second.");
    }
    return cameraRate == null ? 0 : cameraRate;
  }

  private InetSocketAddress address() {
    if (port < 0 || port > 65_535) {
      throw new InputException("--port is " + port + "; it must be 0 to 65535.");
    }
    InetSocketAddress address = new InetSocketAddress(listen, port);
    if (address.isUnresolved()) {
      throw new InputException("--listen: '" + listen + "' is not an address of this host.");
    }
    return address;
  }
}
