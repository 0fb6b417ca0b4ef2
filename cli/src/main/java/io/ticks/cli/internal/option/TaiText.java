package io.ticks.cli.internal.option;

import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.math.BigDecimal;

/** A board's time on the command line: TAI as {@code SECONDS[.FRACTION]}, or UTC in ISO 8601. */
public final class TaiText {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private TaiText() {}

  /** The TAI nanoseconds that the value of a flag stands for. */
  public static long nanos(String flag, String text, LeapSeconds leapSeconds) {
    long nanos;
    try {
      nanos =
          text.matches("\\d{1,10}(\\.\\d{1,9})?")
              ? new BigDecimal(text).movePointRight(9).longValueExact()
              : leapSeconds.parseUtc(text);
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new InputException(
          flag
              + " '"
              + text
              + "' is neither TAI such as 1748942772.5 nor UTC such as 2025-06-03T21:30:00Z.",
          e);
    }
    if (nanos < 0 || nanos / NANOS_PER_SECOND >= 1L << 32) {
      throw new InputException(flag + " " + text + " is outside a board's range, 1970 to 2106.");
    }
    return nanos;
  }
}
