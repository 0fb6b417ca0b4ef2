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
final class CsvLayout implements Layout {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+\\-@]");

  // Semicolons and tabs too: a spreadsheet that splits on them must not find a formula after one.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final JsonText json = new JsonText("\"\"");
  private final List<Schema.Field> fields;

  CsvLayout(List<Schema.Field> fields) {
    this.fields = fields;
  }

  @Override
  public void header(Text text) {
    text.append(fields.stream().map(Schema.Field::name).collect(Collectors.joining(",", "", "\n")));
  }

  @Override
  public void line(IndexedRecord record, Text text) {
    for (int i = 0; i < fields.size(); i++) {
      Object value = record.get(fields.get(i).pos());
      if (!JsonText.plain(value, i == 0 ? text : text.append(','))) {
        cell(value, text);
      }
    }
  }

  private void cell(@Nullable Object value, Text text) {
    if (value instanceof ByteBuffer bytes) {
      text.append(JsonText.hex(bytes));
    } else if (value instanceof Collection<?> items) {
      list(items, text);
    } else if (value != null) {
      textCell(value.toString(), text);
    }
  }

  private void list(Collection<?> items, Text text) {
    int start = text.length();
    for (Object item : items) {
      if (!(item instanceof Number)) {
        text.cutTo(start);
        json.value(items, text.append('"'));
        text.append('"');
        return;
      }
      JsonText.plain(item, text.length() == start ? text : text.append(' '));
    }
  }

  private static void textCell(String value, Text text) {
    String inert = FORMULA.matcher(value).lookingAt() ? "'" + value : value;
    if (NEEDS_QUOTES.matcher(inert).find()) {
      text.append('"').append(inert.replace("\"", "\"\"")).append('"');
    } else {
      text.append(inert);
    }
  }
}
