package io.ticks.array;

import static java.util.stream.Collectors.joining;

import io.ticks.array.EcsvTable.Row;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An observatory's layout table: devices in ground coordinates, north, west and up. */
public final class PositionTable {
  private static final int MAX_NAMED = 5;
  private static final Map<String, Integer> POWER_OF_TEN =
      Map.of("m", 0, "meter", 0, "metre", 0, "km", 3, "cm", -2, "mm", -3);
  private static final String TO_GROUND =
      "convert it to ground coordinates: position_x, position_y and position_z, north, west and up from the array's centre";

  private record Axis(int column, int powerOfTen) {}

  private final String file;
  private final EcsvTable table;
  private final List<String> keys;
  private final List<Axis> axes = new ArrayList<>();
  private final Map<String, List<Row>> rowsByName = new HashMap<>();
  private final Map<String, List<Row>> rowsById = new HashMap<>();

  private PositionTable(String file, EcsvTable table) {
    this.file = file;
    this.table = table;
    keys = table.names().cells().stream().map(Columns::key).toList();
  }

  public static PositionTable read(InputFile file, Consumer<String> warnings)
      throws InvalidFileException {
    PositionTable positions = new PositionTable(file.name(), EcsvTable.read(file));
    for (String axis : List.of("x", "y", "z")) {
      positions.axes.add(positions.axis(axis, warnings));
    }
    positions.indexRows();
    return positions;
  }

  private Axis axis(String name, Consumer<String> warnings) throws InvalidFileException {
    int column = column("position" + name, "pos" + name, name);
    if (column < 0 && keys.stream().anyMatch(key -> key.startsWith("utm"))) {
      throw fault(table.names(), "the table is in UTM coordinates", TO_GROUND);
    } else if (column < 0 && column("latitude", "lat") >= 0) {
      throw fault(table.names(), "the table is in latitude and longitude", TO_GROUND);
    } else if (column < 0) {
      throw fault(
          table.names(),
          "there is no column position_"
              + name
              + " among "
              + table.names().cells().stream()
                  .limit(MAX_NAMED)
                  .map(CsvRow::quote)
                  .collect(joining(", ")),
          "add it, or correct its name");
    }
    String heading = table.names().cells().get(column);
    String unit = table.units().getOrDefault(keys.get(column), "");
    if (unit.isEmpty()) {
      warnings.accept(
          file + ": the header gives no unit for " + heading + ", so it is taken as metres.");
    }
    Integer power = POWER_OF_TEN.get(unit.isEmpty() ? "m" : unit);
    if (power == null) {
      throw new InvalidFileException(
          file,
          "the unit of " + heading + " is " + CsvRow.quote(unit),
          "give it in m, km, cm or mm");
    }
    return new Axis(column, power);
  }

