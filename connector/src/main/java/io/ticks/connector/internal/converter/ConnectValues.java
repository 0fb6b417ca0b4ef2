package io.ticks.connector.internal.converter;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.jspecify.annotations.Nullable;

/** Turns Avro's generic values into Connect's, for sink connectors. */
public final class ConnectValues {
  private ConnectValues() {}

  /** {@code schema} is what {@link ConnectSchemas} made of the value's Avro schema. */
  public static @Nullable Object of(Schema schema, @Nullable Object avro) {
    if (avro == null) {
      return null;
    }
    String name = schema.name();
    return switch (schema.type()) {
      case INT32 ->
          Date.LOGICAL_NAME.equals(name)
              ? Date.toLogical(schema, (Integer) avro)
              : Time.LOGICAL_NAME.equals(name) ? Time.toLogical(schema, (Integer) avro) : avro;
      case INT64 ->
          Timestamp.LOGICAL_NAME.equals(name) ? Timestamp.toLogical(schema, (Long) avro) : avro;
      case STRING -> avro.toString();
      case BYTES ->
          Decimal.LOGICAL_NAME.equals(name) ? Decimal.toLogical(schema, bytes(avro)) : bytes(avro);
      case ARRAY -> list(schema, (List<?>) avro);
      case MAP -> map(schema, (Map<?, ?>) avro);
      case STRUCT -> struct(schema, (IndexedRecord) avro);
      default -> avro;
    };
  }

  private static byte[] bytes(Object avro) {
    return avro instanceof GenericFixed fixed ? fixed.bytes() : Utils.toArray((ByteBuffer) avro);
  }

  private static List<@Nullable Object> list(Schema schema, List<?> items) {
    List<@Nullable Object> list = new ArrayList<>(items.size());
    items.forEach(item -> list.add(of(schema.valueSchema(), item)));
    return list;
  }

  private static Map<String, @Nullable Object> map(Schema schema, Map<?, ?> entries) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    entries.forEach((key, value) -> map.put(key.toString(), of(schema.valueSchema(), value)));
    return map;
  }

  private static Struct struct(Schema schema, IndexedRecord record) {
    Struct struct = new Struct(schema);
    for (Field field : schema.fields()) {
      struct.put(field, of(field.schema(), record.get(field.index())));
    }
    return struct;
  }
}
