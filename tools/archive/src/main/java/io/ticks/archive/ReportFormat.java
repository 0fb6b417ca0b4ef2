package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.export.PendingFile;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.render.HtmlReport;
import io.ticks.archive.render.JsonReport;
import io.ticks.archive.render.TextReport;
import java.nio.file.Path;
import java.util.Locale;

/** The forms of a report. */
public enum ReportFormat {
  TEXT,
  JSON,
  HTML;

  /** The form that a file's name suggests. */
  public static ReportFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.endsWith(".html") || name.endsWith(".htm")
        ? HTML
        : name.endsWith(".json") ? JSON : TEXT;
  }

  public String render(ObservationReport report) {
    return switch (this) {
      case TEXT -> TextReport.of(report);
      case JSON -> JsonReport.of(report);
      case HTML -> HtmlReport.of(report);
    };
  }

  /** Writes the page and the JSON beside an export's tables. */
  static void writeInto(Path directory, ObservationReport report) {
    HTML.write(report, directory.resolve("report.html"));
    JSON.write(report, directory.resolve(ExportFolder.OBSERVATION));
  }

  /** Writes the file whole, or not at all. */
  public void write(ObservationReport report, Path file) {
    PendingFile.write(file, render(report));
  }
}
