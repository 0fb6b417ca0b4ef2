package io.ticks.archive.table;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

/** Writes a table's rows, cell by cell. It throws {@link java.io.UncheckedIOException}. */
public interface TableWriter extends AutoCloseable {
  TableWriter number(long value);

  TableWriter flag(boolean value);

  /** Text that needs no quotes: letters, digits and underscores. */
  TableWriter word(String value);

  /** One cell, with the first {@code count} of the values. */
  TableWriter list(long[] values, int count);

  /** Two cells: whole seconds, and quarter nanoseconds. */
  default TableWriter time(long taiNanos) {
    return number(taiNanos / NANOS_PER_SECOND).number(4 * (taiNanos % NANOS_PER_SECOND));
  }

  void endRow();

  /** Completes the file, and returns the number of rows. */
  long finish();

  @Override
  void close();
}
