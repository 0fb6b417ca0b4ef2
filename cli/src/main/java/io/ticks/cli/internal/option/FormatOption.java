package io.ticks.cli.internal.option;

import io.ticks.cli.internal.print.Format;
import io.ticks.cli.internal.print.RecordPrinter;
import java.io.PrintWriter;
import org.apache.avro.Schema;
import picocli.CommandLine.Option;

/** {@code --format table|csv|jsonl}. */
public final class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (for people, in UTC), csv or jsonl. Default: table.")
  private Format format = Format.TABLE;

  public Format format() {
    return format;
  }

  /** A printer for records of this schema, which has printed the header. */
  public RecordPrinter printer(Schema schema, PrintWriter out) {
    return new RecordPrinter(format, schema, out);
  }
}
