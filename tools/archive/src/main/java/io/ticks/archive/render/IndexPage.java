package io.ticks.archive.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.IncidentLine;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The page that lists an archive's folders by night, newest night first. It holds a line for each,
 * not its report.
 */
public final class IndexPage {
  /** 15:00 is by day at both of CTAO's sites. */
  private static final long NIGHT_START_SECONDS = 15 * 3600;

  private static final int MOST_FAULTS = 6;

  private record Row(
      long startSeconds, boolean outside, long liveNanos, boolean faulty, Markup cells) {}

  private final NavigableMap<LocalDate, List<Row>> nights = new TreeMap<>();

  public void add(String folder, ObservationReport report) {
    long seconds = report.start().taiSeconds();
    Figures total = report.total();
    String faults = faults(report);
    Markup cells =
        Markup.of(
            "<tr><td class=\"words\"><a href=\"%s/report.html\">%s</a></td><td class=\"words\">%s to %s</td>%s<td class=\"words %s\">%s</td></tr>",
            URLEncoder.encode(folder, UTF_8).replace("+", "%20"),
            report.obsId() == 0 ? "piece" : folder,
            ReportTables.clock(report.start().utc()),
            report.end() == null ? Numbers.UNKNOWN : ReportTables.clock(report.end().utc()),
            Markup.join(
                Stream.of(
                        report.subarray(),
                        report.telescopes().size(),
                        Numbers.seconds(total.liveNs()),
                        Numbers.share((double) total.liveNs(), (double) total.elapsedNs()),
                        Numbers.count(total.coincidences()),
                        Numbers.percent(total.droppedFraction()))
                    .map(cell -> Markup.of("<td class=\"number\">%s</td>", cell))),
            faults.isEmpty() ? "whole" : "partial",
            faults.isEmpty() ? "none" : faults);
    nights
        .computeIfAbsent(
            LocalDate.ofEpochDay(Math.floorDiv(seconds - NIGHT_START_SECONDS, 86_400)),
            night -> new ArrayList<>())
        .add(new Row(seconds, report.obsId() == 0, total.liveNs(), !faults.isEmpty(), cells));
  }

  private static String faults(ObservationReport report) {
    List<String> faults = new ArrayList<>();
    if (!report.warnings().isEmpty()) {
      faults.add(
          report.partlyExpired()
              ? "partly expired"
              : report.finished() ? "incomplete" : "unfinished");
    }
    if (report.total().lost() > 0) {
      faults.add(Numbers.count(report.total().lost()) + " triggers lost");
    }
    report.timeline().stream().map(IndexPage::name).distinct().forEach(faults::add);
    return String.join(", ", faults.subList(0, Math.min(MOST_FAULTS, faults.size())))
        + (faults.size() > MOST_FAULTS ? " and " + (faults.size() - MOST_FAULTS) + " more" : "");
  }

  private static String name(IncidentLine line) {
    return line.kind() + (line.telescopeId() == 0 ? "" : " (telescope " + line.telescopeId() + ")");
  }

  /** {@code absent} says why some observations have no folder. */
  public String html(List<String> absent) {
    return Markup.of(
            HtmlReport.resource("index.html"),
            HtmlReport.style(),
            Markup.join(
                absent.stream()
                    .map(why -> Markup.of("<p class=\"warning\">Not archived: %s</p>", why))),
            nights.isEmpty()
                ? Markup.of("<p>Nothing is archived yet.</p>")
                : Markup.join(
                    nights.descendingMap().entrySet().stream()
                        .map(night -> night(night.getKey(), night.getValue()))))
        .toString();
  }

  private static Markup night(LocalDate date, List<Row> rows) {
    List<Row> observed = rows.stream().filter(row -> !row.outside()).toList();
    List<Row> pieces = rows.stream().filter(Row::outside).toList();
    return Markup.of(
        "<section class=\"wide night\"><h2>Night of %s <small>%s</small></h2>%s%s</section>",
        date,
        summary(observed, "observation"),
        table(observed),
        pieces.isEmpty()
            ? ""
            : Markup.of(
                "<details%s><summary>Outside observations: %s</summary>%s</details>",
                observed.isEmpty() ? " open" : "", summary(pieces, "piece"), table(pieces)));
  }

  private static String summary(List<Row> rows, String noun) {
    return rows.isEmpty()
        ? "no " + noun + "s"
        : "%s %s%s, %s live, %s with faults"
            .formatted(
                rows.size(),
                noun,
                rows.size() == 1 ? "" : "s",
                Numbers.seconds(rows.stream().mapToLong(Row::liveNanos).sum()),
                rows.stream().filter(Row::faulty).count());
  }

  private static Markup table(List<Row> rows) {
    return rows.isEmpty()
        ? Markup.of("")
        : Markup.of(
            "<table><thead><tr><th class=\"words\">report</th><th class=\"words\">time</th>%s<th class=\"words\">faults</th></tr></thead><tbody>%s</tbody></table>",
            Markup.join(
                Stream.of(
                        "subarray",
                        "telescopes",
                        "live time",
                        "of elapsed",
                        "coincidences",
                        "dropped")
                    .map(head -> Markup.of("<th class=\"number\">%s</th>", head))),
            Markup.join(
                rows.stream().sorted(Comparator.comparingLong(Row::startSeconds)).map(Row::cells)));
  }
}
