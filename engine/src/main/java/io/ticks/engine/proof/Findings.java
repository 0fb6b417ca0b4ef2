package io.ticks.engine.proof;

import static java.util.stream.Collectors.joining;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Puts what has been found of a subarray's telescopes into words. */
public final class Findings {
  private static final int MAX_NAMED = 12;
  private static final String[] UNITS = {"ns", "µs", "ms", "s"};
  private static final String CHECK_ALL =
      "Check the clocks, the delay_ns and the pointing; on a bench with unrelated triggers, give --trust-timing.";

  private final List<Telescope> telescopes;

  public Findings(List<Telescope> telescopes) {
    this.telescopes = telescopes;
  }

  /** Names some telescopes, such as "telescopes 3, 4". */
  public String name(BitSet places) {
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

  /** Such as "118.8 µs". */
  static String span(long nanos) {
    int unit = Math.min(UNITS.length - 1, (Long.toString(Math.abs(nanos)).length() - 1) / 3);
    BigDecimal size = BigDecimal.valueOf(Math.abs(nanos), 3 * unit).round(new MathContext(4));
    return size.stripTrailingZeros().toPlainString() + " " + UNITS[unit];
  }

  Finding ofPointing(BitSet places, Direction fitted) {
    int subarray = telescopes.get(0).subarray();
    String direction =
        String.format(Locale.ROOT, "%.1f,%.1f", fitted.altitudeDegrees(), fitted.azimuthDegrees());
    return new Finding(
        0,
        places,
        new BitSet(),
        0,
        "the showers of subarray "
            + subarray
            + " do not fit its pointing, but fit the altitude and azimuth "
            + direction,
        "If that is right, run: ticks point " + direction + " --subarray " + subarray,
        0,
        fitted);
  }

  /** Several groups are in doubt, and nothing has been found to explain any of them. */
  Finding ofMany(BitSet places) {
    String fault = "too few coincidences confirm the timing of " + name(places);
    return new Finding(0, places, new BitSet(), 0, fault, CHECK_ALL, 0, null);
  }

  /** Two sides disagree, and nothing shows which is right. */
  Finding ofEither(BitSet group, BitSet others, long offsetNanos) {
    String both = name(others) + " and " + name(group);
    return new Finding(
        first(group).id(),
        group,
        others,
        first(others).id(),
        offsetNanos == 0
            ? "too few coincidences tie " + both + " together; either may be wrong"
            : both + " differ by " + span(offsetNanos) + "; either may be wrong",
        offsetNanos == 0
            ? CHECK_ALL
            : "The stamps of "
                + name(offsetNanos > 0 ? group : others)
                + " are the later ones. Check the White Rabbit links of both, and the pointing.",
        offsetNanos,
        null);
  }

  Finding ofOffset(BitSet group, long offsetNanos) {
    Long repair = Finding.repairDelayNanos(first(group), offsetNanos);
    return of(
        group,
        "its stamps are "
            + Math.abs(offsetNanos)
            + (offsetNanos > 0 ? " ns later" : " ns earlier")
            + " than the others'",
        repair == null
            ? "No delay_ns can make up for that; check its White Rabbit link."
            : "Check its White Rabbit link and the pointing; delay_ns "
                + repair
                + " would make up for it.",
        offsetNanos);
  }

  Finding ofDoubt(BitSet group, Doubt doubt) {
    return switch (doubt) {
      case APART, CLOCK ->
          of(group, "too few coincidences tie it to the rest of its subarray", CHECK_ALL, 0);
      case INTERRUPTED ->
          of(
              group,
              "it stopped coinciding with the others",
              "Check its White Rabbit link and the pointing.",
              0);
      case OFF_CENTRE ->
          of(
              group,
              "its showers lie near the edge of the window",
              "Check its delay_ns and the pointing, or widen --window.",
              0);
      case ALONE ->
          of(
              group,
              "too few telescopes of subarray "
                  + first(group).subarray()
                  + " are triggering for it to be in a coincidence",
              "Start the others.",
              0);
    };
  }

  private Finding of(BitSet group, String fault, String remedy, long offsetNanos) {
    String company = group.cardinality() == 1 ? "" : " (" + name(group) + " agree with each other)";
    return new Finding(
        first(group).id(), group, new BitSet(), 0, fault + company, remedy, offsetNanos, null);
  }

  private Telescope first(BitSet group) {
    return telescopes.get(group.nextSetBit(0));
  }
}
