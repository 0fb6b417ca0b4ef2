package io.ticks.archive.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;

/**
 * Writes a Parquet file. Each entry of the metadata is a key of the file's, with JSON as its value.
 */
final class ParquetTableWriter implements TableWriter {
  /** A reader skips by row group, and the writer holds one in memory: a few megabytes. */
  private static final int GROUP_ROWS = 250_000;

  private final ParquetLayout layout;
  private final Map<String, String> metadata = new LinkedHashMap<>();
  private final Map<String, Binary> words = new HashMap<>();
  private final CompressionCodecFactory codecs;
  private final ParquetFileWriter file;
  private final boolean[] wide;
  private RowGroup group;
  private int column;
  private long rows;

  private final class RowGroup {
    final ColumnChunkPageWriteStore pages =
        new ColumnChunkPageWriteStore(
            codecs.getCompressor(CompressionCodecName.ZSTD),
            layout.schema,
            layout.properties.getAllocator(),
            layout.properties.getColumnIndexTruncateLength());
    final ColumnWriteStore store = layout.properties.newColumnWriteStore(layout.schema, pages);
    final ColumnWriter[] writers =
        layout.schema.getColumns().stream()
            .map(store::getColumnWriter)
            .toArray(ColumnWriter[]::new);
    int size;

    void write() throws IOException {
      if (size > 0) {
        file.startBlock(size);
        store.flush();
        pages.flushToFileWriter(file);
        file.endBlock();
      }
      store.close();
      pages.close();
    }
  }

  ParquetTableWriter(Path path, List<Column> columns, Map<String, Object> metadata)
      throws IOException {
    ObjectMapper json = new ObjectMapper();
    for (Map.Entry<String, Object> entry : metadata.entrySet()) {
      this.metadata.put(entry.getKey(), json.writeValueAsString(entry.getValue()));
    }
    layout = new ParquetLayout(columns);
    wide = new boolean[columns.size()];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = columns.get(i).type().contains("64");
    }
    codecs =
        new CodecFactory(new PlainParquetConfiguration(), layout.properties.getPageSizeThreshold());
    file =
        new ParquetFileWriter(
            new LocalOutputFile(path),
            layout.schema,
            ParquetFileWriter.Mode.OVERWRITE,
            0,
            0,
            null,
            layout.properties);
    file.start();
    group = new RowGroup();
  }

  @Override
  public TableWriter number(long value) {
    write(value, 0, 0);
    column++;
    return this;
  }

  private void write(long value, int repetition, int definition) {
    if (wide[column]) {
      group.writers[column].write(value, repetition, definition);
    } else {
      group.writers[column].write((int) value, repetition, definition);
    }
  }

  @Override
  public TableWriter flag(boolean value) {
    group.writers[column++].write(value, 0, 0);
    return this;
  }

  @Override
  public TableWriter word(String value) {
    group.writers[column++].write(
        words.computeIfAbsent(value, word -> Binary.fromConstantByteArray(word.getBytes(UTF_8))),
        0,
        0);
    return this;
  }

  @Override
  public TableWriter list(long[] values, int count) {
    if (count == 0) {
      group.writers[column].writeNull(0, 0);
    }
    for (int i = 0; i < count; i++) {
      write(values[i], Math.min(i, 1), 1);
    }
    column++;
    return this;
  }

  @Override
  public void endRow() {
    column = 0;
    rows++;
    group.store.endRecord();
    if (++group.size == GROUP_ROWS) {
      try {
        group.write();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      group = new RowGroup();
    }
  }

  @Override
  public long finish() {
    try {
      group.write();
      file.end(metadata);
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    codecs.release();
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
