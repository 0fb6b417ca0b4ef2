package io.ticks.schemas.internal;

import java.util.List;
import org.apache.avro.Schema;

/** The defaults of stored records, where those of new ones have changed. */
public final class StoredDefaults {
  private StoredDefaults() {}

  /**
   * The schema to resolve a stored record to. An observation that names no window was searched with
   * 100 ns, and must be again.
   */
  public static Schema of(Schema schema) {
    if (!schema.getName().equals("Observation")) {
      return schema;
    }
    List<Schema.Field> fields =
        schema.getFields().stream()
            .map(
                f ->
                    f.name().equals("window_ns")
                        ? new Schema.Field(f.name(), f.schema(), f.doc(), 100)
                        : new Schema.Field(f, f.schema()))
            .toList();
    return Schema.createRecord(
        schema.getName(), schema.getDoc(), schema.getNamespace(), false, fields);
  }
}
