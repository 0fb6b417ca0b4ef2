package io.ticks.cli.internal.print;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** CSV with a header. A list of numbers is space-separated, and a list of records is JSON. */
record CsvLayout(List<Schema.Field> fields) implements Layout {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+\\-@]");

  // Semicolons and tabs too: a spreadsheet that splits on them must not find a formula after one.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  @Override
  public void header(StringBuilder text) {
    text.append(fields.stream().map(Schema.Field::name).collect(Collectors.joining(",", "", "\n")));
  }

  @Override
  public void line(IndexedRecord record, StringBuilder text) {
    String separator = "";
    for (Schema.Field field : fields) {
      cell(record.get(field.pos()), text.append(separator));
      separator = ",";
    }
  }

  private static void cell(@Nullable Object value, StringBuilder text) {
    if (value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else if (value instanceof ByteBuffer bytes) {
      text.append(JsonLayout.hex(bytes));
    } else if (value instanceof Collection<?> items) {
      if (items.stream().allMatch(Number.class::isInstance)) {
        text.append(items.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      } else {
        StringBuilder json = new StringBuilder();
        JsonLayout.value(items, json);
        textCell(json.toString(), text);
      }
    } else if (value != null) {
      textCell(value.toString(), text);
    }
  }

  private static void textCell(String value, StringBuilder text) {
    String inert = FORMULA.matcher(value).lookingAt() ? "'" + value : value;
    if (NEEDS_QUOTES.matcher(inert).find()) {
      text.append('"').append(inert.replace("\"", "\"\"")).append('"');
    } else {
      text.append(inert);
    }
  }
}
