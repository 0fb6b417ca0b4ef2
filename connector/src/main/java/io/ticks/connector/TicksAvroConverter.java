package io.ticks.connector;

import io.ticks.connector.internal.converter.AvroSchemas;
import io.ticks.connector.internal.converter.ConnectSchemas;
import io.ticks.connector.internal.converter.ConnectValues;
import io.ticks.connector.internal.converter.EncodedStruct;
import io.ticks.connector.internal.converter.TaskCancellation;
import io.ticks.connector.internal.converter.ValueWriter;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.registry.BoundedCache;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.RegistryConfig;
import io.ticks.schemas.internal.registry.RegistryWireFormat;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.storage.Converter;
import org.jspecify.annotations.Nullable;

/**
 * Connect data as Avro in Confluent's wire format, with the settings of Confluent's converter.
 *
 * <p>While the registry is down, the first record of each schema waits for it, so that the task
 * neither fails nor skips a record.
 */
public final class TicksAvroConverter implements Converter, Versioned, AutoCloseable {
  private static final int MAX_SCHEMA_INSTANCES = 256;

  // Hashing a Connect schema visits every field and doc, so look for the very instance first.
  private final IdentityHashMap<Schema, Encoding> encodingsByInstance = new IdentityHashMap<>();
  private final BoundedCache<Schema, Encoding> encodings = new BoundedCache<>();
  private final BoundedCache<org.apache.avro.Schema, Decoding> decodings = new BoundedCache<>();
  private final VarintWriter output = new VarintWriter();
  private volatile @Nullable RegistryWireFormat wireFormat;
  private volatile IdHeader idHeader = IdHeader.VALUE;

  private record Encoding(org.apache.avro.Schema avro, ValueWriter writer) {
    static Encoding of(Schema schema) {
      return new Encoding(AvroSchemas.of(schema), new ValueWriter(schema));
    }
  }

  private record Decoding(Schema schema, GenericDatumReader<Object> reader) {
    static Decoding of(org.apache.avro.Schema avro) {
      return new Decoding(ConnectSchemas.of(avro), new GenericDatumReader<>(avro));
    }
  }

  @Override
  public String version() {
    return Objects.requireNonNullElse(
        getClass().getPackage().getImplementationVersion(), "unknown");
  }

  @Override
  public ConfigDef config() {
    return RegistryConfig.definition();
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    idHeader = isKey ? IdHeader.KEY : IdHeader.VALUE;
    wireFormat =
        new RegistryWireFormat(new RegistryConfig(settings, isKey), TaskCancellation::isCancelled);
  }

  @Override
  public byte @Nullable [] fromConnectData(
      String topic, Headers headers, @Nullable Schema schema, @Nullable Object value) {
    idHeader.removeFrom(headers);
    return fromConnectData(topic, schema, value);
  }

  @Override
  public synchronized byte @Nullable [] fromConnectData(
      String topic, @Nullable Schema schema, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    if (schema == null) {
      throw new DataException("a record for " + topic + " has no schema, and Avro needs one");
    }
    Encoding encoding = encoding(schema);
    if (value instanceof EncodedStruct struct && struct.schema() == schema) {
      byte[] avro = struct.avro();
      if (avro != null) {
        return wireFormat().frame(topic, encoding.avro(), avro, avro.length);
      }
    }
    output.clear();
    try {
      encoding.writer().writeRecord(value, output);
    } catch (ClassCastException e) {
      throw new DataException("a record for " + topic + " does not fit its schema", e);
    }
    return wireFormat().frame(topic, encoding.avro(), output.bytes(), output.length());
  }

  @Override
  public SchemaAndValue toConnectData(String topic, byte @Nullable [] value) {
    return toConnectData(topic, null, value);
  }

  @Override
  public SchemaAndValue toConnectData(
      String topic, @Nullable Headers headers, byte @Nullable [] data) {
    if (data == null) {
      return SchemaAndValue.NULL;
    }
    try {
      byte[] value = idHeader.framed(headers, data);
      org.apache.avro.Schema writer = wireFormat().writerSchema(topic, value);
      Decoding decoding = decodings.get(writer, Decoding::of);
      ByteBuffer body = wireFormat().unframe(topic, writer, value);
      boolean bare = writer.getType() == org.apache.avro.Schema.Type.BYTES;
      Object avro = bare ? body : AvroBinary.read(decoding.reader(), body);
      return new SchemaAndValue(decoding.schema(), ConnectValues.of(decoding.schema(), avro));
    } catch (ForeignRecordException e) {
      throw new DataException("a record of " + topic + " is not readable: " + e.getMessage(), e);
    }
  }

  /** Ends any wait for the registry. */
  @Override
  public void close() {
    RegistryWireFormat configured = wireFormat;
    if (configured != null) {
      configured.close();
    }
  }

  private Encoding encoding(Schema schema) {
    Encoding encoding = encodingsByInstance.get(schema);
    if (encoding == null) {
      if (encodingsByInstance.size() >= MAX_SCHEMA_INSTANCES) {
        encodingsByInstance.clear();
      }
      encoding = encodings.get(schema, Encoding::of);
      encodingsByInstance.put(schema, encoding);
    }
    return encoding;
  }

  private RegistryWireFormat wireFormat() {
    return Objects.requireNonNull(wireFormat, "the converter has not been configured");
  }
}
