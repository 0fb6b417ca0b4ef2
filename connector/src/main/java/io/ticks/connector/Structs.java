package io.ticks.connector;

import java.util.Arrays;
import java.util.List;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;

/** Fills Connect structs by position. */
final class Structs {
  private Structs() {}

  /** The values are in the order of the schema's fields. */
  static Struct of(Schema schema, Object... values) {
    Struct struct = new Struct(schema);
    List<Field> fields = schema.fields();
    for (int i = 0; i < values.length; i++) {
      struct.put(fields.get(i), values[i]);
    }
    return struct;
  }

  /** Copies a flat generated record whose strings are {@link String}s. */
  static Struct copyOf(Schema schema, IndexedRecord record) {
    Object[] values = new Object[schema.fields().size()];
    Arrays.setAll(values, record::get);
    return of(schema, values);
  }
}
