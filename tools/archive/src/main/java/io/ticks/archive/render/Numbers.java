package io.ticks.archive.render;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures as people read them. One that is not known is a dash. */
final class Numbers {
  static final String UNKNOWN = "-";

  private Numbers() {}

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String seconds(long nanos) {
    return String.format(Locale.ROOT, "%.2f s", nanos / 1e9);
  }

  /** Only none is 0%, and only all is 100%. */
  static String percent(@Nullable Double fraction) {
    if (fraction == null) {
      return UNKNOWN;
    }
    if (fraction > 0 && fraction < 0.00005) {
      return "<0.01%";
    }
    return fraction < 1 && fraction >= 0.99995
        ? ">99.99%"
        : String.format(Locale.ROOT, "%.2f%%", 100 * fraction);
  }

  static String share(double part, double whole) {
    return percent(whole > 0 ? part / whole : null);
  }

  static String rate(@Nullable Double hertz) {
    if (hertz == null) {
      return UNKNOWN;
    }
    return hertz >= 1e6
        ? digits(hertz / 1e6) + " MHz"
        : hertz >= 1e3 ? digits(hertz / 1e3) + " kHz" : digits(hertz) + " Hz";
  }

  /** Three significant digits. */
  static String digits(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String residual(@Nullable Double meanNanos, @Nullable Double stdNanos) {
    return meanNanos == null || stdNanos == null
        ? UNKNOWN
        : String.format(Locale.ROOT, "%+.1f ± %.1f ns", meanNanos, stdNanos);
  }
}
