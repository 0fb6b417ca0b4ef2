package io.ticks.schemas.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.registry.ScriptedRegistry.Reply;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnskippingWireFormatTest {
  private static final Schema OURS = Incident.getClassSchema();
  private static final byte[] BODY =
      AvroBinary.write(
          new GenericDatumWriter<>(OURS),
          new Incident("lost", 1, 2L, "text", false, 3L, 4L, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
  private static final byte[] VALUE = Frames.of(7, ByteBuffer.wrap(BODY));

  private final ScriptedRegistry first = new ScriptedRegistry();
  private final ScriptedRegistry second = new ScriptedRegistry();
  private final List<String> warnings = new ArrayList<>();

  UnskippingWireFormatTest() throws IOException {}

  @AfterEach
  void stop() {
    first.close();
    second.close();
  }

  private WireFormat format(Duration patience) {
    WireFormat plain =
        WireFormats.create(Map.of(RegistryConfig.URL, first.url() + "," + second.url()));
    return new UnskippingWireFormat(plain, patience, warnings::add);
  }

  @Test
  void aSchemaThatOneNodeLacksIsFetchedFromAnother() {
    second.answer(Reply.schema(7, OURS));

    assertThat(format(Duration.ZERO).unframe("t", OURS, VALUE)).isEqualTo(ByteBuffer.wrap(BODY));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSchemaThatNoNodeHasHeardOfYetIsAskedForAgain() {
    first.answer(
        path -> first.paths().size() < 2 ? ScriptedRegistry.UNKNOWN_ID : Reply.schema(7, OURS));

    assertThat(format(Duration.ofMinutes(1)).unframe("t", OURS, VALUE))
        .isEqualTo(ByteBuffer.wrap(BODY));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherRegistryStopsTheReaderWithNothingSkipped(boolean hasOtherSchemas) {
    if (hasOtherSchemas) {
      first.answer(Reply.schema(7, Pointing.getClassSchema()));
    }
    WireFormat format = format(Duration.ZERO);
    // As the first release wrote it, with no receiver.
    byte[] released = Arrays.copyOf(VALUE, VALUE.length - 1);
    for (int i = 0; i < 10; i++) {
      assertThat(format.unframe("t", OURS, i % 2 == 0 ? VALUE : released))
          .isEqualTo(ByteBuffer.wrap(BODY));
    }

    assertThat(warnings).hasSize(1);
    assertThatThrownBy(() -> format.unframe("t", OURS, VALUE))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("schema.registry.url");
  }

  @Test
  void recordsThatAreNotOursAreStillSkippedAtOnceHoweverMany() {
    WireFormat format = format(Duration.ofDays(1));
    for (int i = 0; i < 50; i++) {
      assertThatThrownBy(() -> format.unframe("t", OURS, Arrays.copyOf(VALUE, 9)))
          .isInstanceOf(ForeignRecordException.class);
    }
  }

  @Test
  void aRecordOfAnEarlierFormGetsTheLaterFieldsDefaults() {
    List<Schema.Field> fields = OURS.getFields().subList(0, OURS.getFields().size() - 1);
    Schema earlier =
        Schema.createRecord(
            OURS.getName(),
            null,
            OURS.getNamespace(),
            false,
            fields.stream().map(field -> new Schema.Field(field, field.schema())).toList());
    first.answer(Reply.schema(7, earlier));

    assertThat(format(Duration.ZERO).unframe("t", OURS, Arrays.copyOf(VALUE, VALUE.length - 1)))
        .isEqualTo(ByteBuffer.wrap(BODY));
    assertThat(warnings).isEmpty();
  }
}
