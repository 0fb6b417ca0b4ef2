package io.ticks.cli.internal.print;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** One JSON object a line. Bytes are hexadecimal text. */
record JsonLayout(List<Schema.Field> fields) implements Layout {
  @Override
  public void header(StringBuilder text) {}

  @Override
  public void line(IndexedRecord record, StringBuilder text) {
    object(fields, record, text);
  }

  static void value(@Nullable Object value, StringBuilder text) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else if (value instanceof IndexedRecord record) {
      object(record.getSchema().getFields(), record, text);
    } else if (value instanceof Collection<?> items) {
      text.append('[');
      String separator = "";
      for (Object item : items) {
        value(item, text.append(separator));
        separator = ",";
      }
      text.append(']');
    } else {
      String string = value instanceof ByteBuffer bytes ? hex(bytes) : value.toString();
      JsonStringEncoder.getInstance().quoteAsString(string, text.append('"'));
      text.append('"');
    }
  }

  static String hex(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.duplicate().get(copy);
    return HexFormat.of().formatHex(copy);
  }

  private static void object(List<Schema.Field> fields, IndexedRecord record, StringBuilder text) {
    text.append('{');
    String separator = "";
    for (Schema.Field field : fields) {
      text.append(separator).append('"').append(field.name()).append("\":");
      value(record.get(field.pos()), text);
      separator = ",";
    }
    text.append('}');
  }
}
