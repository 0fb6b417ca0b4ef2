package io.ticks.cli.internal.cluster;

import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks tail}. */
@Command(
    name = "tail",
    description = {
      "Print a topic's committed records as they come.",
      "Batches print as single records. Each telescope's or subarray's records are in order.",
      "A trigger that several receivers published prints once.",
      "A selection is sought, and printed in order of time."
    },
    footer = {
      "%nExamples: ticks tail coincidences --from-beginning --idle-exit 3s --format csv",
      "          ticks tail triggers --since 2027-02-08T02:13:00 --until 2027-02-08T02:13:01"
    })
public final class TailCommand implements Callable<Integer> {
  static final String WAITING = " yet; waiting for it. Is --topic-prefix right?";

  private static final Duration POLL = Duration.ofMillis(100);

  @Parameters(paramLabel = "TOPIC", description = "One of: ${COMPLETION-CANDIDATES}.")
  private RecordKind feed;

  @Option(names = "--from-beginning", description = "Start at the oldest record, not at the next.")
  private boolean fromBeginning;

  @Option(
      names = "--idle-exit",
      paramLabel = "TIME",
      description = "Stop once no record has come for this long. Default: run until Ctrl-C.")
  private @Nullable Duration idleExit;

  @Mixin private TailSelection selection;
  @Mixin private FormatOption format;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    selection.check(feed);
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    try (StopSignal stop = StopSignal.listen()) {
      try {
        if (selection.isGiven()) {
          selection.print(
              new TailSelection.Run(
                  cluster, feed, fromBeginning, idleExit, this::printer, Messages.of(spec), stop));
        } else {
          follow(cluster, stop);
        }
      } catch (RuntimeException e) {
        if (!stop.requested()) {
          throw e;
        }
      }
    }
    return 0;
  }

  static String noTopic(Cluster cluster, RecordKind kind) {
    return "there is no topic "
        + Collections.max(RecordKind.types(cluster.topics(), kind).keySet());
  }

  private RecordPrinter printer() {
    return format.printer(feed.schema(), spec.commandLine().getOut());
  }

  private void follow(Cluster cluster, StopSignal stop) throws InterruptedException {
    var types = RecordKind.types(cluster.topics(), feed);
    try (TopicReader reader = TopicReader.open(cluster, types, fromBeginning, Messages.of(spec));
        RecordPrinter printer = printer()) {
      if (!reader.hasTopic()) {
        Messages.of(spec).accept(noTopic(cluster, feed) + WAITING);
      }
      // A read may be waiting for the registry.
      stop.onRequest(reader::stopWaiting);
      for (long printedNanos = System.nanoTime(); !stop.requested(); ) {
        printer.flush();
        long before = printer.lines();
        reader.read(POLL).forEach(reading -> print(reading, printer));
        if (printer.lines() > before) {
          printedNanos = System.nanoTime();
        } else if (idleExit != null
            && System.nanoTime() - printedNanos >= idleExit.toNanos()
            && !reader.isBehind()) {
          return;
        }
      }
    }
  }

  private void print(Reading reading, RecordPrinter printer) {
    if (reading instanceof Reading.OfCoincidences coincidences) {
      printer.print(coincidences.batch());
    } else if (reading instanceof LoggedSegment segment && feed == RecordKind.PROGRESS) {
      printer.print(segment.progress());
    } else {
      reading.records().forEach(printer::print);
    }
  }
}
