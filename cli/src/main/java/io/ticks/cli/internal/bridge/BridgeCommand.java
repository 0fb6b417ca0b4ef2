package io.ticks.cli.internal.bridge;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Cluster;
import io.ticks.cli.internal.ErrorReport;
import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.schemas.internal.registry.RegistryException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;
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
  private static final Pattern HOST_PORT = Pattern.compile("(\\[[^]]+]|[^:\\s]+):(\\d{1,5})");
  private static final Duration RETRY = Duration.ofMillis(500);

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
    Matcher parts = HOST_PORT.matcher(to);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 0xFFFF) {
      throw new InputException("--to: '" + to + "' is not HOST:PORT with a port from 1 to 65535.");
    }
    if (group != null && group.isBlank()) {
      throw new InputException("--group is empty; give a name.");
    }
    String host = parts.group(1);
    List<Telescope> array =
        arrayOption.optional().map(TelescopeArray::telescopes).orElse(List.of());
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    String id = group == null ? cluster.topics().prefix() + "-bridge-" + host + "-" + port : group;
    try (TriggerFeed feed = new TriggerFeed(cluster, id, this::warn);
        AddressBook addresses = new AddressBook(cluster, id, array, this::warn);
        StopSignal stop = StopSignal.listen()) {
      if (feed.begin(fromBeginning)) {
        say("resuming from the offsets of group " + id + "; another --group starts afresh.");
      }
      Forwarder forwarder = new Forwarder(feed, addresses, stop::requested, idleExit);
      stop.onRequest(feed::stopWaiting);
      stop.onRequest(addresses::stopWaiting);
      keepForwarding(forwarder, host, port, stop);
      say("forwarded " + forwarder.forwarded() + " records.");
    }
    return 0;
  }

  private void keepForwarding(Forwarder forwarder, String host, int port, StopSignal stop)
      throws InterruptedException {
    String lastProblem = "";
    do {
      try (Receiver receiver = new Receiver(host, port)) {
        say("connected to " + to + ".");
        lastProblem = "";
        forwarder.forward(receiver);
        return;
      } catch (IOException | RetriableException e) {
        String problem = (e instanceof IOException ? to : "Kafka") + ": " + ErrorReport.describe(e);
        if (!problem.equals(lastProblem)) {
          warn(problem + "; trying again.");
        }
        lastProblem = problem;
      } catch (RegistryException | WakeupException e) {
        if (!stop.requested()) {
          throw e;
        }
      }
    } while (!stop.await(RETRY));
  }

  private void warn(String warning) {
    say("warning: " + warning);
  }

  private void say(String line) {
    spec.commandLine().getErr().println("ticks: " + line);
  }
}
