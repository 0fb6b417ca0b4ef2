package io.ticks.benchmarks.internal;

import java.util.Locale;

/** One line of the results. {@code baseline} is 0 where the target is absolute. */
record Row(
    String measure,
    double value,
    double baseline,
    String unit,
    String target,
    boolean met,
    String detail) {
  static Row ratioAtLeast(
      String measure, double value, double baseline, double least, String detail) {
    return new Row(
        measure,
        value,
        baseline,
        "triggers/s",
        text(">= %sx", least),
        baseline > 0 && value >= least * baseline,
        detail);
  }

  /** A ratio that has no target. */
  static Row comparison(String measure, double value, double baseline, String unit, String detail) {
    return new Row(measure, value, baseline, unit, "", value > 0 && baseline > 0, detail);
  }

  static Row atMost(
      String measure, double value, double most, String unit, boolean valid, String detail) {
    return new Row(measure, value, 0, unit, text("<= %.0f", most), valid && value <= most, detail);
  }

  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  String line() {
    String against = baseline == 0 ? "" : text("%s  %.2fx", number(baseline), value / baseline);
    return text(
        "%-32s %10s %-11s %18s  %-22s %s%n    %s",
        measure,
        number(value),
        unit,
        against,
        target,
        met ? (target.isEmpty() ? "" : "met") : "MISSED",
        detail);
  }

  private static String number(double value) {
    return value >= 1e6
        ? text("%.2f M", value / 1e6)
        : value >= 1e4 ? text("%.0f k", value / 1e3) : text("%.1f", value);
  }
}
