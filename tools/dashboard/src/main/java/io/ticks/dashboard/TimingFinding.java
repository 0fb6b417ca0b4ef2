package io.ticks.dashboard;

import io.ticks.schemas.TelescopeSummary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the coincidence app has found wrong with a telescope's timing. It is part of the JSON.
 *
 * @param message the app's own words, with the remedy
 * @param foundOffsetNs how late its stamps are, if that is known
 * @param repairDelayNs the {@code delay_ns} that would make up for it, if one can
 * @param fittedPointing the {@code ALT,AZ} that showers fit, if the pointing is what is wrong
 * @param differsFrom the telescope that the offset is against, if either of the two may be wrong
 */
record TimingFinding(
    String message,
    @Nullable Long foundOffsetNs,
    @Nullable Long repairDelayNs,
    @Nullable String fittedPointing,
    @Nullable Integer differsFrom) {

  /** Null if the app has no doubt about this telescope. */
  static @Nullable TimingFinding of(TelescopeSummary summary) {
    String text = summary.getUnproven().toString();
    if (text.isEmpty()) {
      return null;
    }
    long offsetNanos = summary.getFoundOffsetSeconds() * 1_000_000_000 + summary.getFoundOffsetNs();
    Integer altitude = summary.getFittedAltitudeMicrodegrees();
    Integer azimuth = summary.getFittedAzimuthMicrodegrees();
    return new TimingFinding(
        Character.toUpperCase(text.charAt(0)) + text.substring(1),
        offsetNanos == 0 ? null : offsetNanos,
        summary.getRepairDelayNs(),
        altitude == null || azimuth == null
            ? null
            : String.format(Locale.ROOT, "%.1f,%.1f", altitude / 1e6, azimuth / 1e6),
        summary.getDiffersFrom() == 0 ? null : summary.getDiffersFrom());
  }

  /** Whether this is the same finding, measured again. */
  boolean restates(TimingFinding earlier, long toleranceNanos) {
    return foundOffsetNs != null
        && earlier.foundOffsetNs != null
        && Math.abs(foundOffsetNs - earlier.foundOffsetNs) <= toleranceNanos
        && Objects.equals(differsFrom, earlier.differsFrom)
        && Objects.equals(fittedPointing, earlier.fittedPointing)
        && message.replaceAll("[\\d.,]", "").equals(earlier.message.replaceAll("[\\d.,]", ""));
  }

  /** A short sentence for the health line, if the cause is known. */
  Optional<String> cause(int telescopeId, int subarray, IntFunction<String> titles) {
    if (fittedPointing != null) {
      return Optional.of(
          "The showers of subarray " + subarray + " fit the pointing " + fittedPointing + ".");
    }
    if (foundOffsetNs == null) {
      return Optional.empty();
    }
    String title = titles.apply(telescopeId);
    if (differsFrom != null) {
      // Both have the finding, and one sentence does for the two.
      return telescopeId > differsFrom
          ? Optional.empty()
          : Optional.of(
              "%s and %s differ by %s; either may be wrong."
                  .formatted(title, titles.apply(differsFrom), span(Math.abs(foundOffsetNs))));
    }
    return Optional.of(
        title
            + " stamps "
            + Math.abs(foundOffsetNs)
            + (foundOffsetNs > 0 ? " ns late" : " ns early")
            + (repairDelayNs == null ? "." : "; delay_ns " + repairDelayNs + " would repair it."));
  }

  private static String span(long nanos) {
    int step = Math.min(3, (Long.toString(nanos).length() - 1) / 3);
    BigDecimal value = BigDecimal.valueOf(nanos, 3 * step).round(new MathContext(4));
    return value.stripTrailingZeros().toPlainString()
        + " "
        + List.of("ns", "µs", "ms", "s").get(step);
  }
}
