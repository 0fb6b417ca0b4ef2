package io.ticks.cli.internal.option;

import io.ticks.array.Direction;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Reads durations, rates, sizes and directions as people write them. */
public final class Quantities {
  private static final String NUMBER = "(\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20})";
  private static final Pattern QUANTITY = Pattern.compile(NUMBER + " ?(\\p{L}*)");
  private static final Pattern DIRECTION =
      Pattern.compile("([-+]?" + NUMBER + ") *, *([-+]?" + NUMBER + ")");

  private static final Map<String, Long> NANOS =
      Map.of(
          "ns", 1L,
          "us", 1_000L,
          "\u00b5s", 1_000L,
          "\u03bcs", 1_000L,
          "ms", 1_000_000L,
          "s", 1_000_000_000L,
          "m", 60_000_000_000L,
          "min", 60_000_000_000L,
          "h", 3_600_000_000_000L,
          "d", 86_400_000_000_000L);
  private static final Map<String, Long> HERTZ =
      Map.of("", 1L, "hz", 1L, "khz", 1_000L, "mhz", 1_000_000L);

  private static final Map<String, Long> BYTES =
      Map.of(
          "mb",
          1_000_000L,
          "gb",
          1_000_000_000L,
          "tb",
          1_000_000_000_000L,
          "mib",
          1L << 20,
          "gib",
          1L << 30,
          "tib",
          1L << 40);

  private Quantities() {}

  /** Such as {@code 100ns}, {@code 2.5us} or {@code 10s}. Only zero may go without a unit. */
  public static Duration duration(String text) {
    Matcher parts = QUANTITY.matcher(text.strip());
    if (parts.matches()
        && parts.group(2).isEmpty()
        && new BigDecimal(parts.group(1)).signum() == 0) {
      return Duration.ZERO;
    }
    Long unit = parts.matches() ? NANOS.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
    if (unit == null) {
      throw new TypeConversionException(
          "'" + text + "' is not a duration such as 100ns, 2.5us, 400ms, 10s, 5min or 2h");
    }
    BigDecimal nanos = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (nanos.stripTrailingZeros().scale() > 0) {
      throw new TypeConversionException("'" + text + "' is not a whole number of nanoseconds");
    }
    // Half the range, so that adding it to a clock reading cannot overflow.
    if (nanos.compareTo(BigDecimal.valueOf(Long.MAX_VALUE / 2)) > 0) {
      throw new TypeConversionException("'" + text + "' is longer than 146 years");
    }
    return Duration.ofNanos(nanos.longValueExact());
  }

  /** Such as {@code 500Hz}, {@code 14kHz} or {@code 2.56MHz}. A bare number is in hertz. */
  public static Rate rate(String text) {
    Matcher parts = QUANTITY.matcher(text.strip());
    // Case is free, but for mHz: to read it as MHz would be wrong by a factor of 10^9.
    boolean known = parts.matches() && !parts.group(2).equals("mHz");
    Long unit = known ? HERTZ.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
    if (unit == null) {
      throw new TypeConversionException(
          "'" + text + "' is not a rate such as 500Hz, 14kHz or 2.56MHz");
    }
    return new Rate(
        new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit)).doubleValue());
  }

  /** Such as {@code 20GB} or {@code 1.5TiB}. */
  public static long bytes(String text) {
    Matcher parts = QUANTITY.matcher(text.strip());
    Long unit = parts.matches() ? BYTES.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
    if (unit == null) {
      throw new TypeConversionException("'" + text + "' is not a size such as 20GB or 1.5TiB");
    }
    return (long) (Double.parseDouble(parts.group(1)) * unit);
  }

  /** Altitude and azimuth in degrees, such as {@code 70,180}. */
  public static Direction direction(String text) {
    Matcher parts = DIRECTION.matcher(text.strip());
    if (!parts.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not an altitude and an azimuth in degrees, such as 70,180");
    }
    try {
      return new Direction(Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(3)));
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
