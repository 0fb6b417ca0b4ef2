package io.ticks.array;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * A small table in astropy's ECSV format: a YAML header behind {@code #}, a line of column names,
 * and rows.
 *
 * @param units by a column's {@link Columns#key key}, for those that have one
 */
record EcsvTable(Row names, Map<String, String> units, List<Row> rows, Numerals numerals) {
  private static final int MAX_CHARS = 1 << 21;
  private static final Pattern FIRST_LINE = Pattern.compile("#\\s*%ECSV\\b.*");
  private static final Pattern SPACED_CELL = Pattern.compile("\"[^\"]*+(?:\"\"[^\"]*+)*+\"|\\S+");

  /** The cells of a line, which is counted from 1. */
  record Row(int line, List<String> cells) {}

  static boolean isFirstLine(String line) {
    return FIRST_LINE.matcher(CsvRow.trim(line)).matches();
  }

  static EcsvTable read(InputFile file) throws InvalidFileException {
    List<String> lines = lines(file);
    int at = 0;
    while (at < lines.size() && !isFirstLine(lines.get(at))) {
      at++;
    }
    if (at == lines.size()) {
      throw new InvalidFileException(
          file.name(),
          "this is not an ECSV table, since no line declares the ECSV version",
          "give the layout as astropy wrote it, or put x, y and z into the array file");
    }
    List<String> header = new ArrayList<>();
    for (; at < lines.size() && !holdsCells(lines.get(at)); at++) {
      header.add(CsvRow.trim(lines.get(at)).replaceFirst("^#", ""));
    }
    if (at == lines.size()) {
      throw new InvalidFileException(
          file.name(), "there is no table below the header", "copy the whole file again");
    }
    // The line of names shows the delimiter, even where an editor has changed it.
    String first = lines.get(at);
    char delimiter = first.contains(",") ? ',' : first.contains(";") ? ';' : ' ';
    Row names = split(file, at + 1, first, delimiter);
    List<Row> rows = new ArrayList<>();
    for (at++; at < lines.size(); at++) {
      if (holdsCells(lines.get(at))) {
        rows.add(split(file, at + 1, lines.get(at), delimiter));
      }
    }
    return new EcsvTable(names, units(file, header), rows, new Numerals(delimiter == ','));
  }

  private static List<String> lines(InputFile file) throws InvalidFileException {
    StringBuilder text = new StringBuilder();
    try {
      Reader reader = file.text(codePage -> {});
      char[] buffer = new char[8192];
      for (int count = 0; count >= 0 && text.length() <= MAX_CHARS; count = reader.read(buffer)) {
        text.append(buffer, 0, count);
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
    if (text.length() > MAX_CHARS) {
      throw new InvalidFileException(
          file.name(), "the file is too large for a layout", "check that it is the right one");
    }
    return text.toString().lines().toList();
  }

  private static boolean holdsCells(String line) {
    String text = CsvRow.trim(line);
    // A spreadsheet puts quotes around a remark that holds a comma.
    return !text.isEmpty() && !text.startsWith("#") && !text.startsWith("\"#");
  }

  private static Row split(InputFile file, int line, String text, char delimiter)
      throws InvalidFileException {
    try {
      List<String> cells =
          delimiter == ' '
              ? SPACED_CELL
                  .matcher(CsvRow.trim(text).replace('\u00a0', ' '))
                  .results()
                  .map(EcsvTable::unquoted)
                  .toList()
              : CsvTable.parser(delimiter).ofSingleCsvRecord(text).getFields();
      return new Row(line, cells.stream().map(CsvRow::trim).toList());
    } catch (CsvParseException e) {
      throw new InvalidFileException(
          file.name(),
          line,
          "a quote is misplaced or never closed",
          "put quotes around a whole value");
    }
  }

  private static String unquoted(MatchResult match) {
    String cell = match.group();
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }

  private static Map<String, String> units(InputFile file, List<String> header)
      throws InvalidFileException {
    try {
      if (new Yaml(new SafeConstructor(new LoaderOptions())).load(datatypeEntry(header))
              instanceof Map<?, ?> entry
          && entry.get("datatype") instanceof List<?> columns) {
        Map<String, String> units = new HashMap<>();
        for (Object column : columns) {
          if (column instanceof Map<?, ?> about && about.get("unit") instanceof String unit) {
            units.put(Columns.key(String.valueOf(about.get("name"))), unit.strip());
          }
        }
        return units;
      }
    } catch (YAMLException | ClassCastException | NumberFormatException e) {
      throw unreadableHeader(file);
    }
    throw unreadableHeader(file);
  }

  /** Only this entry is read, because {@code meta} may hold Python objects. */
  private static String datatypeEntry(List<String> header) {
    StringBuilder entry = new StringBuilder();
    int keyIndent = -1;
    for (String line : header) {
      String text = line.stripLeading();
      int indent = line.length() - text.length();
      if (keyIndent < 0 && text.startsWith("datatype:")) {
        keyIndent = indent;
      } else if (keyIndent < 0 || text.isEmpty() || text.startsWith("#")) {
        continue;
      } else if (indent <= keyIndent && !text.startsWith("-")) {
        break;
      }
      entry.append(line).append('\n');
    }
    return entry.toString();
  }

  private static InvalidFileException unreadableHeader(InputFile file) {
    return new InvalidFileException(
        file.name(),
        "the header's 'datatype' list, which gives the units, is missing or is not valid YAML",
        "give the layout as astropy wrote it, and do not save it from a spreadsheet");
  }
}
