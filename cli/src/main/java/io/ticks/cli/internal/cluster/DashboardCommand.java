package io.ticks.cli.internal.cluster;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.client.Cluster;
import io.ticks.dashboard.Dashboard;
import io.ticks.errors.InputException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks dashboard}. */
@Command(
    name = "dashboard",
    description = {
      "Serves the operator's live page for any cluster, until Ctrl-C.",
      "The array file gives it names and a map; without one it shows ids on a grid."
    })
public final class DashboardCommand implements Callable<Integer> {
  @Mixin private ArrayOption array;

  @Option(
      names = "--dashboard-port",
      paramLabel = "PORT",
      description = "The page's port; 0 takes any free one. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "The address to listen on. The page has no login. Default: 127.0.0.1.")
  private String listen = "127.0.0.1";

  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException, ExecutionException {
    if (port < 0 || port > 65_535) {
      throw new InputException("--dashboard-port is " + port + "; it must be 0 to 65535.");
    }
    InetSocketAddress address = new InetSocketAddress(listen, port);
    if (address.isUnresolved()) {
      throw new InputException("--listen: '" + listen + "' is not an address of this host.");
    }
    TelescopeArray telescopes = array.optional().orElse(new TelescopeArray(List.of()));
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    try (StopSignal stop = StopSignal.listen();
        Dashboard dashboard = Dashboard.start(cluster, telescopes, address)) {
      spec.commandLine().getOut().println("Dashboard: " + dashboard.uri());
      stop.future().get();
    }
    return 0;
  }
}
