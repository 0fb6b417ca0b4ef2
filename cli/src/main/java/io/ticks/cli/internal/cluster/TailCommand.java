package io.ticks.cli.internal.cluster;

import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.CoincidenceBatch;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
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
      "A trigger that several receivers published prints once."
    },
    footer = "%nExample: ticks tail coincidences --from-beginning --idle-exit 3s --format csv")
public final class TailCommand implements Callable<Integer> {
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

  @Mixin private FormatOption format;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    PrintWriter err = spec.commandLine().getErr();
    var types = RecordKind.types(cluster.topics(), feed);
    try (TopicReader reader = TopicReader.open(cluster, types, fromBeginning, Messages.of(spec));
        RecordPrinter printer = format.printer(feed.schema(), spec.commandLine().getOut());
        StopSignal stop = StopSignal.listen()) {
      if (!reader.hasTopic()) {
        err.printf(
            "ticks: there is no topic %s.%s yet; waiting for it. Is --topic-prefix right?%n",
            cluster.topics().prefix(), feed);
      }
      // A read may be waiting for the registry.
      stop.onRequest(reader::stopWaiting);
      try {
        follow(reader, printer, cluster.topics().coincidenceBatches(), stop);
      } catch (RuntimeException e) {
        if (!stop.requested()) {
          throw e;
        }
      }
    }
    return 0;
  }

  private void print(SpecificRecord record, RecordPrinter printer) {
    printer.print(record);
  }

  private void follow(TopicReader reader, RecordPrinter printer, String batchTopic, StopSignal stop)
      throws InterruptedException {
    printer.flush();
    long printedNanos = System.nanoTime();
    while (!stop.requested()) {
      ConsumerRecords<byte[], byte[]> records = reader.pollBytes(POLL);
      if (!records.isEmpty()) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
          if (record.topic().equals(batchTopic) && printer.takesBinaryBatches()) {
            reader.unframe(
                record, CoincidenceBatch.getClassSchema(), printer::printCoincidenceBatch);
          } else {
            reader.decode(record, value -> print(value, printer));
          }
        }
        printer.flush();
        printedNanos = System.nanoTime();
      } else if (idleExit != null
          && System.nanoTime() - printedNanos >= idleExit.toNanos()
          && !reader.isBehind()) {
        return;
      }
    }
  }
}
