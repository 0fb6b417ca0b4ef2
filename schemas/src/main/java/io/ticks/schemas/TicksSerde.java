package io.ticks.schemas;

import io.ticks.schemas.internal.StoredDefaults;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes record values as this package's generated classes, in Confluent's wire format.
 *
 * <pre>{@code
 * var serde = TicksSerde.of(Coincidence.class, Map.of("schema.registry.url", url));
 * }</pre>
 *
 * <p>It is thread-safe. While the registry is down, a call that needs it waits until the registry
 * is back, the thread is interrupted or the serde is closed. A value that is not of the type throws
 * {@link ForeignRecordException}. Text fields are read as {@link String}.
 *
 * @param <T> the generated class
 */
public final class TicksSerde<T extends SpecificRecord> implements Serde<T> {
  static {
    // Avro loads no generated class that it has not been told to trust. This adds only ours.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(ClassSecurityValidator.getGlobal(), TicksSerde::isOurs));
  }

  private final Schema schema;
  private final Schema resolvedTo;
  private final DatumReader<T> reader;
  private final DatumWriter<T> writer;
  private final WireFormat wireFormat;

  private TicksSerde(Class<T> type, WireFormat wireFormat) {
    SpecificData model = new SpecificData(type.getClassLoader());
    this.schema = model.getSchema(type);
    this.resolvedTo = StoredDefaults.of(schema);
    Schema withStrings = new Schema.Parser().parse(schema.toString());
    preferStrings(withStrings);
    this.reader = new SpecificDatumReader<>(withStrings, withStrings, model);
    this.writer = new SpecificDatumWriter<>(schema, model);
    this.wireFormat = wireFormat;
  }

  /**
   * A serde that is ready for use.
   *
   * @param config {@code schema.registry.url} and any other registry settings; the rest is ignored
   * @throws org.apache.kafka.common.config.ConfigException if a setting is missing or wrong
   */
  public static <T extends SpecificRecord> TicksSerde<T> of(Class<T> type, Map<String, ?> config) {
    if (!isOurs(type)) {
      throw new IllegalArgumentException(type.getName() + " is not a record of io.ticks.schemas");
    }
    return new TicksSerde<>(type, WireFormats.create(config));
  }

  @Override
  public Serializer<T> serializer() {
    return new Serializer<>() {
      @Override
      public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return write(topic, record);
      }

      @Override
      public byte @Nullable [] serialize(String topic, Headers headers, @Nullable T record) {
        IdHeader.VALUE.removeFrom(headers);
        return write(topic, record);
      }
    };
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return read(topic, value);
      }

      @Override
      public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] value) {
        return value == null ? null : read(topic, IdHeader.VALUE.framed(headers, value));
      }
    };
  }

  /** Ends any wait for the registry. */
  @Override
  public void close() {
    wireFormat.close();
  }

  private byte @Nullable [] write(String topic, @Nullable T record) {
    if (record == null) {
      return null;
    }
    byte[] body = AvroBinary.write(writer, record);
    return wireFormat.frame(topic, schema, body, body.length);
  }

  private @Nullable T read(String topic, byte @Nullable [] value) {
    return value == null
        ? null
        : AvroBinary.read(reader, wireFormat.unframe(topic, resolvedTo, value));
  }

  private static boolean isOurs(Class<?> type) {
    return SpecificRecord.class.isAssignableFrom(type)
        && type.getPackageName().equals(TicksSerde.class.getPackageName());
  }

  // Avro's default, Utf8, is never equal to a String, which makes for silent mistakes in filters.
  private static void preferStrings(Schema schema) {
    switch (schema.getType()) {
      case STRING -> GenericData.setStringType(schema, GenericData.StringType.String);
      case ARRAY -> preferStrings(schema.getElementType());
      case RECORD -> schema.getFields().forEach(field -> preferStrings(field.schema()));
      default -> {}
    }
  }
}
