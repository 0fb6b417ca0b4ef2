package io.ticks.connector.internal.converter;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.jspecify.annotations.Nullable;

/**
 * Derives an Avro schema from a Connect one. It undoes {@link ConnectSchemas}, and lays out
 * whatever a transform adds as Confluent's converter does.
 */
public final class AvroSchemas {
  private static final String UNNAMED = "io.confluent.connect.avro.ConnectDefault";
  private static final String MAP_ENTRY = "io.confluent.connect.avro.MapEntry";
  private static final int DEFAULT_PRECISION = 64;

  private final Map<org.apache.kafka.connect.data.Schema, Schema> records = new HashMap<>();
  private final Set<String> recordNames = new HashSet<>();

  private AvroSchemas() {}

  /** The schema of a value that is present: a missing one is a tombstone, and needs none. */
  public static Schema of(org.apache.kafka.connect.data.Schema connect) {
    return new AvroSchemas().required(connect);
  }

  /** Avro takes a field's default from its first branch, so null comes second if there is one. */
  static boolean nullComesFirst(org.apache.kafka.connect.data.Schema connect) {
    return connect.defaultValue() == null || !connect.type().isPrimitive();
  }

  /** Avro's maps have text keys. Any other map is an array of entries. */
  static boolean hasTextKeys(org.apache.kafka.connect.data.Schema map) {
    return map.keySchema().type() == org.apache.kafka.connect.data.Schema.Type.STRING
        && !map.keySchema().isOptional();
  }

  private Schema any(org.apache.kafka.connect.data.Schema connect) {
    Schema present = required(connect);
    if (!connect.isOptional()) {
      return present;
    }
    Schema absent = Schema.create(Schema.Type.NULL);
    return nullComesFirst(connect)
        ? Schema.createUnion(absent, present)
        : Schema.createUnion(present, absent);
  }

  private Schema required(org.apache.kafka.connect.data.Schema connect) {
    return switch (connect.type()) {
      case BOOLEAN -> Schema.create(Schema.Type.BOOLEAN);
      case INT8, INT16, INT32 -> withLogicalType(connect, Schema.create(Schema.Type.INT));
      case INT64 -> withLogicalType(connect, Schema.create(Schema.Type.LONG));
      case FLOAT32 -> Schema.create(Schema.Type.FLOAT);
      case FLOAT64 -> Schema.create(Schema.Type.DOUBLE);
      case STRING -> Schema.create(Schema.Type.STRING);
      case BYTES -> withLogicalType(connect, Schema.create(Schema.Type.BYTES));
      case ARRAY -> Schema.createArray(any(connect.valueSchema()));
      case MAP ->
          hasTextKeys(connect)
              ? Schema.createMap(any(connect.valueSchema()))
              : Schema.createArray(entry(connect));
      case STRUCT -> record(connect);
    };
  }

  private static Schema withLogicalType(
      org.apache.kafka.connect.data.Schema connect, Schema plain) {
    return switch (String.valueOf(connect.name())) {
      case Date.LOGICAL_NAME -> LogicalTypes.date().addToSchema(plain);
      case Time.LOGICAL_NAME -> LogicalTypes.timeMillis().addToSchema(plain);
      case Timestamp.LOGICAL_NAME -> LogicalTypes.timestampMillis().addToSchema(plain);
      case Decimal.LOGICAL_NAME -> {
        int scale = Integer.parseInt(connect.parameters().get(Decimal.SCALE_FIELD));
        yield LogicalTypes.decimal(Math.max(DEFAULT_PRECISION, scale), scale).addToSchema(plain);
      }
      default -> plain;
    };
  }

  private Schema entry(org.apache.kafka.connect.data.Schema map) {
    List<Schema.Field> fields =
        List.of(field("key", map.keySchema(), null), field("value", map.valueSchema(), null));
    return Schema.createRecord(unused(MAP_ENTRY, recordNames), null, null, false, fields);
  }

  private Schema record(org.apache.kafka.connect.data.Schema struct) {
    Schema known = records.get(struct);
    if (known != null) {
      return known;
    }
    String name =
        unused(struct.name() == null ? UNNAMED : legalFullName(struct.name()), recordNames);
    Map<String, String> docs = struct.parameters() == null ? Map.of() : struct.parameters();
    Set<String> fieldNames = new HashSet<>();
    List<Schema.Field> fields = new ArrayList<>();
    for (Field field : struct.fields()) {
      String doc = docs.get(ConnectSchemas.FIELD_DOC_PREFIX + field.name());
      fields.add(field(unused(legalName(field.name()), fieldNames), field.schema(), doc));
    }
    Schema record =
        Schema.createRecord(name, docs.get(ConnectSchemas.RECORD_DOC), null, false, fields);
    records.put(struct, record);
    return record;
  }

  private Schema.Field field(
      String name, org.apache.kafka.connect.data.Schema connect, @Nullable String doc) {
    if (!nullComesFirst(connect)) {
      return new Schema.Field(name, any(connect), doc, defaultOf(connect));
    }
    Object empty = List.of().equals(connect.defaultValue()) ? List.of() : null;
    return new Schema.Field(
        name, any(connect), doc, connect.isOptional() ? JsonProperties.NULL_VALUE : empty);
  }

  private static Object defaultOf(org.apache.kafka.connect.data.Schema connect) {
    Object value = connect.defaultValue();
    return switch (String.valueOf(connect.name())) {
      case Date.LOGICAL_NAME -> Date.fromLogical(connect, (java.util.Date) value);
      case Time.LOGICAL_NAME -> Time.fromLogical(connect, (java.util.Date) value);
      case Timestamp.LOGICAL_NAME -> Timestamp.fromLogical(connect, (java.util.Date) value);
      case Decimal.LOGICAL_NAME -> Decimal.fromLogical(connect, (BigDecimal) value);
      default -> {
        if (value instanceof Byte || value instanceof Short) {
          yield ((Number) value).intValue();
        }
        yield value instanceof ByteBuffer bytes ? Utils.toArray(bytes) : value;
      }
    };
  }

  private static String legalFullName(String name) {
    return String.join(".", Stream.of(name.split("\\.", -1)).map(AvroSchemas::legalName).toList());
  }

  // Flatten joins names with dots, and RenameField takes any text; Avro allows neither.
  private static String legalName(String name) {
    String legal = name.replaceAll("[^A-Za-z0-9_]", "_");
    return legal.isEmpty() || Character.isDigit(legal.charAt(0)) ? "x" + legal : legal;
  }

  private static String unused(String name, Set<String> used) {
    String candidate = name;
    for (int i = 2; !used.add(candidate); i++) {
      candidate = name + i;
    }
    return candidate;
  }
}
