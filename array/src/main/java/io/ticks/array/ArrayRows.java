package io.ticks.array;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the rows of an array file into telescopes, checking each against those before it. */
final class ArrayRows {
  static final Columns COLUMNS =
      new Columns(
          List.of("telescope_id", "address"),
          List.of(
              "port",
              "name",
              "type",
              "x",
              "y",
              "z",
              "delay_ns",
              "subarray",
              "command_port",
              "snmp_port"),
          List.of("delay_uncertainty_ns", SwatChannels.COLUMN));

  private static final int MAX_TEXT_CHARS = 100;
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern ADDRESS =
      Pattern.compile(String.join("\\.", OCTET, OCTET, OCTET, OCTET));
  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*m");
  private static final Pattern CONTROLS = Pattern.compile("\\p{Cc}+");

  private final CsvTable table;
  private final Map<Integer, Long> lineOfId = new HashMap<>();
  private final Map<InetSocketAddress, Integer> idOfBoard = new HashMap<>();
  private final Map<String, String> typeSpellings = new HashMap<>();

  ArrayRows(CsvTable table) {
    this.table = table;
  }

  Telescope telescope(CsvRow row) throws InvalidFileException {
    if (lineOfId.size() == TelescopeArray.MAX_TELESCOPES) {
      throw row.fault(
          "there are more than " + TelescopeArray.MAX_TELESCOPES + " telescopes",
          "split the array");
    }
    Telescope telescope =
        new Telescope(
            (int) row.whole("telescope_id", 1, 65_535),
            address(row),
            (int) row.whole("port", 1, 65_535, Telescope.DEFAULT_PORT),
            text(row, "name"),
            type(row),
            metres(row, "x"),
            metres(row, "y"),
            metres(row, "z"),
            row.whole("delay_ns", -Telescope.MAX_DELAY_NANOS, Telescope.MAX_DELAY_NANOS, 0),
            (int) row.whole("subarray", 0, 65_535, 1),
            (int) row.whole("command_port", 1, 65_535, Telescope.DEFAULT_COMMAND_PORT),
            (int) row.whole("snmp_port", 1, 65_535, Telescope.DEFAULT_SNMP_PORT));
    Long earlierLine = lineOfId.put(telescope.id(), row.line());
    if (earlierLine != null) {
      throw row.fault(
          "telescope_id " + telescope.id() + " is a duplicate of line " + earlierLine,
          "give each telescope its own id");
    }
    Integer other =
        idOfBoard.put(new InetSocketAddress(telescope.address(), telescope.port()), telescope.id());
    if (other != null) {
      throw row.fault(
          String.format(
              "telescopes %s and %s both send from %s to port %s",
              other, telescope.id(), telescope.address().getHostAddress(), telescope.port()),
          "change one address or port");
    }
    return telescope;
  }

  /** A coordinate of 0 among real ones would put a telescope where no shower meets it in time. */
  void requireWholeCoordinates(List<CsvRow> rows) throws InvalidFileException {
    for (String column : List.of("x", "y", "z")) {
      List<CsvRow> blank = rows.stream().filter(row -> row.text(column).isEmpty()).toList();
      if (!blank.isEmpty() && blank.size() < rows.size()) {
        CsvRow row = blank.get(0);
        String name = text(row, "name");
        throw row.fault(
            "telescope %s%s has no %s, though others have"
                .formatted(
                    row.text("telescope_id"), name.isEmpty() ? "" : " (" + name + ")", column),
            "fill it in, with 0 if that is meant");
      } else if (!blank.isEmpty() && table.has(column)) {
        table.warnOnce(blank.get(0).line(), column + " is empty and taken as 0.");
      }
    }
  }

  private static Inet4Address address(CsvRow row) throws InvalidFileException {
    Matcher octets =
        ADDRESS.matcher(Normalizer.normalize(row.text("address"), Normalizer.Form.NFKC));
    if (!octets.matches()) {
      throw row.fault(
          "address",
          "is not an IPv4 address",
          "write four numbers from 0 to 255 with points between, and no leading zeros or port");
    }
    byte[] bytes = new byte[4];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Integer.parseInt(octets.group(i + 1));
    }
    if (bytes[0] == 0 || (bytes[0] & 0xFF) >= 224) {
      throw row.fault("address", "is not one that a board can send from", "give the board's own");
    }
    try {
      return (Inet4Address) InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are always an address", e);
    }
  }

  private static double metres(CsvRow row, String column) throws InvalidFileException {
    double metres = row.decimal(column);
    if (Math.abs(metres) > Telescope.MAX_COORDINATE_METRES) {
      throw row.fault(column, "is beyond 100 km", "give metres from the array's centre");
    }
    return metres;
  }

  /** "mst" and "MST." must not become types of their own, which rules would count apart. */
  private String type(CsvRow row) throws InvalidFileException {
    String type = text(row, "type");
    String first = typeSpellings.computeIfAbsent(Columns.key(type), key -> type);
    if (!first.equals(type)) {
      throw row.fault(
          "type", "is spelt " + CsvRow.quote(first) + " in an earlier row", "use one spelling");
    }
    return first;
  }

  private static String text(CsvRow row, String column) throws InvalidFileException {
    String text = COLOUR_CODE.matcher(ArrayTable.unguard(row.text(column))).replaceAll("");
    text = Normalizer.normalize(CONTROLS.matcher(text).replaceAll(" "), Normalizer.Form.NFC);
    if (text.length() > MAX_TEXT_CHARS) {
      throw row.fault(column, "is over " + MAX_TEXT_CHARS + " characters long", "shorten it");
    }
    return CsvRow.trim(text);
  }
}
