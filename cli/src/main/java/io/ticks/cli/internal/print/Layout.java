package io.ticks.cli.internal.print;

import org.apache.avro.generic.IndexedRecord;

/** Lays out records of one schema as lines. */
interface Layout {
  /** Appends the lines that come before any record. */
  void header(Text text);

  /** Appends one record's line. */
  void line(IndexedRecord record, Text text);
}
