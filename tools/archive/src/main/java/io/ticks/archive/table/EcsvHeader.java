package io.ticks.archive.table;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

/** The lines of an ECSV file before its rows. They are ASCII, whatever the metadata holds. */
final class EcsvHeader {
  private static final Pattern WORD = Pattern.compile("[a-z][a-z0-9_]+");

  /** YAML readers differ on what is a number or a date, so nothing is left for them to guess. */
  private static final class Unambiguous extends Representer {
    Unambiguous(DumperOptions options) {
      super(options);
      representers.put(
          String.class,
          text ->
              representScalar(
                  Tag.STR,
                  (String) text,
                  WORD.matcher((String) text).matches()
                      ? ScalarStyle.PLAIN
                      : ScalarStyle.DOUBLE_QUOTED));
      representers.put(Double.class, value -> representScalar(Tag.FLOAT, decimal((Double) value)));
    }

    // Python takes Java's 1.0E10 for text.
    private static String decimal(double value) {
      String digits = BigDecimal.valueOf(value).toPlainString();
      return digits.contains(".") ? digits : digits + ".0";
    }
  }

  private EcsvHeader() {}

  private static Map<String, String> attributes(Column column) {
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put("name", column.name());
    attributes.put("datatype", column.isList() ? "string" : column.type());
    if (column.isList()) {
      attributes.put("subtype", column.type().replace("[]", "[null]"));
    }
    attributes.put("description", column.description());
    return attributes;
  }

  static String of(List<Column> columns, Map<String, Object> metadata) {
    Map<String, Object> header = new LinkedHashMap<>();
    header.put("datatype", columns.stream().map(EcsvHeader::attributes).toList());
    header.put("meta", metadata);
    header.put("schema", "astropy-2.0");
    DumperOptions options = new DumperOptions();
    options.setAllowUnicode(false);
    options.setSplitLines(false);
    options.setDereferenceAliases(true);
    String yaml = new Yaml(new Unambiguous(options), options).dump(header);
    return ("%ECSV 1.0\n---\n" + yaml)
            .lines()
            .map(line -> "# " + line + "\n")
            .collect(Collectors.joining())
        + columns.stream().map(Column::name).collect(Collectors.joining(" ", "", "\n"));
  }
}
