package io.ticks.cli.internal.demo;

import io.ticks.cli.internal.Batches;
import io.ticks.cli.internal.cluster.TopicReader;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Trigger;
import java.time.Duration;
import java.util.List;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;

/** Tallies what comes out of Kafka, and shows coincidences at a pace that people can read. */
final class LiveView {
  private static final long SAMPLE_NANOS = 200_000_000;
  private static final Duration POLL = Duration.ofMillis(100);

  private final TopicReader reader;
  private final RecordPrinter printer;
  private final long shownInFull;
  private final Tally found = new Tally();
  private long lost;
  private long shownNanos;

  /** After the first {@code shownInFull} coincidences it shows only a sample. */
  LiveView(TopicReader reader, RecordPrinter printer, long shownInFull) {
    this.reader = reader;
    this.printer = printer;
    this.shownInFull = shownInFull;
  }

  /** Takes in the next records, and says whether a trigger or coincidence was among them. */
  boolean advance() throws InterruptedException {
    long before = found.triggers() + found.coincidences();
    List<SpecificRecord> records = reader.poll(POLL);
    records.forEach(record -> Batches.singles(record).forEach(this::take));
    printer.flush();
    return found.triggers() + found.coincidences() > before;
  }

  Outcome against(Tally expected) {
    return new Outcome(expected, found, lost);
  }

  private void take(IndexedRecord record) {
    if (record instanceof Trigger trigger) {
      found.add(trigger);
    } else if (record instanceof Coincidence coincidence) {
      found.add(coincidence);
      show(coincidence);
    } else if (record instanceof Incident incident) {
      lost +=
          switch (incident.getKind().toString()) {
            case "lost" -> incident.getTriggers();
            case "recovered" -> -incident.getTriggers();
            default -> 0;
          };
    }
  }

  private void show(Coincidence coincidence) {
    long taiNanos = coincidence.getTaiSeconds() * 1_000_000_000 + coincidence.getNanoseconds();
    if (found.coincidences() <= shownInFull || Math.abs(taiNanos - shownNanos) >= SAMPLE_NANOS) {
      shownNanos = taiNanos;
      printer.print(coincidence);
    }
  }
}
