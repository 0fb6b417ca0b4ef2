package io.ticks.schemas.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Confluent's serde is not on Maven Central, so a stand-in throws what its source code throws. */
@Timeout(60)
class SerdeWireFormatTest {
  private static final Schema SCHEMA =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final byte[] VALUE = {0, 0, 0, 0, 1, 42};

  private final Queue<Exception> faults = new ArrayDeque<>();
  private final WireFormat format =
      new SerdeWireFormat(Serdes.<Object>serdeFrom(this::write, this::read));

  @Test
  void recordsPassThroughTheSerde() {
    assertThat(format.frame("t", SCHEMA, new byte[] {42, 7}, 1)).isEqualTo(VALUE);
    assertThat(Utils.toArray(format.unframe("t", SCHEMA, VALUE))).containsExactly(42);
  }

  @Test
  void anOutageIsWaitedOut() {
    faults.addAll(
        List.of(
            new ConnectException(), new EOFException(), new Exception("Down; error code: 50005")));
    assertThat(Utils.toArray(format.unframe("t", SCHEMA, VALUE))).containsExactly(42);
    assertThat(faults).isEmpty();
  }

  @Test
  void anUnknownIdACutBodyAndAnotherSchemaAreForeign() {
    faults.add(new Exception("Schema 1 not found; error code: 40403"));
    Schema other = SchemaBuilder.record("Other").fields().requiredInt("a").endRecord();
    assertThatThrownBy(() -> format.unframe("t", SCHEMA, VALUE))
        .isInstanceOf(ForeignRecordException.class);
    assertThatThrownBy(() -> format.unframe("t", SCHEMA, new byte[] {0, 0, 0, 0, 1}))
        .isInstanceOf(ForeignRecordException.class);
    assertThatThrownBy(() -> format.unframe("t", other, VALUE))
        .isInstanceOf(ForeignRecordException.class);
  }

  @Test
  void aMissingSchemaFailsTheWriterAndNamesTheSubject() {
    faults.add(new Exception("Schema not found; error code: 40403"));
    assertThatThrownBy(() -> format.frame("t", SCHEMA, new byte[] {42}, 1))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("t-value");
  }

  @Test
  void anIncompatibleLatestVersionIsNoOutage() {
    faults.add(new IOException("Incompatible schema {}"));
    assertThatThrownBy(() -> format.frame("t", SCHEMA, new byte[] {42}, 1))
        .isInstanceOf(RegistryException.class);
  }

  @Test
  void anUntrustedCertificateOrAWrongHostNameFailsAtOnce() {
    Exception untrusted = new SSLHandshakeException("PKIX path building failed");
    untrusted.initCause(new CertificateException("no path"));
    for (Exception fault : List.of(untrusted, new SSLPeerUnverifiedException("another name"))) {
      faults.add(fault);
      assertThatThrownBy(() -> format.unframe("t", SCHEMA, VALUE))
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("schema.registry.ssl.truststore");
    }
    faults.add(new SSLHandshakeException("Remote host terminated the handshake"));
    assertThat(Utils.toArray(format.unframe("t", SCHEMA, VALUE))).containsExactly(42);
  }

  @Test
  void theSettingNamesTheProfileWhenConfluentsClassesAreMissing() {
    assertThatThrownBy(() -> WireFormats.create(Map.of(WireFormats.CLIENT, "confluent")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("-Pconfluent");
    assertThatThrownBy(() -> WireFormats.create(Map.of(WireFormats.CLIENT, "other")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("builtin or confluent");
  }

  private byte[] write(String topic, Object record) {
    failIfDue();
    return Frames.of(
        1, ByteBuffer.wrap(AvroBinary.write(new GenericDatumWriter<>(SCHEMA), record)));
  }

  private Object read(String topic, byte[] value) {
    failIfDue();
    try {
      return new GenericDatumReader<>(SCHEMA)
          .read(null, DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null));
    } catch (IOException e) {
      throw new SerializationException("Error deserializing", e);
    }
  }

  private void failIfDue() {
    if (!faults.isEmpty()) {
      throw new SerializationException("Error retrieving", faults.remove());
    }
  }
}
