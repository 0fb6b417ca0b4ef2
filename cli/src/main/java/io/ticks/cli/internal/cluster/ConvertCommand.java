package io.ticks.cli.internal.cluster;

import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.client.Cluster;
import io.ticks.conversion.Conversion;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks convert}. */
@Command(
    name = "convert",
    description = {
      "Bring a cluster's topics from release 0.1.0 or 0.2.0 to this one.",
      "Stop the connectors and the app first, and give the app's --command-config. It puts the stored"
          + " triggers into the log, and makes the app go on after its last results. It is safe to"
          + " interrupt and to repeat. 'serve' does all this by itself."
    },
    footer = "%nExample: ticks convert --bootstrap-server kafka:9092")
public final class ConvertCommand implements Callable<Integer> {
  @Mixin private ClusterOptions clusterOptions;

  @Option(
      names = "--results-prefix",
      paramLabel = "PREFIX",
      description = "Convert the second app that publishes under this prefix, after the first.")
  private @Nullable String resultsPrefix;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Cluster cluster = StreamCommand.withResultsPrefix(clusterOptions.cluster(), resultsPrefix);
    cluster.requireReachable();
    PrintWriter out = spec.commandLine().getOut();
    if (!Conversion.run(cluster.topics(), cluster.properties(), out::println)) {
      out.println("Nothing under " + cluster.topics().prefix() + ".* needs converting.");
    }
    return 0;
  }
}
