package io.ticks.connector.internal.converter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.internal.binary.VarintWriter;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;
import org.jspecify.annotations.Nullable;

/**
 * Writes values of one Connect schema as Avro binary, in the layout that {@link AvroSchemas} gives.
 * The schema is examined once.
 */
public final class ValueWriter {
  private enum Kind {
    BOOLEAN,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    STRING,
    BYTES,
    DATE,
    TIME,
    TIMESTAMP,
    DECIMAL,
    ARRAY,
    MAP,
    STRUCT
  }

  private final Schema schema;
  private final Kind kind;
  private final boolean optional;
  private final int nullBranch;
  private final Field[] fields;

  /** For a struct its fields; for an array its items; for a map its keys and its values. */
  private final ValueWriter[] parts;

  public ValueWriter(Schema schema) {
    this.schema = schema;
    this.kind = kindOf(schema);
    this.optional = schema.isOptional();
    this.nullBranch = AvroSchemas.nullComesFirst(schema) ? 0 : 1;
    this.fields = kind == Kind.STRUCT ? schema.fields().toArray(new Field[0]) : new Field[0];
    List<Schema> partSchemas =
        switch (kind) {
          case STRUCT -> schema.fields().stream().map(Field::schema).toList();
          case ARRAY -> List.of(schema.valueSchema());
          case MAP -> List.of(schema.keySchema(), schema.valueSchema());
          default -> List.of();
        };
    this.parts = partSchemas.stream().map(ValueWriter::new).toArray(ValueWriter[]::new);
  }

  /** Writes a whole record value. */
  public void writeRecord(Object value, VarintWriter out) {
    if (kind == Kind.BYTES) {
      // Confluent's wire format leaves out the length of a value that is nothing but bytes.
      putRaw(bytes(value), out);
    } else if (kind == Kind.DECIMAL) {
      putRaw(Decimal.fromLogical(schema, (BigDecimal) value), out);
    } else {
      writePresent(value, out);
    }
  }

  private void write(@Nullable Object value, VarintWriter out) {
    if (optional) {
      out.put(value == null ? nullBranch : 1 - nullBranch);
    } else if (value == null) {
      throw new DataException("a required " + schema.type().getName() + " is null");
    }
    if (value != null) {
      writePresent(value, out);
    }
  }

  private void writePresent(Object value, VarintWriter out) {
    switch (kind) {
      case BOOLEAN -> out.put((Boolean) value);
      case INT -> out.put(((Number) value).intValue());
      case LONG -> out.put((Long) value);
      case FLOAT -> putRaw(littleEndian(Float.BYTES).putFloat((Float) value).array(), out);
      case DOUBLE -> putRaw(littleEndian(Double.BYTES).putDouble((Double) value).array(), out);
      case STRING -> putWithLength(((String) value).getBytes(UTF_8), out);
      case BYTES -> putWithLength(bytes(value), out);
      case DATE -> out.put(Date.fromLogical(schema, (java.util.Date) value));
      case TIME -> out.put(Time.fromLogical(schema, (java.util.Date) value));
      case TIMESTAMP -> out.put(Timestamp.fromLogical(schema, (java.util.Date) value));
      case DECIMAL -> putWithLength(Decimal.fromLogical(schema, (BigDecimal) value), out);
      case ARRAY -> writeArray((List<?>) value, out);
      case MAP -> writeMap((Map<?, ?>) value, out);
      case STRUCT -> writeStruct((Struct) value, out);
    }
  }

  private void writeStruct(Struct struct, VarintWriter out) {
    // Fields are read by position, so another schema would give wrong values, not an error.
    if (struct.schema() != schema && !struct.schema().fields().equals(schema.fields())) {
      throw new DataException("the struct's fields are not those of its record's schema");
    }
    for (int i = 0; i < fields.length; i++) {
      Object value = struct.get(fields[i]);
      if (value == null && !parts[i].optional) {
        throw new DataException("the required field " + fields[i].name() + " is null");
      }
      parts[i].write(value, out);
    }
  }

  private void writeArray(List<?> items, VarintWriter out) {
    if (!items.isEmpty()) {
      out.put(items.size());
      for (Object item : items) {
        parts[0].write(item, out);
      }
    }
    out.put(0);
  }

  // A map and an array of key-value records have the same bytes.
  private void writeMap(Map<?, ?> entries, VarintWriter out) {
    if (!entries.isEmpty()) {
      out.put(entries.size());
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        parts[0].write(entry.getKey(), out);
        parts[1].write(entry.getValue(), out);
      }
    }
    out.put(0);
  }

  private static void putWithLength(byte[] value, VarintWriter out) {
    out.putBytes(value, value.length);
  }

  private static void putRaw(byte[] value, VarintWriter out) {
    out.putRaw(value, value.length);
  }

  private static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] bytes(Object value) {
    return value instanceof ByteBuffer buffer ? Utils.toArray(buffer) : (byte[]) value;
  }

  private static Kind kindOf(Schema schema) {
    String name = schema.name();
    return switch (schema.type()) {
      case BOOLEAN -> Kind.BOOLEAN;
      case INT8, INT16 -> Kind.INT;
      case INT32 ->
          Date.LOGICAL_NAME.equals(name)
              ? Kind.DATE
              : Time.LOGICAL_NAME.equals(name) ? Kind.TIME : Kind.INT;
      case INT64 -> Timestamp.LOGICAL_NAME.equals(name) ? Kind.TIMESTAMP : Kind.LONG;
      case FLOAT32 -> Kind.FLOAT;
      case FLOAT64 -> Kind.DOUBLE;
      case STRING -> Kind.STRING;
      case BYTES -> Decimal.LOGICAL_NAME.equals(name) ? Kind.DECIMAL : Kind.BYTES;
      case ARRAY -> Kind.ARRAY;
      case MAP -> Kind.MAP;
      case STRUCT -> Kind.STRUCT;
    };
  }
}
