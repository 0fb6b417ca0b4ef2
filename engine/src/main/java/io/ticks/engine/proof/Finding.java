package io.ticks.engine.proof;

import static java.util.stream.Collectors.joining;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.schemas.TelescopeSummary;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with a telescope's timing, for people.
 *
 * @param message a sentence to follow "Telescope 3: "
 * @param offsetNanos how late its stamps are, or 0 if that is not known
 * @param repairDelayNanos the {@code delay_ns} that would make up for it, if one can
 * @param fitted the pointing that showers fit, if the one in use is what is wrong
 */
public record Finding(
    String message, long offsetNanos, @Nullable Long repairDelayNanos, @Nullable Direction fitted) {
  private static final int MAX_NAMED = 12;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** Names some telescopes, such as "telescopes 3, 4". */
  public static String name(List<Telescope> telescopes, BitSet places) {
    String ids =
        places.stream()
            .limit(MAX_NAMED)
            .mapToObj(place -> String.valueOf(telescopes.get(place).id()))
            .collect(joining(", "));
    int more = places.cardinality() - MAX_NAMED;
    return (places.cardinality() == 1 ? "telescope " : "telescopes ")
        + ids
        + (more > 0 ? " and " + more + " more" : "");
  }

  public void addTo(TelescopeSummary summary) {
    long seconds = Math.floorDiv(offsetNanos + NANOS_PER_SECOND / 2, NANOS_PER_SECOND);
    summary.setUnproven(message);
    summary.setFoundOffsetSeconds(seconds);
    summary.setFoundOffsetNs((int) (offsetNanos - seconds * NANOS_PER_SECOND));
    if (repairDelayNanos != null) {
      summary.setRepairDelayNs(repairDelayNanos);
    }
    if (fitted != null) {
      summary.setFittedAltitudeMicrodegrees((int) Math.round(fitted.altitudeDegrees() * 1e6));
      summary.setFittedAzimuthMicrodegrees((int) Math.round(fitted.azimuthDegrees() * 1e6));
    }
  }

  static Finding ofPointing(int subarray, Direction fitted) {
    String direction =
        String.format(Locale.ROOT, "%.1f,%.1f", fitted.altitudeDegrees(), fitted.azimuthDegrees());
    return new Finding(
        "showers do not fit the pointing of subarray "
            + subarray
            + ", so cameras keep all. They fit the altitude and azimuth "
            + direction
            + "; if that is right, run: ticks point "
            + direction
            + " --subarray "
            + subarray,
        0,
        null,
        fitted);
  }

  static Finding ofOffset(Telescope telescope, String group, long offsetNanos) {
    long repair = telescope.delayNanos() + offsetNanos;
    boolean repairable = Math.abs(repair) <= Telescope.MAX_DELAY_NANOS;
    return new Finding(
        "its stamps are "
            + Math.abs(offsetNanos)
            + " ns "
            + (offsetNanos > 0 ? "later" : "earlier")
            + " than the others'"
            + group
            + ", so cameras keep all. "
            + (repairable
                ? "Check its White Rabbit link and the pointing; delay_ns "
                    + repair
                    + " would make up for it."
                : "No delay_ns can make up for that; check its White Rabbit link."),
        offsetNanos,
        repairable ? repair : null,
        null);
  }

  static Finding of(Doubt doubt, Telescope telescope, String group) {
    String message =
        switch (doubt) {
          case APART, CLOCK ->
              "too few coincidences tie it to the rest of its subarray"
                  + group
                  + ", so cameras keep all. Check its clock, its delay_ns and the pointing; on a bench with unrelated triggers, give --trust-timing.";
          case INTERRUPTED ->
              "it stopped coinciding with the others"
                  + group
                  + ", so cameras keep all of that time. Check its White Rabbit link and the pointing.";
          case OFF_CENTRE ->
              "its showers lie near the edge of the window"
                  + group
                  + ", so cameras keep all. Check its delay_ns and the pointing, or widen --window.";
          case ALONE ->
              "too few telescopes of subarray "
                  + telescope.subarray()
                  + " are triggering for it to be in a coincidence, so its camera keeps all.";
        };
    return new Finding(message, 0, null, null);
  }
}
