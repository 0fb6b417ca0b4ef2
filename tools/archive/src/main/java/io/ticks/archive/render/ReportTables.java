package io.ticks.archive.render;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.IncidentCount;
import io.ticks.archive.model.ObservationReport.IncidentLine;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The words and tables that the text and the page share. Cells are plain text. */
final class ReportTables {
  /** The first {@code textColumns} hold words, and the others numbers. */
  record Table(String title, int textColumns, List<String> heads, List<List<String>> rows) {}

  private ReportTables() {}

  static String title(ObservationReport report) {
    return report.obsId() == 0 ? "Outside observations" : "Observation " + report.obsId();
  }

  static String subtitle(ObservationReport report) {
    return "Subarray %s, %sfrom %s%s"
        .formatted(
            report.subarray(),
            report.sbId() == 0 ? "" : "scheduling block " + report.sbId() + ", ",
            report.start().utc(),
            report.end() == null ? "" : " to " + report.end().utc());
  }

  static String name(TelescopeFigures telescope) {
    return (telescope.telescopeId() + " " + telescope.name()).strip();
  }

  static Table triggers(ObservationReport report) {
    return perTelescope(
        report,
        "Live time and triggers",
        List.of("telescope", "elapsed", "triggering", "dead", "live", "triggers", "rate", "lost"),
        figures ->
            List.of(
                Numbers.seconds(figures.elapsedNs()),
                Numbers.seconds(figures.triggeringNs()),
                Numbers.percent(figures.deadFraction()),
                Numbers.seconds(figures.liveNs()),
                Numbers.count(figures.triggers()),
                Numbers.rate(figures.triggerRateHz()),
                Numbers.count(figures.lost())));
  }

  static Table coincidences(ObservationReport report) {
    return perTelescope(
        report,
        "Coincidences and verdicts",
        List.of(
            "telescope", "coincidences", "rate", "accidentals", "residual", "keep all", "dropped"),
        figures ->
            List.of(
                Numbers.count(figures.coincidences()),
                Numbers.rate(figures.coincidenceRateHz()),
                Numbers.rate(figures.accidentalRateHz()),
                Numbers.residual(figures.residuals().meanNs(), figures.residuals().stdNs()),
                Numbers.seconds(figures.keepAllNs()),
                Numbers.percent(figures.droppedFraction())));
  }

  private static Table perTelescope(
      ObservationReport report,
      String title,
      List<String> heads,
      Function<Figures, List<String>> cells) {
    List<List<String>> rows = new ArrayList<>();
    report.telescopes().forEach(one -> rows.add(row(name(one), cells.apply(one.figures()))));
    rows.add(row("subarray", cells.apply(report.total())));
    return new Table(title, 1, heads, rows);
  }

  private static List<String> row(String name, List<String> cells) {
    List<String> row = new ArrayList<>(cells);
    row.add(0, name);
    return row;
  }

  static Table keepAll(ObservationReport report) {
    Figures total = report.total();
    return new Table(
        "Why cameras kept all",
        1,
        List.of("reason", "mean time", "of elapsed"),
        largestFirst(total.keepAllNsByReason(), Numbers::seconds, total.elapsedNs()));
  }

  static Table kept(ObservationReport report) {
    Figures total = report.total();
    return new Table(
        "Why triggers were kept",
        1,
        List.of("reason", "triggers", "of read-out"),
        largestFirst(
            total.kept(),
            Numbers::count,
            total.judged() + total.kept().getOrDefault("no_verdict", 0L)));
  }

  private static List<List<String>> largestFirst(
      Map<String, Long> parts, Function<Long, String> format, long whole) {
    return parts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(
            e ->
                List.of(
                    e.getKey(),
                    format.apply(e.getValue()),
                    Numbers.share(e.getValue(), (double) whole)))
        .toList();
  }

  /** What a reader should know beside the warnings. */
  static List<String> notes(ObservationReport report) {
    List<String> notes = new ArrayList<>(report.notes());
    if (report.specialCoincidences() > 0) {
      notes.add(
          Numbers.count(report.specialCoincidences())
              + " coincidences of pedestal or calibration triggers alone are no showers, and are not counted.");
    }
    return notes;
  }

  static Table timeline(ObservationReport report) {
    List<String> heads = List.of("from (UTC)", "until", "kind", "telescope", "offset", "message");
    return new Table(
        "Incidents",
        heads.size(),
        heads,
        report.timeline().stream().map(ReportTables::line).toList());
  }

  private static List<String> line(IncidentLine line) {
    String until = line.untilUtc();
    Long offset = line.foundOffsetNs();
    return List.of(
        clock(line.sinceUtc()),
        until != null ? clock(until) : line.open() ? "no end seen" : Numbers.UNKNOWN,
        line.kind(),
        line.telescopeId() == 0 ? Numbers.UNKNOWN : Integer.toString(line.telescopeId()),
        offset == null ? Numbers.UNKNOWN : Numbers.count(offset) + " ns",
        line.message()
            + (line.occurrences() > 1 && !line.kind().equals("outage")
                ? " (" + Numbers.count(line.occurrences()) + " times)"
                : ""));
  }

  /** The time of day in an ISO 8601 time. */
  static String clock(String utc) {
    int start = utc.indexOf('T') + 1;
    return utc.substring(start, start + "00:00:00".length());
  }

  static Table incidents(ObservationReport report) {
    return new Table(
        "Incidents by kind",
        3,
        List.of("kind", "telescope", "receiver", "times", "triggers"),
        report.incidents().stream().map(ReportTables::incident).toList());
  }

  private static List<String> incident(IncidentCount count) {
    return List.of(
        count.kind(),
        count.telescopeId() == 0 ? Numbers.UNKNOWN : Integer.toString(count.telescopeId()),
        count.receiver().isEmpty() ? Numbers.UNKNOWN : count.receiver(),
        Numbers.count(count.occurrences()),
        Numbers.count(count.triggers()));
  }
}
