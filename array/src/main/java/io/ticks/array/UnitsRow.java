package io.ticks.array;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A row such as {@code -,-,[m],[m],ns} below a header. Values are never converted by it. */
final class UnitsRow {
  private static final Map<String, Set<String>> SPELLINGS =
      Map.of(
          "m", Set.of("m", "metre", "metres", "meter", "meters"),
          "ns", Set.of("ns", "nsec", "nanosecond", "nanoseconds"),
          "s", Set.of("s", "sec", "second", "seconds"));

  /** As {@link Columns#key} gives them, which makes the micro sign a Greek mu. */
  private static final Set<String> OTHER_UNITS =
      Set.of("km", "cm", "mm", "ft", "deg", "ms", "us", "\u03bcs", "ps");

  private UnitsRow() {}

  /** Every row of data has a digit, if only in its telescope's id. */
  static boolean is(String[] cells) {
    List<String> keys = Stream.of(cells).map(Columns::key).toList();
    return Stream.of(cells)
            .noneMatch(cell -> cell.replace("IPv4", "").chars().anyMatch(Character::isDigit))
        && (keys.stream().anyMatch(UnitsRow::isUnit) || keys.stream().allMatch(String::isEmpty));
  }

  private static boolean isUnit(String key) {
    return OTHER_UNITS.contains(key)
        || SPELLINGS.values().stream().anyMatch(all -> all.contains(key));
  }

  /** Refuses any unit but that in which its column is read. */
  static void check(String[] cells, Map<String, Integer> positions, CsvTable table, long line)
      throws InvalidFileException {
    for (Map.Entry<String, Integer> column : new TreeMap<>(positions).entrySet()) {
      String wanted = unitOf(column.getKey());
      String given = column.getValue() < cells.length ? cells[column.getValue()] : "";
      String key = Columns.key(given);
      if (!wanted.isEmpty()
          && !key.isEmpty()
          && !SPELLINGS.getOrDefault(wanted, Set.of()).contains(key)) {
        throw table.fault(
            line,
            "this row of units gives " + column.getKey() + " in " + CsvRow.quote(given),
            "convert the column to " + wanted + ", and correct or remove this row");
      }
    }
  }

  private static String unitOf(String column) {
    return switch (column) {
      case "x", "y", "z" -> "m";
      case "delay_ns", "nanoseconds" -> "ns";
      case "tai_seconds" -> "s";
      default -> "";
    };
  }
}
