package io.ticks.archive.model;

import java.util.Locale;

/** The forms of an export's tables. */
public enum ExportFormat {
  ECSV,
  PARQUET;

  public String fileName(String table) {
    return table + "." + name().toLowerCase(Locale.ROOT);
  }
}
