package io.ticks.archive.render;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.render.ReportTables.Table;
import io.ticks.errors.ErrorText;
import java.util.ArrayList;
import java.util.List;

/** A report for a terminal. */
public final class TextReport {
  private TextReport() {}

  public static String of(ObservationReport report) {
    StringBuilder text = new StringBuilder();
    text.append(ReportTables.title(report)).append('\n');
    text.append(ReportTables.subtitle(report)).append('\n');
    report.warnings().forEach(warning -> text.append(warning).append('\n'));
    ReportTables.notes(report).forEach(note -> text.append(note).append('\n'));
    for (Table table :
        List.of(
            ReportTables.triggers(report),
            ReportTables.coincidences(report),
            ReportTables.kept(report),
            ReportTables.keepAll(report),
            ReportTables.timeline(report),
            ReportTables.incidents(report))) {
      text.append('\n').append(table.title()).append(table.rows().isEmpty() ? ": none\n" : "\n");
      if (!table.rows().isEmpty()) {
        append(table, text);
      }
    }
    return text.toString();
  }

  private static void append(Table table, StringBuilder text) {
    List<List<String>> lines = new ArrayList<>(List.of(table.heads()));
    table.rows().forEach(row -> lines.add(row.stream().map(ErrorText::oneLine).toList()));
    int[] widths = new int[table.heads().size()];
    for (List<String> line : lines) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], line.get(column).length());
      }
    }
    for (List<String> line : lines) {
      for (int column = 0; column < widths.length; column++) {
        String cell = line.get(column);
        boolean lastWords = column == widths.length - 1 && column < table.textColumns();
        String padding = lastWords ? "" : " ".repeat(widths[column] - cell.length());
        text.append("  ").append(column < table.textColumns() ? cell + padding : padding + cell);
      }
      text.append('\n');
    }
  }
}
