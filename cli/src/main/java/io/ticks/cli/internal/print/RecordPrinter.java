package io.ticks.cli.internal.print;

import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Prints Avro records, one a line, under their field names. */
public final class RecordPrinter implements AutoCloseable {
  // These describe a run of the connector, not the trigger, and a capture has neither.
  private static final Set<String> TRANSPORT_FIELDS = Set.of("session", "sequence");

  private static final int PIECE_BYTES = 1 << 15;

  private final Layout layout;
  private final @Nullable BatchLines batchLines;
  private final PrintWriter out;
  private final Text text = new Text();
  private long lines;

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
    layout.line(record, text);
    endLine();
  }

  /** Prints a batch as its single coincidences. */
  public void print(CoincidenceColumns batch) {
    for (int i = 0; i < batch.size(); i++) {
      if (batchLines == null) {
        layout.line(batch.record(i), text);
      } else {
        batchLines.line(batch, i, text);
      }
      endLine();
    }
  }

  private void endLine() {
    lines++;
    if (text.append('\n').length() >= PIECE_BYTES) {
      text.moveTo(out);
    }
  }

  /** How many records it has printed. */
  public long lines() {
    return lines;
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
