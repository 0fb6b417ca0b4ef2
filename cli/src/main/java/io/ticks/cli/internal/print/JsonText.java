package io.ticks.cli.internal.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Writes Avro values as JSON. Bytes are hexadecimal text. */
final class JsonText {
  /** A field's place, and all the text that comes before its value. */
  private static final class Key {
    final int position;
    final byte[] text;

    Key(int position, String text) {
      this.position = position;
      this.text = text.getBytes(UTF_8);
    }
  }

  private final IdentityHashMap<List<Schema.Field>, Key[]> keys = new IdentityHashMap<>();
  private final String quote;

  /** {@code quote} stands for each quotation mark, which a CSV cell must double. */
  JsonText(String quote) {
    this.quote = quote;
  }

  /** Appends the value if it is a number or a boolean, and says whether it was. */
  static boolean plain(@Nullable Object value, Text text) {
    if (value instanceof Integer number) {
      text.append(number.longValue());
    } else if (value instanceof Long number) {
      text.append(number.longValue());
    } else if (value instanceof Boolean || value instanceof Number) {
      text.append(value.toString());
    } else {
      return false;
    }
    return true;
  }

  static String hex(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.duplicate().get(copy);
    return HexFormat.of().formatHex(copy);
  }

  void value(@Nullable Object value, Text text) {
    if (value == null) {
      text.append("null");
    } else if (value instanceof IndexedRecord record) {
      object(record.getSchema().getFields(), record, text);
    } else if (value instanceof Collection<?> items) {
      text.append('[');
      int start = text.length();
      for (Object item : items) {
        value(item, text.length() == start ? text : text.append(','));
      }
      text.append(']');
    } else if (!plain(value, text)) {
      StringBuilder escaped = new StringBuilder();
      JsonStringEncoder.getInstance()
          .quoteAsString(
              value instanceof ByteBuffer bytes ? hex(bytes) : value.toString(), escaped);
      text.append(quote).append(escaped.toString().replace("\"", quote)).append(quote);
    }
  }

  void object(List<Schema.Field> fields, IndexedRecord record, Text text) {
    for (Key key : keys.computeIfAbsent(fields, this::keysOf)) {
      Object value = record.get(key.position);
      // Testing a number for the interfaces above is slow.
      if (!plain(value, text.append(key.text))) {
        value(value, text);
      }
    }
    text.append('}');
  }

  private Key[] keysOf(List<Schema.Field> fields) {
    Key[] made = new Key[fields.size()];
    for (int i = 0; i < made.length; i++) {
      Schema.Field field = fields.get(i);
      made[i] = new Key(field.pos(), before(field, quote));
    }
    return made;
  }

  /** All the text that comes before a field's value. */
  static String before(Schema.Field field, String quote) {
    return (field.pos() == 0 ? "{" : ",") + quote + field.name() + quote + ":";
  }
}
