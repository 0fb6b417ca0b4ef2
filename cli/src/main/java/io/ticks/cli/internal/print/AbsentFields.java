package io.ticks.cli.internal.print;

import java.util.Collection;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;

/** Lets a field whose value is not known print as null, where its type would force a 0. */
public final class AbsentFields {
  private AbsentFields() {}

  /** A copy of the record with these fields null, in the records of its lists too. */
  public static IndexedRecord blank(IndexedRecord record, Set<String> names) {
    GenericData.Record copy = new GenericData.Record(record.getSchema());
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value instanceof Collection<?> items) {
        value =
            items.stream()
                .map(item -> item instanceof IndexedRecord inner ? blank(inner, names) : item)
                .toList();
      }
      copy.put(field.pos(), names.contains(field.name()) ? null : value);
    }
    return copy;
  }
}
