package io.ticks.array;

import java.util.List;
import java.util.Locale;

/** One row of a {@link CsvTable}. Its errors name the file, line, column and value. */
public final class CsvRow {
  private static final int MAX_QUOTED_CHARS = 40;

  private final CsvTable table;
  private final long line;
  private final String[] cells;

  CsvRow(CsvTable table, long line, String[] cells) {
    this.table = table;
    this.line = line;
    this.cells = cells;
  }

  long line() {
    return line;
  }

  List<String> cells() {
    return List.of(cells);
  }

  /** The cell, trimmed; empty if the file has no such column. */
  public String text(String column) {
    int position = table.position(column);
    return position < 0 ? "" : cells[position];
  }

  /** A whole number that must be there. */
  public long whole(String column, long min, long max) throws InvalidFileException {
    if (text(column).isEmpty()) {
      throw fault(column + " is empty", "fill it in, or start the line with # to leave it out");
    }
    return whole(column, min, max, 0);
  }

  /** A whole number, or {@code otherwise} if the cell is empty. */
  public long whole(String column, long min, long max, long otherwise) throws InvalidFileException {
    String text = text(column);
    try {
      return text.isEmpty() ? otherwise : table.numerals().whole(text, min, max);
    } catch (Numerals.Refusal refusal) {
      throw fault(column, refusal.fault, refusal.remedy);
    }
  }

  /** A number, or 0 if the cell is empty. */
  double decimal(String column) throws InvalidFileException {
    String text = text(column);
    try {
      return text.isEmpty() ? 0 : table.numerals().decimal(text);
    } catch (Numerals.Refusal refusal) {
      throw fault(column, refusal.fault, refusal.remedy);
    }
  }

  /** True or false, also as spreadsheets in other languages save it. */
  public boolean flag(String column, boolean otherwise) throws InvalidFileException {
    return switch (text(column).toLowerCase(Locale.ROOT)) {
      case "" -> otherwise;
      case "true", "1", "yes", "wahr", "vrai", "verdadero", "vero" -> true;
      case "false", "0", "no", "falsch", "faux", "falso" -> false;
      default -> throw fault(column, "is neither true nor false", "write true or false");
    };
  }

  /** An error about one cell. The cause follows the column's name and the value. */
  public InvalidFileException fault(String column, String cause, String remedy) {
    return fault(column + " " + quote(text(column)) + " " + cause, remedy);
  }

  /** An error about this row. */
  public InvalidFileException fault(String cause, String remedy) {
    return table.fault(line, cause, remedy);
  }

  /** A value made safe and short for a one-line message. */
  static String quote(String text) {
    String shown =
        text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text;
    return "'" + shown.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  /** Also strips no-break spaces, padding NULs, end-of-file marks and stray byte-order marks. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return (c <= ' ' && c != '\033')
        || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
