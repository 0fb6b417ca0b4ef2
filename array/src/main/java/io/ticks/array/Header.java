package io.ticks.array;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The line that names a table's columns.
 *
 * @param line counted from 1
 */
record Header(int line, char separator, List<String> headings) {
  /** How far down a file the header may be. */
  static final int MAX_LINE = 200;

  private static final int MAX_LENGTH = 4096;
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /**
   * Finds the header among a file's first lines, below any title. One behind a {@code #}, as NumPy
   * writes it, counts only if there is no other.
   */
  static Header find(String file, List<String> lines, Columns columns) throws InvalidFileException {
    Header best = null;
    long bestScore = 0;
    for (int i = 0; i < lines.size(); i++) {
      String text = CsvRow.trim(lines.get(i));
      if (text.isEmpty() || text.length() > MAX_LENGTH) {
        continue;
      }
      boolean comment = text.startsWith("#");
      for (char separator : SEPARATORS) {
        if (separator != ',' && text.indexOf(separator) < 0) {
          continue;
        }
        Header header = new Header(i + 1, separator, split(lines.get(i), separator));
        Set<String> named =
            header.headings.stream()
                .flatMap(heading -> columns.named(heading).stream())
                .collect(Collectors.toSet());
        boolean complete = named.containsAll(columns.required());
        if (complete && !comment) {
          return header;
        }
        // A line of unknown names is a header too, and is told which columns it lacks.
        boolean names = header.looksLikeNames() && !(comment && named.isEmpty());
        long score = Math.max(names ? 1 : 0, comment ? (complete ? 3 : 0) : 2L * named.size());
        if (score > bestScore) {
          best = header;
          bestScore = score;
        }
      }
    }
    if (!lines.isEmpty() && EcsvTable.isFirstLine(lines.get(0))) {
      throw new InvalidFileException(
          file,
          "this ECSV table has no line of comma-separated names with "
              + String.join(", ", columns.required()),
          "if it is a layout of telescopes, give it as --positions, beside an array file with their names");
    }
    if (best == null) {
      boolean empty = lines.stream().allMatch(line -> CsvRow.trim(line).isEmpty());
      throw new InvalidFileException(
          file,
          empty ? 0 : 1,
          empty ? "the file is empty" : "there is no header",
          "start with the line "
              + String.join(",", columns.required())
              + ", separated by commas, semicolons or tabs");
    }
    return best;
  }

  private boolean looksLikeNames() {
    return width() > 1 && headings.stream().noneMatch(heading -> heading.matches("[-+.]?\\d.*"));
  }

  private static List<String> split(String line, char separator) {
    try {
      return CsvTable.parser(separator).ofSingleCsvRecord(line).getFields().stream()
          .map(CsvRow::trim)
          .toList();
    } catch (CsvParseException notCsv) {
      return List.of();
    }
  }

  /** Where each known column is. A misspelt one is an error, and a foreign one a warning. */
  Map<String, Integer> positions(String file, Columns columns, Consumer<String> warnings)
      throws InvalidFileException {
    Map<String, Integer> positions = new HashMap<>();
    for (int i = 0; i < headings.size(); i++) {
      Optional<String> column = columns.named(headings.get(i));
      if (column.isPresent() && positions.put(column.get(), i) != null) {
        throw new InvalidFileException(
            file, line, "there are two columns named " + column.get(), "remove one");
      }
    }
    List<String> absent = columns.all().filter(name -> !positions.containsKey(name)).toList();
    List<String> foreign =
        headings.stream()
            .filter(h -> !h.isEmpty() && !h.startsWith("#") && columns.named(h).isEmpty())
            .toList();
    for (String heading : foreign) {
      for (String column : absent) {
        if (Columns.resembles(heading, column)) {
          throw new InvalidFileException(
              file,
              line,
              "column " + CsvRow.quote(heading) + " is unknown, but looks like " + column,
              "rename it to that, or put # before its name to have it ignored");
        }
      }
    }
    List<String> lacking = columns.required().stream().filter(absent::contains).toList();
    if (!lacking.isEmpty()) {
      throw new InvalidFileException(
          file,
          line,
          "the header has no column " + String.join(" or ", lacking),
          "add what is missing, or correct its name");
    }
    for (String heading : foreign) {
      warnings.accept(
          file
              + " line "
              + line
              + ": column "
              + CsvRow.quote(heading)
              + " is unknown and ignored.");
    }
    return positions;
  }

  /** How many cells a row needs: a separator at the end of the header adds none. */
  int width() {
    int width = headings.size();
    while (width > 0 && headings.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }
}
