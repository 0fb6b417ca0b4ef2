package io.ticks.cli.internal.archive;

import io.ticks.archive.Archiver;
import io.ticks.archive.model.ArchiveJob;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.MetricsOptions;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.client.Cluster;
import io.ticks.metrics.MetricsServer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks archive}. */
@Command(
    name = "archive",
    description = {
      "Follow a cluster, and keep each observation as a folder of Parquet tables with its report.",
      "All other triggers are kept in pieces of ten minutes. Give it the app's array and rule, so that those can be searched again as they were."
    },
    footer = "%nExample: ticks archive --out /data/archive --array array.csv")
public final class ArchiveCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The archive's folder, which is created if need be.")
  private Path out;

  @Option(
      names = "--once",
      description = "Archive what there is now, and end: with status 1 if something is missing.")
  private boolean once;

  @Mixin private ArrayOption array;
  @Mixin private RuleOptions rule;
  @Mixin private PolicyOptions policy;
  @Mixin private ClusterOptions clusterOptions;
  @Mixin private MetricsOptions metrics;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Consumer<String> messages = Messages.of(spec);
    TelescopeArray telescopes = array.optional().orElse(new TelescopeArray(List.of()));
    Cluster cluster = clusterOptions.cluster();
    ArchiveJob job =
        ArchiveJob.of(
            cluster, out, telescopes, policy.check(rule.rule(telescopes)), policy.policy());
    cluster.requireReachable();
    if (once) {
      List<String> left = Archiver.catchUp(job, messages);
      left.forEach(why -> messages.accept("not archived: " + why));
      return left.isEmpty() ? 0 : 1;
    }
    try (StopSignal stop = StopSignal.listen();
        MetricsServer server = metrics.start().orElse(null);
        Archiver archiver = Archiver.start(job, false, messages)) {
      if (server != null) {
        server.report(archiver::health);
      }
      spec.commandLine().getOut().println("ready: archiving to " + out);
      stop.future().join();
    }
    return 0;
  }
}
