package io.ticks.array;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a CSV file as people, Windows and spreadsheets save it. */
public final class CsvTable {
  private static final int HEAD_CHARS = 1 << 16;
  private static final int MAX_CELL_CHARS = 1 << 16;
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|REF!|VALUE!|DIV/0!|NAME\\?|NUM!|NULL!|#{2,}(?=[,;\t]\\d))");

  private final InputFile file;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private final Header header;
  private final Map<String, Integer> positions;
  private final Iterator<CsvRecord> records;
  private final Numerals numerals;
  private long line;
  private boolean begun;

  /** Finds the header and checks it. The caller closes the file. */
  public CsvTable(InputFile file, Columns columns, Consumer<String> warnings)
      throws InvalidFileException {
    this.file = file;
    this.warnings = warnings;
    try {
      PushbackReader text = new PushbackReader(file.text(this::codePage), HEAD_CHARS);
      String head = readHead(text);
      List<String> lines = head.lines().limit(Header.MAX_LINE).toList();
      header = Header.find(file.name(), lines, columns);
      positions = header.positions(file.name(), columns, warnings);
      text.unread(head.substring(endOfLine(head, header.line())).toCharArray());
      records =
          parser(header.separator())
              .commentStrategy(CommentStrategy.READ)
              .ofCsvRecord(text)
              .iterator();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
    numerals = new Numerals(header.separator() == ',');
    line = header.line();
  }

  static CsvReader.CsvReaderBuilder parser(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(separator != '\t')
        .allowUnclosedQuote(false)
        .maxBufferSize(MAX_CELL_CHARS);
  }

  private static String readHead(Reader text) throws IOException {
    char[] head = new char[HEAD_CHARS];
    int length = 0;
    for (int read = 0; read >= 0 && length < head.length; length += Math.max(read, 0)) {
      read = text.read(head, length, head.length - length);
    }
    int start = length > 0 && head[0] == '\uFEFF' ? 1 : 0;
    return new String(head, start, length - start);
  }

  /** The index of the line break that ends a line, or of the text's end. */
  private static int endOfLine(String text, int line) {
    int breaks = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean isBreak = c == '\r' || (c == '\n' && (i == 0 || text.charAt(i - 1) != '\r'));
      if (isBreak && ++breaks == line) {
        return i;
      }
    }
    return text.length();
  }

  /** The next row that holds data, or null at the end. */
  public @Nullable CsvRow next() throws InvalidFileException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = header.line() - 1 + record.getStartingLineNumber();
        String[] cells = new String[record.getFieldCount()];
        Arrays.setAll(cells, i -> CsvRow.trim(record.getField(i)));
        if (holdsData(record, cells)) {
          return new CsvRow(this, line, cells);
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw file.unreadable(Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      throw fault(
          line + 1,
          "from here on a quote is misplaced or never closed, or a value is too long",
          "put quotes around a whole value, and double those inside it");
    }
  }

  private boolean holdsData(CsvRecord record, String[] cells) throws InvalidFileException {
    if (record.isComment()) {
      if (SPREADSHEET_ERROR.matcher("#" + record.getField(0)).lookingAt()) {
        throw fault(line, "the row starts with a spreadsheet's error value", "mend that cell");
      }
      return false;
    }
    int used = cells.length;
    while (used > 0 && cells[used - 1].isEmpty()) {
      used--;
    }
    // A comment may be indented, or put in quotes by a spreadsheet.
    boolean comment =
        cells[0].startsWith("#") && (used == 1 || record.getField(0).charAt(0) != '#');
    boolean codeFence = used == 1 && cells[0].equals("```");
    if (used == 0 || comment || codeFence || Arrays.asList(cells).equals(header.headings())) {
      return false;
    }
    if (!begun && UnitsRow.is(cells)) {
      UnitsRow.check(cells, positions, this, line);
      return false;
    }
    begun = true;
    if (used > header.headings().size() || cells.length < header.width()) {
      throw fault(
          line,
          "the row has " + cells.length + " values but the header has " + header.width(),
          cells.length < header.width()
              ? "give every column a value or an empty place, or start a remark with #"
              : "put quotes around a value that holds the separator, such as a decimal comma");
    }
    return true;
  }

  /** Whether the header has this column. */
  public boolean has(String column) {
    return positions.containsKey(column);
  }

  /** The header's words as the file gives them. */
  List<String> headings() {
    return header.headings().subList(0, header.width());
  }

  /** The index of a column, or -1. */
  int position(String column) {
    return positions.getOrDefault(column, -1);
  }

  Numerals numerals() {
    return numerals;
  }

  InvalidFileException fault(long line, String cause, String remedy) {
    return new InvalidFileException(file.name(), line, cause, remedy);
  }

  /** Warns at the first line to which a remark applies. */
  void warnOnce(long line, String remark) {
    if (warned.add(remark)) {
      warnings.accept(file.name() + (line > 0 ? " line " + line : "") + ": " + remark);
    }
  }

  private void codePage(String name) {
    warnOnce(
        0, "this is not UTF-8, and is read as " + name + "; if names look wrong, save as UTF-8.");
  }
}
