package io.ticks.cli.internal.print;

import io.ticks.client.Batches;
import io.ticks.schemas.Trigger;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Prints Avro records, one a line, under their field names. Batches print as single records. */
public final class RecordPrinter implements AutoCloseable {
  // These describe a run of the connector, not the trigger, and a capture has neither.
  private static final Set<String> TRANSPORT_FIELDS = Set.of("session", "sequence");

  private static final int PIECE_BYTES = 1 << 15;

  private final Layout layout;
  private final @Nullable BatchLines batchLines;
  private final PrintWriter out;
  private final Text text = new Text();

  /** Prints the header for single records of this schema. */
  public RecordPrinter(Format format, Schema schema, PrintWriter out) {
    boolean triggers = schema.getFullName().equals(Trigger.getClassSchema().getFullName());
    List<Schema.Field> fields =
        schema.getFields().stream()
            .filter(field -> !(triggers && TRANSPORT_FIELDS.contains(field.name())))
            .toList();
    this.layout =
        switch (format) {
          case TABLE -> new TableLayout(fields);
          case CSV -> new CsvLayout(fields);
          case JSONL -> new JsonLayout(fields);
        };
    batchLines = format == Format.TABLE ? null : new BatchLines(format == Format.JSONL);
    this.out = out;
    layout.header(text);
    text.moveTo(out);
  }

  /** Prints a record, which may be reused afterwards. Output is buffered until a flush. */
  public void print(IndexedRecord record) {
    for (IndexedRecord single : Batches.singles(record)) {
      layout.line(single, text);
      endLine();
    }
  }

  private void endLine() {
    if (text.append('\n').length() >= PIECE_BYTES) {
      text.moveTo(out);
    }
  }

  /** Whether it has {@link #printCoincidenceBatch}. */
  public boolean takesBinaryBatches() {
    return batchLines != null;
  }

  /** Prints a {@code CoincidenceBatch} from its Avro binary, which is faster than as a record. */
  public void printCoincidenceBatch(ByteBuffer avro) {
    Objects.requireNonNull(batchLines).append(avro, text, this::endLine);
  }

  public void flush() {
    text.moveTo(out);
    out.flush();
  }

  /** Flushes, and leaves the writer open. */
  @Override
  public void close() {
    flush();
  }
}
