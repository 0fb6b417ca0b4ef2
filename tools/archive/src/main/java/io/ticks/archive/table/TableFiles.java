package io.ticks.archive.table;

import io.ticks.archive.model.ExportFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Opens tables of either format. */
public final class TableFiles {
  private TableFiles() {}

  public static TableWriter create(
      ExportFormat format, Path file, List<Column> columns, Map<String, Object> metadata) {
    try {
      return switch (format) {
        case ECSV -> new EcsvWriter(file, columns, metadata);
        case PARQUET -> new ParquetTableWriter(file, columns, metadata);
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The file's name gives its format. */
  public static TableReader open(Path file) throws IOException {
    return file.toString().endsWith(ExportFormat.PARQUET.fileName(""))
        ? ParquetTableReader.open(file)
        : EcsvReader.open(file);
  }
}