  /** The column with the first of these keys that the table has, or -1. */
  private int column(String... wanted) throws InvalidFileException {
    int column =
        Stream.of(wanted).mapToInt(keys::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
    if (column >= 0 && keys.lastIndexOf(keys.get(column)) != column) {
      throw fault(
          table.names(),
          "there are two columns named " + table.names().cells().get(column),
          "remove one");
    }
    return column;
  }

  private void indexRows() throws InvalidFileException {
    int id = column("telid");
    int name = column("telescopename", "name");
    int code = column("assetcode");
    int number = column("sequencenumber");
    boolean named = name >= 0 || (code >= 0 && number >= 0);
    if (id < 0 && !named) {
      throw fault(
          table.names(),
          "there is no column tel_id or telescope_name",
          "add one, or asset_code and sequence_number");
    }
    for (Row row : table.rows()) {
      List<String> cells = row.cells();
      if (cells.size() != keys.size()) {
        throw fault(
            row,
            "the row has " + cells.size() + " values but there are " + keys.size() + " columns",
            "give each column one value, in quotes if it is empty or holds the delimiter");
      }
      if (id >= 0) {
        String plain = cells.get(id).replaceFirst("^0*(\\d+)(\\.0*)?$", "$1");
        rowsById.computeIfAbsent(plain, unused -> new ArrayList<>()).add(row);
      }
      if (named) {
        String device =
            name >= 0
                ? cells.get(name)
                : cells.get(code) + "-" + cells.get(number).replaceFirst("^\\d$", "0$0");
        rowsByName.computeIfAbsent(folded(device), unused -> new ArrayList<>()).add(row);
      }
    }
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  /** The array with each telescope at the position that its id has here, or else its name. */
  public TelescopeArray applyTo(TelescopeArray array) throws InvalidFileException {
    if (rowsById.isEmpty()) {
      requireNames(array);
    }
    requireRows(array);
    List<Telescope> placed = new ArrayList<>();
    for (Telescope telescope : array.telescopes()) {
      List<Row> rows = rowsOf(telescope);
      Row row = rows.get(0);
      if (rows.size() > 1) {
        throw fault(
            rows.get(1),
            label(telescope) + " is also on line " + row.line(),
            "remove one of its rows");
      }
      List<Row> namesakes = rowsByName.getOrDefault(folded(telescope.name()), List.of());
      if (!telescope.name().isEmpty() && namesakes.size() == 1 && !namesakes.contains(row)) {
        throw fault(
            namesakes.get(0),
            CsvRow.quote(telescope.name())
                + " has another tel_id here than its id "
                + telescope.id()
                + " in the array file",
            "make the ids agree, or remove the column tel_id to match by name");
      }
      placed.add(
          telescope.withPosition(
              metres(row, axes.get(0), telescope),
              metres(row, axes.get(1), telescope),
              metres(row, axes.get(2), telescope)));
    }
    return new TelescopeArray(placed);
  }

  private List<Row> rowsOf(Telescope telescope) {
    return rowsById.isEmpty()
        ? rowsByName.getOrDefault(folded(telescope.name()), List.of())
        : rowsById.getOrDefault(Integer.toString(telescope.id()), List.of());
  }

  private String label(Telescope telescope) {
    return rowsById.isEmpty() ? telescope.name() : "tel_id " + telescope.id();
  }

  private void requireNames(TelescopeArray array) throws InvalidFileException {
    Map<String, Integer> idOfName = new HashMap<>();
    for (Telescope telescope : array.telescopes()) {
      Integer other = idOfName.put(folded(telescope.name()), telescope.id());
      if (telescope.name().isEmpty() || other != null) {
        throw new InvalidFileException(
            file,
            "telescope "
                + telescope.id()
                + " cannot be looked up, because the array file gives it "
                + (other == null ? "no name" : "the name of telescope " + other),
            "give each telescope its name from this table, in a column called name");
      }
    }
  }

  private void requireRows(TelescopeArray array) throws InvalidFileException {
    List<Telescope> missing = array.telescopes().stream().filter(t -> rowsOf(t).isEmpty()).toList();
    if (!missing.isEmpty()) {
      throw new InvalidFileException(
          file,
          "the table has no row for "
              + missing.stream()
                  .limit(MAX_NAMED)
                  .map(
                      t ->
                          rowsById.isEmpty()
                              ? CsvRow.quote(t.name()) + " (telescope " + t.id() + ")"
                              : label(t))
                  .collect(joining(", "))
              + (missing.size() > MAX_NAMED
                  ? " and " + (missing.size() - MAX_NAMED) + " more"
                  : ""),
          "add what is missing, or correct the array file");
    }
  }

  private double metres(Row row, Axis axis, Telescope telescope) throws InvalidFileException {
    String cell = row.cells().get(axis.column());
    String subject =
        table.names().cells().get(axis.column())
            + " "
            + CsvRow.quote(cell)
            + " of "
            + label(telescope);
    if (cell.isEmpty() || cell.equalsIgnoreCase("nan")) {
      throw fault(
          row, subject + " gives no position", "fill it in, or take it out of the array file");
    }
    double value;
    try {
      value = table.numerals().decimal(cell);
    } catch (Numerals.Refusal refusal) {
      throw fault(row, subject + " " + refusal.fault, refusal.remedy);
    }
    // In decimal, so that every unit gives the very same metres.
    double metres =
        Double.isFinite(value)
            ? BigDecimal.valueOf(value).scaleByPowerOfTen(axis.powerOfTen()).doubleValue()
            : value;
    if (Math.abs(metres) > Telescope.MAX_COORDINATE_METRES) {
      throw fault(row, subject + " is beyond 100 km, as in UTM coordinates", TO_GROUND);
    }
    return metres;
  }

  private InvalidFileException fault(Row row, String cause, String remedy) {
    return new InvalidFileException(file, row.line(), cause, remedy);
  }
}
