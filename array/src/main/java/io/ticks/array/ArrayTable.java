package io.ticks.array;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** An array with its file's columns, so that it can be written again with nothing dropped. */
public final class ArrayTable {
  private static final Pattern FORMULA = Pattern.compile("'*[=+@-](?![\\d.]+$).*", Pattern.DOTALL);

  private final TelescopeArray array;
  private final List<String> headings;
  private final List<CsvRow> rows;

  private ArrayTable(TelescopeArray array, List<String> headings, List<CsvRow> rows) {
    this.array = array;
    this.headings = headings;
    this.rows = rows;
  }

  public static ArrayTable read(InputFile file, Consumer<String> warnings)
      throws InvalidFileException {
    CsvTable table = new CsvTable(file, ArrayRows.COLUMNS, warnings);
    ArrayRows checks = new ArrayRows(table);
    List<Telescope> telescopes = new ArrayList<>();
    List<CsvRow> rows = new ArrayList<>();
    for (CsvRow row = table.next(); row != null; row = table.next()) {
      telescopes.add(checks.telescope(row));
      rows.add(row);
    }
    if (telescopes.isEmpty()) {
      throw new InvalidFileException(
          file.name(), "there are no telescopes", "add a row for each below the header");
    }
    checks.requireWholeCoordinates(rows);
    return new ArrayTable(new TelescopeArray(telescopes), table.headings(), rows);
  }

  /** An array file with every column. */
  public static String formatAll(TelescopeArray array) {
    return new ArrayTable(array, ArrayRows.COLUMNS.all().toList(), List.of())
        .format(array, List.of(), Map.of());
  }

  public TelescopeArray array() {
    return array;
  }

  /**
   * The SWAT channel of each telescope that has one, by its id. The column is checked only here, so
   * a file that uses its name for something else still serves every other purpose.
   */
  public Map<Integer, Integer> channels() throws InvalidFileException {
    return SwatChannels.of(array.telescopes(), rows);
  }

  /**
   * A clean array file with this one's columns, foreign ones included.
   *
   * @param changed the same telescopes in the same order, with the values to write
   * @param added columns to write even if this file lacks them
   * @param notes by telescope id, its cells in those columns that are no part of a telescope
   */
  public String format(
      TelescopeArray changed, List<String> added, Map<Integer, Map<String, String>> notes) {
    List<String> names = new ArrayList<>();
    headings.forEach(heading -> names.add(ArrayRows.COLUMNS.named(heading).orElse(heading)));
    for (String column : added) {
      if (!names.contains(column)) {
        names.add(column);
      }
    }
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(names.stream().map(name -> guard(unguard(name))).toList());
      for (int i = 0; i < changed.telescopes().size(); i++) {
        Map<String, String> values = values(changed.telescopes().get(i));
        values.putAll(notes.getOrDefault(changed.telescopes().get(i).id(), Map.of()));
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
          String value = values.get(names.get(column));
          cells.add(guard(value != null ? value : unguard(rows.get(i).cells().get(column))));
        }
        csv.writeRecord(cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static Map<String, String> values(Telescope telescope) {
    Map<String, String> values = new HashMap<>();
    values.put("telescope_id", Integer.toString(telescope.id()));
    values.put("address", telescope.address().getHostAddress());
    values.put("port", Integer.toString(telescope.port()));
    values.put("name", telescope.name());
    values.put("type", telescope.type());
    values.put("x", plain(telescope.x()));
    values.put("y", plain(telescope.y()));
    values.put("z", plain(telescope.z()));
    values.put("delay_ns", Long.toString(telescope.delayNanos()));
    values.put("subarray", Integer.toString(telescope.subarray()));
    values.put("command_port", Integer.toString(telescope.commandPort()));
    values.put("snmp_port", Integer.toString(telescope.snmpPort()));
    return values;
  }

  private static String plain(double metres) {
    return BigDecimal.valueOf(metres).stripTrailingZeros().toPlainString();
  }

  /** An apostrophe keeps a spreadsheet from running text as a formula. */
  private static String guard(String text) {
    return FORMULA.matcher(text).matches() ? "'" + text : text;
  }

  static String unguard(String text) {
    return text.startsWith("'") && FORMULA.matcher(text).matches() ? text.substring(1) : text;
  }
}
