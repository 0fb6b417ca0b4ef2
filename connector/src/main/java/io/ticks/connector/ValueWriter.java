package io.ticks.connector;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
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
 * The schema is examined once. It is one class with a switch, so that the hot path makes no virtual
 * call per field.
 */
final class ValueWriter {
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

  ValueWriter(Schema schema) {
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
  void writeRecord(Object value, AvroOutput out) {
    if (kind == Kind.BYTES) {
      // Confluent's wire format leaves out the length of a value that is nothing but bytes.
      out.writeRaw(bytes(value));
    } else if (kind == Kind.DECIMAL) {
      out.writeRaw(Decimal.fromLogical(schema, (BigDecimal) value));
    } else {
      writePresent(value, out);
    }
  }

  private void write(@Nullable Object value, AvroOutput out) {
    if (optional) {
      out.writeInt(value == null ? nullBranch : 1 - nullBranch);
    } else if (value == null) {
      throw new DataException("a required " + schema.type().getName() + " is null");
    }
    if (value != null) {
      writePresent(value, out);
    }
  }

  private void writePresent(Object value, AvroOutput out) {
    switch (kind) {
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case INT ->
          out.writeInt(value instanceof Integer boxed ? boxed : ((Number) value).intValue());
      case LONG -> out.writeLong((Long) value);
      case FLOAT -> out.writeFloat((Float) value);
      case DOUBLE -> out.writeDouble((Double) value);
      case STRING -> out.writeString((String) value);
      case BYTES -> out.writeBytes(bytes(value));
      case DATE -> out.writeInt(Date.fromLogical(schema, (java.util.Date) value));
      case TIME -> out.writeInt(Time.fromLogical(schema, (java.util.Date) value));
      case TIMESTAMP -> out.writeLong(Timestamp.fromLogical(schema, (java.util.Date) value));
      case DECIMAL -> out.writeBytes(Decimal.fromLogical(schema, (BigDecimal) value));
      case ARRAY -> writeArray((List<?>) value, out);
      case MAP -> writeMap((Map<?, ?>) value, out);
      case STRUCT -> writeStruct((Struct) value, out);
    }
  }

  private void writeStruct(Struct struct, AvroOutput out) {
    // Fields are read by position, so another schema would give wrong values, not an error.
    if (struct.schema() != schema && !struct.schema().fields().equals(schema.fields())) {
      throw new DataException("the struct's fields are not those of its record's schema");
    }
    for (int i = 0; i < fields.length; i++) {
      Object value = struct.get(fields[i]);
      ValueWriter part = parts[i];
      if (part.optional) {
        part.write(value, out);
      } else if (value == null) {
        throw new DataException("the required field " + fields[i].name() + " is null");
      } else if (part.kind == Kind.INT && value instanceof Integer boxed) {
        out.writeInt(boxed);
      } else if (part.kind == Kind.LONG) {
        out.writeLong((Long) value);
      } else {
        part.writePresent(value, out);
      }
    }
  }

  private void writeArray(List<?> items, AvroOutput out) {
    if (!items.isEmpty()) {
      out.writeInt(items.size());
      ValueWriter item = parts[0];
      if (item.is(Kind.INT) && items instanceof IntArrayList ints) {
        out.writeInts(ints);
      } else if (item.is(Kind.LONG) && items instanceof LongArrayList longs) {
        out.writeLongs(longs);
      } else if (item.is(Kind.BOOLEAN) && !(items instanceof LinkedList)) {
        out.writeBooleans(items);
      } else {
        for (Object value : items) {
          item.write(value, out);
        }
      }
    }
    out.writeInt(0);
  }

  // A map and an array of key-value records have the same bytes.
  private void writeMap(Map<?, ?> entries, AvroOutput out) {
    if (!entries.isEmpty()) {
      out.writeInt(entries.size());
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        parts[0].write(entry.getKey(), out);
        parts[1].write(entry.getValue(), out);
      }
    }
    out.writeInt(0);
  }

  private boolean is(Kind required) {
    return kind == required && !optional;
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
