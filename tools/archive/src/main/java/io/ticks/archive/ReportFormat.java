package io.ticks.archive;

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

  /** Writes the file whole, or not at all. */
  public void write(ObservationReport report, Path file) {
    try (PendingFile pending = new PendingFile(file)) {
      pending.append(render(report));
      pending.publish();
    }
  }
}
