package io.ticks.cli.internal.print;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** One JSON object a line. */
final class JsonLayout implements Layout {
  private final JsonText json = new JsonText("\"");
  private final List<Schema.Field> fields;

  JsonLayout(List<Schema.Field> fields) {
    this.fields = fields;
  }

  @Override
  public void header(Text text) {}

  @Override
  public void line(IndexedRecord record, Text text) {
    json.object(fields, record, text);
  }
}
