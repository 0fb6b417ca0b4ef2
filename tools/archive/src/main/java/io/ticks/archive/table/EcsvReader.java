package io.ticks.archive.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** Reads an ECSV file, also one that astropy has written again. */
final class EcsvReader implements TableReader {
  private static final int MAX_HEADER_CHARS = 1 << 26;

  private final InputFile file;
  private final Map<String, Object> metadata = new LinkedHashMap<>();
  private final List<String> names;
  private final Iterator<CsvRecord> records;
  private int[] places = new int[0];
  private List<String> cells = List.of();

  static EcsvReader open(Path path) throws IOException {
    InputFile file;
    try {
      file = InputFile.open(path);
    } catch (InvalidFileException e) {
      throw new IOException("it is missing or unreadable", e);
    }
    try {
      return new EcsvReader(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw new IOException("it has no ECSV header", e);
    }
  }

  private EcsvReader(InputFile file) throws IOException {
    this.file = file;
    BufferedReader text = new BufferedReader(new InputStreamReader(file.content(), UTF_8));
    StringBuilder yaml = new StringBuilder();
    String line = text.readLine();
    if (line == null || !line.contains("%ECSV")) {
      throw new IOException();
    }
    while ((line = text.readLine()) != null
        && line.startsWith("#")
        && yaml.length() < MAX_HEADER_CHARS) {
      yaml.append(line.substring(Math.min(2, line.length()))).append('\n');
    }
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_HEADER_CHARS);
    Map<String, Object> header = new Yaml(new SafeConstructor(options)).load(yaml.toString());
    if (header.get("meta") instanceof Map<?, ?> meta) {
      meta.forEach((name, value) -> metadata.put(name.toString(), value));
    }
    String separator = ",".equals(header.get("delimiter")) ? "," : " ";
    names = List.of(Objects.requireNonNull(line).split(separator, -1));
    records = CsvReader.builder().fieldSeparator(separator).ofCsvRecord(text).iterator();
  }

  @Override
  public Map<String, Object> metadata() {
    return metadata;
  }

  @Override
  public boolean has(String column) {
    return names.contains(column);
  }

  @Override
  public void choose(List<String> columns) {
    places = columns.stream().mapToInt(names::indexOf).toArray();
  }

  @Override
  public boolean next() throws IOException {
    if (!records.hasNext()) {
      return false;
    }
    cells = records.next().getFields();
    if (cells.size() != names.size()) {
      throw new IOException("a row has " + cells.size() + " of " + names.size() + " values");
    }
    return true;
  }

  @Override
  public long number(int column) {
    String cell = word(column);
    return cell.equals("True") ? 1 : cell.equals("False") ? 0 : Long.parseLong(cell);
  }

  @Override
  public String word(int column) {
    return cells.get(places[column]);
  }

  @Override
  public double fractionRead() {
    return file.fractionRead();
  }

  @Override
  public void close() {
    file.close();
  }
}
