package io.ticks.schemas.internal.registry;

import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.Serde;

/**
 * The wire format through Confluent's serde for generic records. Each record is decoded and encoded
 * once more, and the serde's exceptions are sorted into outages, foreign records and failures.
 */
final class SerdeWireFormat implements WireFormat {
  // Confluent's RestClientException is not on the compile path; its message ends in its code.
  private static final String UNKNOWN_SCHEMA = "(?s).*; error code: 40403";
  private static final String SERVER_FAULT = "(?s).*; error code: 5\\d+";

  private final Serde<Object> serde;
  private final OutageWait outageWait = new OutageWait(() -> false);
  private final BoundedCache<Schema, GenericDatumReader<Object>> readers = new BoundedCache<>();
  private final BoundedCache<List<Schema>, Translation> translations = new BoundedCache<>();

  SerdeWireFormat(Serde<Object> serde) {
    this.serde = serde;
  }

  @Override
  public byte[] frame(String topic, Schema schema, byte[] body, int length) {
    Object record =
        AvroBinary.read(
            readers.get(schema, GenericDatumReader::new), ByteBuffer.wrap(body, 0, length));
    String purpose = "write " + schema.getFullName() + " under subject " + topic + "-value";
    return call(purpose, false, () -> serde.serializer().serialize(topic, record));
  }

  @Override
  public ByteBuffer unframe(String topic, Schema reader, byte[] value) {
    String purpose = "read schema " + Frames.schemaId(value);
    Object read = call(purpose, true, () -> serde.deserializer().deserialize(topic, value));
    if (!(read instanceof GenericContainer record)) {
      throw new ForeignRecordException("the value is not a record");
    }
    Schema writer = record.getSchema();
    Translation translation =
        translations.get(List.of(writer, reader), pair -> translation(writer, reader));
    return translation.apply(
        ByteBuffer.wrap(AvroBinary.write(new GenericDatumWriter<>(writer), read)));
  }

  @Override
  public void close() {
    outageWait.close();
    serde.close();
  }

  private static Translation translation(Schema writer, Schema reader) {
    return Translation.between(writer, reader)
        .orElseThrow(
            () ->
                new ForeignRecordException(
                    writer.getFullName() + " cannot be read as " + reader.getFullName()));
  }

  private <T> T call(String purpose, boolean reading, Supplier<T> action) {
    return outageWait.until(
        purpose,
        () -> {
          try {
            return action.get();
          } catch (KafkaException e) {
            List<Throwable> causes =
                Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .limit(16)
                    .toList();
            Throwable root = causes.get(causes.size() - 1);
            // Apache's HTTP client reports a wrong host name as an unverified peer.
            if (causes.stream()
                .anyMatch(
                    cause ->
                        RegistryClient.isUntrusted(cause)
                            || cause instanceof SSLPeerUnverifiedException)) {
              throw new RegistryException(
                  "cannot %s: the registry's certificate is not trusted; check schema.registry.ssl.truststore.* and the host name (%s)"
                      .formatted(purpose, root.getMessage()),
                  e);
            }
            if (reading && causes.stream().anyMatch(SerdeWireFormat::isForeign)) {
              throw new ForeignRecordException("cannot " + purpose + ": " + root);
            }
            if (causes.stream().anyMatch(SerdeWireFormat::isOutage)) {
              throw new IOException(root.toString(), e);
            }
            throw new RegistryException("cannot " + purpose + ": " + root.getMessage(), e);
          }
        });
  }

  private static boolean isForeign(Throwable cause) {
    // The JDK's HTTP client also throws EOFException, so it matters who threw it.
    boolean inAvro =
        Stream.of(cause.getStackTrace())
            .anyMatch(frame -> frame.getClassName().startsWith("org.apache.avro.io."));
    return inAvro
        || cause instanceof AvroRuntimeException
        || cause instanceof ClassCastException
        || String.valueOf(cause.getMessage()).matches(UNKNOWN_SCHEMA);
  }

  private static boolean isOutage(Throwable cause) {
    // With use.latest.version, an IOException also reports a schema that will never fit.
    return (cause instanceof IOException
            && !String.valueOf(cause.getMessage()).startsWith("Incompatible schema"))
        || cause instanceof RetriableException
        || String.valueOf(cause.getMessage()).matches(SERVER_FAULT);
  }
}
