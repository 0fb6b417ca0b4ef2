package io.ticks.archive.model;

import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TypeMinimum;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** An observation's settings under the names of its record, as plain maps, lists and values. */
public final class SettingNames {
  /** A report and an export give these in their own right. */
  private static final Set<String> NO_SETTINGS =
      Set.of("obs_id", "sb_id", "subarray", "action", "tai_seconds", "nanoseconds");

  private SettingNames() {}

  public static Map<String, Object> of(ObservationSettings observation) {
    Map<String, Object> settings = fields(ObservationRecords.start(observation));
    settings.keySet().removeAll(NO_SETTINGS);
    return settings;
  }

  /**
   * The way back, from a map that also has the ids. It throws an unchecked exception if that is
   * nonsense.
   */
  public static ObservationSettings settings(Map<String, Object> names, long startNanos) {
    Observation record = ObservationRecords.stop(0, 0, startNanos);
    record.setAction("start");
    fill(record, names);
    // Only a record needs an id. The time outside observations has none.
    long obsId = record.getObsId();
    record.setObsId(Math.max(1, obsId));
    ObservationSettings read = ObservationRecords.settings(record);
    return new ObservationSettings(
        obsId,
        read.sbId(),
        read.subarray(),
        startNanos,
        read.telescopes(),
        read.rule(),
        read.policy());
  }

  private static IndexedRecord fill(IndexedRecord record, Map<?, ?> names) {
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = names.get(field.name());
      if (value != null) {
        record.put(field.pos(), typed(field.schema(), value));
      }
    }
    return record;
  }

  private static Object typed(Schema schema, Object value) {
    return switch (schema.getType()) {
      case UNION -> typed(schema.getTypes().get(1), value);
      case INT -> Math.toIntExact(((Number) value).longValue());
      case LONG -> Long.valueOf(((Number) value).longValue());
      case DOUBLE -> Double.valueOf(((Number) value).doubleValue());
      case ARRAY ->
          ((List<?>) value).stream().map(item -> typed(schema.getElementType(), item)).toList();
      case RECORD ->
          fill(
              schema.equals(TypeMinimum.getClassSchema())
                  ? new TypeMinimum()
                  : new ObservationTelescope(),
              (Map<?, ?>) value);
      default -> value;
    };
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
