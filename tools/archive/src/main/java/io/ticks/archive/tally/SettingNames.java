package io.ticks.archive.tally;

import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** An observation's settings under the names of its record, as plain maps, lists and values. */
final class SettingNames {
  /** A report and an export give these in their own right. */
  private static final Set<String> NO_SETTINGS =
      Set.of("obs_id", "sb_id", "subarray", "action", "tai_seconds", "nanoseconds");

  private SettingNames() {}

  static Map<String, Object> of(ObservationSettings observation) {
    Map<String, Object> settings = fields(ObservationRecords.start(observation));
    settings.keySet().removeAll(NO_SETTINGS);
    return settings;
  }

  private static Map<String, Object> fields(IndexedRecord record) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value != null) {
        fields.put(field.name(), plain(value));
      }
    }
    return fields;
  }

  private static Object plain(Object value) {
    if (value instanceof IndexedRecord record) {
      return fields(record);
    } else if (value instanceof List<?> items) {
      return items.stream().map(SettingNames::plain).toList();
    }
    return value instanceof CharSequence text ? text.toString() : value;
  }
}
