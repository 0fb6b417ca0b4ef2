package io.ticks.archive.export;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import java.util.List;

/** Writes an ECSV file's rows, cell by cell. */
final class EcsvRows {
  private static final int BUFFER_CHARS = 1 << 16;

  private final PendingFile file;
  private final StringBuilder text = new StringBuilder();
  private long rows;

  EcsvRows(PendingFile file, String header) {
    this.file = file;
    text.append(header);
  }

  EcsvRows number(long value) {
    text.append(value).append(' ');
    return this;
  }

  EcsvRows flag(boolean value) {
    return word(value ? "True" : "False");
  }

  /** Text that needs no quotes: letters, digits and underscores. */
  EcsvRows word(String value) {
    text.append(value).append(' ');
    return this;
  }

  /** Two cells: whole seconds, and quarter nanoseconds. */
  EcsvRows time(long taiNanos) {
    return number(taiNanos / NANOS_PER_SECOND).number(4 * (taiNanos % NANOS_PER_SECOND));
  }

  EcsvRows list(List<? extends Number> values) {
    text.append('[');
    for (int i = 0; i < values.size(); i++) {
      text.append(i == 0 ? "" : ",").append(values.get(i).longValue());
    }
    return word("]");
  }

  void endRow() {
    rows++;
    text.setCharAt(text.length() - 1, '\n');
    if (text.length() >= BUFFER_CHARS) {
      file.append(text);
      text.setLength(0);
    }
  }

  /** Puts all on the disk, and returns the number of rows. */
  long finish() {
    file.append(text);
    file.sync();
    return rows;
  }
}
