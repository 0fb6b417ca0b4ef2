package io.ticks.archive.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Writes an ECSV file. */
final class EcsvWriter implements TableWriter {
  private static final int BUFFER_CHARS = 1 << 16;

  private final OutputStream file;
  private final StringBuilder text = new StringBuilder();
  private long rows;

  EcsvWriter(Path path, List<Column> columns, Map<String, Object> metadata) throws IOException {
    text.append(EcsvHeader.of(columns, metadata));
    file = Files.newOutputStream(path);
  }

  @Override
  public TableWriter number(long value) {
    text.append(value).append(' ');
    return this;
  }

  @Override
  public TableWriter flag(boolean value) {
    return word(value ? "True" : "False");
  }

  @Override
  public TableWriter word(String value) {
    text.append(value).append(' ');
    return this;
  }

  @Override
  public TableWriter list(long[] values, int count) {
    text.append('[');
    for (int i = 0; i < count; i++) {
      text.append(i == 0 ? "" : ",").append(values[i]);
    }
    return word("]");
  }

  @Override
  public void endRow() {
    rows++;
    text.setCharAt(text.length() - 1, '\n');
    if (text.length() >= BUFFER_CHARS) {
      flush();
    }
  }

  private void flush() {
    try {
      file.write(text.toString().getBytes(UTF_8));
      text.setLength(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long finish() {
    flush();
    return rows;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
