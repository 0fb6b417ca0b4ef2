package io.ticks.archive.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.Residuals;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import io.ticks.archive.render.ReportTables.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A report as one page, which has no script and loads nothing. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(ObservationReport report) {
    return Markup.of(
            resource("report.html"),
            ReportTables.title(report),
            style(),
            ReportTables.title(report),
            report.warnings().isEmpty() ? "whole" : "partial",
            !report.finished()
                ? "unfinished"
                : report.warnings().isEmpty() ? "complete" : "incomplete",
            ReportTables.subtitle(report),
            Markup.join(
                report.warnings().stream().map(w -> Markup.of("<p class=\"warning\">%s</p>", w))),
            Markup.join(
                ReportTables.notes(report).stream()
                    .map(note -> Markup.of("<p class=\"note\">%s</p>", note))),
            headline(report.total()),
            section(ReportTables.timeline(report), "wide timeline"),
            ReportPlots.rates(report),
            ReportPlots.multiplicities(report),
            ReportPlots.deadFraction(report),
            ReportPlots.keepAll(report),
            section(ReportTables.triggers(report), "wide totals"),
            section(ReportTables.coincidences(report), "wide totals"),
            Markup.join(report.telescopes().stream().map(HtmlReport::residuals)),
            section(ReportTables.kept(report), ""),
            section(ReportTables.keepAll(report), ""),
            section(ReportTables.incidents(report), "wide"),
            settings(report.settings()))
        .toString();
  }

  static Markup style() {
    return Markup.of(resource("report.css").replace("%", "%%"));
  }

  private static Markup headline(Figures total) {
    return Markup.join(
        Stream.of(
            tile(
                "Live time",
                Numbers.seconds(total.liveNs()),
                "of " + Numbers.seconds(total.elapsedNs()) + " elapsed"),
            tile(
                "Dead fraction",
                Numbers.percent(total.deadFraction()),
                Numbers.count(total.busy()) + " busy triggers"),
            tile(
                "Coincidences",
                Numbers.rate(total.coincidenceRateHz()),
                Numbers.share(total.accidentals(), (double) total.coincidences()) + " by chance"),
            tile(
                "Dropped",
                Numbers.percent(total.droppedFraction()),
                "of " + Numbers.count(total.judged()) + " judged"),
            tile(
                "Keeping all",
                Numbers.seconds(total.keepAllNs()),
                Numbers.share((double) total.keepAllNs(), (double) total.elapsedNs())
                    + " of the time"),
            tile(
                "Lost triggers",
                Numbers.count(total.lost()),
                Numbers.count(total.triggers()) + " published")));
  }

  private static Markup tile(String name, String figure, String note) {
    return Markup.of("<div><dt>%s</dt><dd>%s</dd><dd>%s</dd></div>", name, figure, note);
  }

  private static Markup residuals(TelescopeFigures telescope) {
    Residuals residuals = telescope.figures().residuals();
    return Markup.of(
        "<figure><figcaption><bdi>%s</bdi> <small>%s</small></figcaption>%s</figure>",
        ReportTables.name(telescope),
        Numbers.residual(residuals.meanNs(), residuals.stdNs()),
        ReportPlots.residuals(residuals));
  }

  private static Markup section(Table table, String cssClass) {
    return Markup.of(
        "<section class=\"%s\"><h2>%s</h2>%s</section>",
        cssClass,
        table.title(),
        table.rows().isEmpty()
            ? Markup.of("<p>None.</p>")
            : Markup.of(
                "<table><thead>%s</thead><tbody>%s</tbody></table>",
                row("th", table.heads(), table),
                Markup.join(table.rows().stream().map(cells -> row("td", cells, table)))));
  }

  private static Markup row(String tag, List<String> cells, Table table) {
    return Markup.of(
        "<tr>%s</tr>",
        Markup.join(
            IntStream.range(0, cells.size())
                .mapToObj(
                    i ->
                        Markup.of(
                            "<%s class=\"%s\">%s</%s>",
                            tag,
                            i < table.textColumns() ? "words" : "number",
                            cells.get(i),
                            tag))));
  }

  private static Markup settings(Map<String, Object> settings) {
    return Markup.join(
        settings.entrySet().stream()
            .map(e -> Markup.of("<dt>%s</dt><dd>%s</dd>", e.getKey(), setting(e.getValue()))));
  }

  private static Markup setting(Object value) {
    if (value instanceof List<?> items && !items.isEmpty()) {
      return Markup.join(items.stream().map(item -> Markup.of("<p>%s</p>", setting(item))));
    }
    String text =
        value instanceof Map<?, ?> parts
            ? parts.entrySet().stream()
                .map(e -> e.getKey() + " " + e.getValue())
                .collect(joining(", "))
            : value instanceof List<?> ? "" : value.toString();
    return Markup.of("%s", text.isEmpty() ? "none" : text);
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
