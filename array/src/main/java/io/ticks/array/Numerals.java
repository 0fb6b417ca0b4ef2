package io.ticks.array;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one file's numbers, with either decimal mark, and refuses those with two readings. */
final class Numerals {
  private static final int MAX_LENGTH = 60;
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(?:\\d+[.,]?\\d*|[.,]\\d+)(?:[eE][+-]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,' _’])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern TWO_READINGS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final boolean commaSeparated;
  private final Mark point = new Mark();
  private final Mark comma = new Mark();

  /** Why a cell is not a usable number. The cause follows the cell's name and value. */
  static final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    final String fault;
    final String remedy;

    Refusal(String fault, String remedy) {
      super(fault);
      this.fault = fault;
      this.remedy = remedy;
    }
  }

  /** How a file has used the point or the comma so far. */
  private static final class Mark {
    boolean decimal;
    String doubtful = "";
  }

  Numerals(boolean commaSeparated) {
    this.commaSeparated = commaSeparated;
  }

  long whole(String cell, long min, long max) throws Refusal {
    if (isDigits(cell)) {
      long value = Long.parseLong(cell);
      if (value >= min && value <= max) {
        return value;
      }
    }
    String text = plain(cell);
    if (TWO_READINGS.matcher(text).matches()) {
      throw new Refusal(
          "could have decimals or a thousands separator", "write a whole number in digits only");
    }
    BigDecimal value = parse(text);
    if (value.scale() < 0 && value.signum() != 0) {
      throw new Refusal(
          "has lost its last digits, as when a spreadsheet rounds a long number",
          "export the original again with the column formatted as text, or write every digit");
    }
    if (value.stripTrailingZeros().scale() > 0) {
      throw new Refusal("is not a whole number", "write it without a fraction");
    }
    if (value.compareTo(BigDecimal.valueOf(min)) < 0
        || value.compareTo(BigDecimal.valueOf(max)) > 0) {
      throw new Refusal("is out of range", "use a value from " + min + " to " + max);
    }
    return value.longValueExact();
  }

  double decimal(String cell) throws Refusal {
    String text = plain(cell);
    double value = parse(text).doubleValue();
    if (PLAIN.matcher(text).matches() && (text.contains(".") || text.contains(","))) {
      Mark mark = text.contains(".") ? point : comma;
      if (TWO_READINGS.matcher(text).matches()) {
        mark.doubtful = text;
      } else {
        mark.decimal = true;
      }
    }
    boolean pointInDoubt = !point.doubtful.isEmpty() && comma.decimal;
    boolean commaInDoubt =
        !comma.doubtful.isEmpty() && (point.decimal || (commaSeparated && !comma.decimal));
    if (pointInDoubt || commaInDoubt) {
      throw new Refusal(
          "leaves it open whether "
              + (pointInDoubt ? point : comma).doubtful
              + " has decimals or a thousands separator",
          "use one decimal mark throughout, and no thousands separator");
    }
    return value;
  }

  private static BigDecimal parse(String text) throws Refusal {
    if (text.length() <= MAX_LENGTH) {
      if (PLAIN.matcher(text).matches()) {
        return new BigDecimal(text.replace(',', '.'));
      }
      Matcher grouped = GROUPED.matcher(text);
      if (grouped.matches()) {
        return new BigDecimal(text.replace(grouped.group(1), "").replace(',', '.'));
      }
    }
    throw new Refusal("is not a number", "write digits, with any minus sign in front and no unit");
  }

  /** Turns full-width digits, no-break spaces and the typographic minus into their plain forms. */
  private static String plain(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
  }

  private static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.isEmpty() && cell.length() < 19;
  }
}
