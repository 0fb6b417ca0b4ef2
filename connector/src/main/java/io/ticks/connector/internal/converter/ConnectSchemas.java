package io.ticks.connector.internal.converter;

import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.generic.GenericData;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;

/**
 * Derives Connect schemas from Avro ones, so that the {@code .avsc} files are the only definition.
 */
public final class ConnectSchemas {
  // Where Confluent's converter looks for docs, so that it too derives the .avsc files exactly.
  static final String RECORD_DOC = "io.confluent.connect.avro.record.doc";
  static final String FIELD_DOC_PREFIX = "io.confluent.connect.avro.field.doc.";

  private static final int MAX_DEPTH = 32;

  private ConnectSchemas() {}

  /** A new schema. Keep it: converters and transforms cache by the schema. */
  public static Schema of(org.apache.avro.Schema avro) {
    return builder(avro, 0).build();
  }

  private static SchemaBuilder builder(org.apache.avro.Schema avro, int depth) {
    if (depth > MAX_DEPTH) {
      throw new DataException(
          avro.getFullName() + " is recursive or nested too deeply for Connect");
    }
    LogicalType logical = avro.getLogicalType();
    return switch (avro.getType()) {
      case BOOLEAN -> SchemaBuilder.bool();
      case INT ->
          logical instanceof LogicalTypes.Date
              ? Date.builder()
              : logical instanceof LogicalTypes.TimeMillis ? Time.builder() : SchemaBuilder.int32();
      case LONG ->
          logical instanceof LogicalTypes.TimestampMillis
              ? Timestamp.builder()
              : SchemaBuilder.int64();
      case FLOAT -> SchemaBuilder.float32();
      case DOUBLE -> SchemaBuilder.float64();
      case STRING, ENUM -> SchemaBuilder.string();
      case BYTES, FIXED ->
          logical instanceof LogicalTypes.Decimal decimal
              ? Decimal.builder(decimal.getScale())
              : SchemaBuilder.bytes();
      case ARRAY -> SchemaBuilder.array(builder(avro.getElementType(), depth + 1).build());
      case MAP ->
          SchemaBuilder.map(Schema.STRING_SCHEMA, builder(avro.getValueType(), depth + 1).build());
      case RECORD -> struct(avro, depth);
      case UNION -> builder(onlyBranch(avro), depth + 1).optional();
      case NULL -> throw new DataException("Connect has no type for Avro's null");
    };
  }

  private static SchemaBuilder struct(org.apache.avro.Schema record, int depth) {
    SchemaBuilder struct = SchemaBuilder.struct().name(record.getFullName());
    if (record.getDoc() != null) {
      struct.parameter(RECORD_DOC, record.getDoc());
    }
    for (org.apache.avro.Schema.Field field : record.getFields()) {
      SchemaBuilder type = builder(field.schema(), depth + 1);
      if (field.hasDefaultValue() && type.type().isPrimitive()) {
        Object fallback = GenericData.get().getDefaultValue(field);
        if (fallback != null) {
          type.defaultValue(ConnectValues.of(type, fallback));
        }
      } else if (field.defaultVal() instanceof List<?> items && items.isEmpty()) {
        type.defaultValue(List.of());
      }
      struct.field(field.name(), type.build());
      if (field.doc() != null) {
        struct.parameter(FIELD_DOC_PREFIX + field.name(), field.doc());
      }
    }
    return struct;
  }

  private static org.apache.avro.Schema onlyBranch(org.apache.avro.Schema union) {
    List<org.apache.avro.Schema> branches =
        union.getTypes().stream().filter(branch -> !branch.isNullable()).toList();
    if (branches.size() != 1) {
      throw new DataException("Connect has no type for the union " + union.getFullName());
    }
    return branches.get(0);
  }
}
