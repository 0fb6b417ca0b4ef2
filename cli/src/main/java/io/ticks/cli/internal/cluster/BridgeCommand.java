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
import java.util.ArrayList;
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
    footer = {
      "%nExamples: ticks bridge --telescopes 3 --to localhost:55001",
      "          ticks bridge --to 1=camera-1:55001 --to 2=camera-2:55001"
    })
public final class BridgeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--to",
      paramLabel = "[ID=]HOST:PORT",
      required = true,
      description =
          "A receiver, which must listen there. Give it once for each; 3,4=HOST:PORT sends it only those telescopes.")
  private List<String> to;

  @Option(
      names = "--telescopes",
      paramLabel = "ID",
      split = ",",
      description = "Forward only these telescopes, where --to names none. Default: all.")
  private List<Integer> telescopes = new ArrayList<>();

  @Option(
      names = "--from-beginning",
      description = "With no committed offsets, begin at the oldest trigger and not the next.")
  private boolean fromBeginning;

  @Option(
      names = "--group",
      paramLabel = "ID",
      description =
          "The consumer group that holds the offsets. Default: PREFIX-bridge-HOST-PORT[-ID].")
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
    List<CdtsDestination> destinations = CdtsDestination.parse(to, telescopes);
    if (group != null && group.isBlank()) {
      throw new InputException("--group is empty; give a name.");
    }

    List<Telescope> array =
        arrayOption.optional().map(TelescopeArray::telescopes).orElse(List.of());
    BridgeSettings settings =
        new BridgeSettings(destinations, group, fromBeginning, idleExit, array);
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();

    try (CdtsBridge bridge = new CdtsBridge(cluster, settings, Messages.of(spec));
        StopSignal stop = StopSignal.listen()) {
      stop.onRequest(bridge::stop);
      bridge.run();
    }
    return 0;
  }
}
