package io.ticks.cli.internal.board;

import io.ticks.cli.internal.option.Quantities;
import io.ticks.control.BoardRequest;
import io.ticks.errors.InputException;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Reads the values that an operator types after {@code ticks board}, or refuses them. */
public final class BoardArguments {
  private static final long LAST_STAMP_NANOS = (1L << 32) * 1_000_000_000;
  private static final Pattern SECONDS = Pattern.compile("\\d{1,20}(\\.\\d{1,9})?");

  private BoardArguments() {}

  static BoardRequest spi(String text) {
    boolean on = text.equalsIgnoreCase("on");
    if (!on && !text.equalsIgnoreCase("off")) {
      throw new InputException("SPI is 'on' or 'off', not '" + text + "'.");
    }
    return BoardRequest.spi(on);
  }

  public static BoardRequest throttle(String text) {
    try {
      return text.equalsIgnoreCase("off")
          ? BoardRequest.throttleOff()
          : BoardRequest.throttle(Quantities.duration(text));
    } catch (TypeConversionException | IllegalArgumentException e) {
      throw new InputException(e.getMessage() + "; give a throttle such as 200us, or 'off'.", e);
    }
  }

  public static long nanos(String option, String seconds) {
    if (!SECONDS.matcher(seconds).matches()) {
      throw new InputException(
          option
              + ": '"
              + seconds
              + "' is not seconds with up to 9 decimals, as in 1579376359.25.");
    }
    BigDecimal nanos = new BigDecimal(seconds).movePointRight(9);
    if (nanos.compareTo(BigDecimal.valueOf(LAST_STAMP_NANOS)) >= 0) {
      throw new InputException(option + ": " + seconds + " is too far ahead; give it in seconds.");
    }
    return nanos.longValueExact();
  }
}
