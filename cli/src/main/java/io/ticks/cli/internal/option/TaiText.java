package io.ticks.cli.internal.option;

import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;

/** A TIME on the command line: TAI as {@code SECONDS[.FRACTION]}, or UTC in ISO 8601. */
public final class TaiText {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** September 2001. A smaller number is a Julian date, a date's digits or a time of day. */
  private static final long LEAST_TAI_SECONDS = 1_000_000_000;

  private static final String FORMS =
      "give TAI seconds since 1970, such as 1802035837.5, or UTC, such as 2027-02-07T21:30:00Z or '2027-02-07 21:30:00.5'.";

  private TaiText() {}

  /** The TAI nanoseconds that the value of a flag stands for. */
  public static long nanos(String flag, String text, LeapSeconds leapSeconds) {
    String given = flag + " '" + text + "'";
    boolean isNumber = text.matches("\\d{1,10}(\\.\\d{1,9})?");
    long nanos;
    try {
      nanos =
          isNumber
              ? new BigDecimal(text).movePointRight(9).longValueExact()
              : leapSeconds.parseUtc(text);
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new InputException(given + " is not a time; " + FORMS, e);
    }
    if (isNumber && nanos < LEAST_TAI_SECONDS * NANOS_PER_SECOND) {
      throw new InputException(
          "%s would be in %s as TAI seconds, and an MJD or a date with no hyphens is not read; %s"
              .formatted(
                  given, Instant.ofEpochSecond(0, nanos).atZone(ZoneOffset.UTC).getYear(), FORMS));
    }
    if (nanos < 0 || nanos / NANOS_PER_SECOND >= 1L << 32) {
      throw new InputException(given + " is outside a board's range, 1970 to 2106; " + FORMS);
    }
    return nanos;
  }
}
