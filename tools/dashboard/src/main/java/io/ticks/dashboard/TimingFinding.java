package io.ticks.dashboard;

import io.ticks.schemas.TelescopeSummary;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the coincidence app has found wrong with a telescope's timing. It is part of the JSON.
 *
 * @param message the app's own words, with the remedy
 * @param foundOffsetNs how late its stamps are, if that is known
 * @param repairDelayNs the {@code delay_ns} that would make up for it, if one can
 * @param fittedPointing the {@code ALT,AZ} that showers fit, if the pointing is what is wrong
 */
record TimingFinding(
    String message,
    @Nullable Long foundOffsetNs,
    @Nullable Long repairDelayNs,
    @Nullable String fittedPointing) {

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
            : String.format(Locale.ROOT, "%.1f,%.1f", altitude / 1e6, azimuth / 1e6));
  }

  /** A short sentence for the health line, if the cause is known. */
  Optional<String> cause(String title, int subarray) {
    if (fittedPointing != null) {
      return Optional.of(
          "The showers of subarray " + subarray + " fit the pointing " + fittedPointing + ".");
    }
    if (foundOffsetNs == null) {
      return Optional.empty();
    }
    return Optional.of(
        title
            + " stamps "
            + Math.abs(foundOffsetNs)
            + (foundOffsetNs > 0 ? " ns late" : " ns early")
            + (repairDelayNs == null ? "." : "; delay_ns " + repairDelayNs + " would repair it."));
  }
}
