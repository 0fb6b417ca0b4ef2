package io.ticks.cli.internal.cluster;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.client.Cluster;
import io.ticks.errors.InputException;
import io.ticks.gateway.BridgeSettings;
import io.ticks.gateway.CdtsBridge;
import io.ticks.gateway.CdtsDestination;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks bridge}. */
@Command(
    name = "bridge",
    description = {
      "Forward triggers over TCP as 36-byte CDTS records.",
      "It reconnects, and resumes from its committed offsets, so the last two seconds of records"
          + " may repeat after a break. Boards' addresses come from the status topic, or --array."
    },
    footer = "%nExample: ticks bridge --to localhost:55001")
public final class BridgeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--to",
      paramLabel = "HOST:PORT",
      required = true,
      description = "The receiver, which must listen there.")
  private String to;

  @Option(
      names = "--from-beginning",
      description = "With no committed offsets, begin at the oldest trigger and not the next.")
  private boolean fromBeginning;

  @Option(
      names = "--group",
      paramLabel = "ID",
      description = "The consumer group that holds the offsets. Default: PREFIX-bridge-HOST-PORT.")
  private @Nullable String group;

  @Option(
      names = "--idle-exit",
      paramLabel = "TIME",
      description = "End when all is forwarded and no trigger has come for this long.")
  private @Nullable Duration idleExit;

  @Mixin private ArrayOption arrayOption;
  @Mixin private ClusterOptions clusterOptions;

  @Override
  public Integer call() throws InterruptedException {
    CdtsDestination destination = CdtsDestination.parse(to);
    if (group != null && group.isBlank()) {
      throw new InputException("--group is empty; give a name.");
    }

    List<Telescope> array =
        arrayOption.optional().map(TelescopeArray::telescopes).orElse(List.of());
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    BridgeSettings settings =
        new BridgeSettings(destination, group, fromBeginning, idleExit, array);
    try (CdtsBridge bridge = new CdtsBridge(cluster, settings, Messages.of(spec));
        StopSignal stop = StopSignal.listen()) {
      stop.onRequest(bridge::stop);
      bridge.run();
    }
    return 0;
  }
}
