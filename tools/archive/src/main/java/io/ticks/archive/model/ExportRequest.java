package io.ticks.archive.model;

import java.nio.file.Path;

/**
 * What to export, and where to.
 *
 * @param overwrite whether to replace even files that may hold what the new ones lack
 */
public record ExportRequest(
    Path directory, ExportFormat format, Selection selection, boolean overwrite) {
  public static ExportRequest of(Path directory, ExportFormat format) {
    return new ExportRequest(directory, format, Selection.ALL, false);
  }

  public ExportRequest overwriting() {
    return new ExportRequest(directory, format, selection, true);
  }
}
