package io.ticks.archive.render;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Period;
import io.ticks.archive.model.ObservationReport.Residuals;
import io.ticks.archive.render.SvgPlot.Axis;
import io.ticks.archive.render.SvgPlot.Bin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The plots of a report's page. */
final class ReportPlots {
  private static final double WIDE = 540;
  private static final double NARROW = 262;
  private static final double HIGH = 200;

  private ReportPlots() {}

  static Markup rates(ObservationReport report) {
    List<Bin> triggers =
        bins(report, p -> 1e9 * p.triggers(), p -> p.triggers() > 0 ? p.lengthNs() : 0);
    List<Bin> found = bins(report, p -> 1e9 * p.coincidences(), ReportPlots::judgedNanos);
    List<Bin> chance = bins(report, p -> 1e9 * p.accidentals(), ReportPlots::judgedNanos);
    return overTime(report, up(Numbers::rate, 1, List.of(triggers, found, chance)))
        .steps("triggers", triggers)
        .steps("coincidences", found)
        .steps("accidentals", chance)
        .markup("The rates of triggers, coincidences and accidentals over time");
  }

  static Markup deadFraction(ObservationReport report) {
    List<Bin> dead = bins(report, p -> 100.0 * p.busy(), Period::triggers);
    return overTime(report, up(ReportPlots::percent, 0.1, List.of(dead)))
        .steps("dead", dead)
        .markup("The dead fraction over time");
  }

  static Markup keepAll(ObservationReport report) {
    return overTime(report, new Axis(0, 100, 50, ReportPlots::percent))
        .steps(
            "keep-all",
            bins(
                report,
                p -> 100.0 * Math.min(p.keepAllNs(), p.judgedNs()),
                ReportPlots::judgedNanos))
        .markup("The share of time for which cameras kept all");
  }

  static Markup multiplicities(ObservationReport report) {
    List<Long> counts = report.multiplicities();
    List<Bin> bars = new ArrayList<>();
    for (int telescopes = 1; telescopes < counts.size(); telescopes++) {
      bars.add(new Bin(telescopes - 0.35, telescopes + 0.35, counts.get(telescopes)));
    }
    Axis across = new Axis(0.5, Math.max(2, counts.size()) - 0.5, 1, Numbers::digits);
    return new SvgPlot(WIDE, HIGH, across, "telescopes", up(ReportPlots::count, 1, List.of(bars)))
        .bars("coincidences", bars)
        .markup("Coincidences by their number of telescopes");
  }

  static Markup residuals(Residuals residuals) {
    List<Bin> bins = new ArrayList<>();
    double edge = residuals.histogram().size() / 2.0 * residuals.binNs();
    for (long count : residuals.histogram()) {
      double from = bins.size() * (double) residuals.binNs() - edge;
      bins.add(new Bin(from, from + residuals.binNs(), count));
    }
    Axis across = new Axis(-edge, edge, 1, ReportPlots::count);
    return new SvgPlot(NARROW, 150, across, "ns", up(ReportPlots::count, 1, List.of(bins)))
        .steps("coincidences", bins)
        .mark(0)
        .markup("A histogram of timing residuals");
  }

  private static SvgPlot overTime(ObservationReport report, Axis up) {
    Axis seconds =
        new Axis(0, Math.max(0.001, report.total().elapsedNs() / 1e9), 0, Numbers::digits);
    return new SvgPlot(WIDE, HIGH, seconds, "seconds since the start", up);
  }

  private static Axis up(DoubleFunction<String> label, double leastStep, List<List<Bin>> series) {
    double most = series.stream().flatMap(List::stream).mapToDouble(Bin::value).max().orElse(0);
    return new Axis(0, most, leastStep, label);
  }

  private static long judgedNanos(Period period) {
    return period.triggers() > 0 && period.judgedNs() >= period.lengthNs() / 4
        ? period.judgedNs()
        : 0;
  }

  /** Ratios. A period with nothing to divide by, as in an outage, is a gap. */
  private static List<Bin> bins(
      ObservationReport report, ToDoubleFunction<Period> part, ToLongFunction<Period> whole) {
    List<Period> periods = report.periods();
    long longest = periods.stream().mapToLong(Period::lengthNs).max().orElse(0);
    // A sliver at either end has too few triggers for a rate, and would set the scale.
    return periods.stream()
        .filter(period -> period.lengthNs() >= longest / 4 && whole.applyAsLong(period) > 0)
        .map(
            p ->
                new Bin(
                    p.fromNs() / 1e9,
                    (p.fromNs() + p.lengthNs()) / 1e9,
                    part.applyAsDouble(p) / whole.applyAsLong(p)))
        .toList();
  }

  private static String percent(double value) {
    return Numbers.digits(value) + "%";
  }

  private static String count(double value) {
    return Math.abs(value) >= 1e6
        ? Numbers.digits(value / 1e6) + "M"
        : Math.abs(value) >= 1e3 ? Numbers.digits(value / 1e3) + "k" : Numbers.digits(value);
  }
}
