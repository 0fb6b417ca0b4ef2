package io.ticks.schemas.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Observation;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.internal.registry.ScriptedRegistry.Reply;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.util.ClassSecurityValidator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TicksSerdeTest {
  private static final Coincidence COINCIDENCE =
      new Coincidence(
          1,
          1_748_942_772L,
          999_999_999,
          1,
          List.of(21),
          List.of(new CoincidenceMember(21, 1_748_942_772L, 5, -3, 0xFFFF_FFFFL, 0L, true, 0xAAAA)),
          0L,
          0L);

  @AutoClose private final ScriptedRegistry registry = new ScriptedRegistry();

  @AutoClose
  private final TicksSerde<Coincidence> serde =
      TicksSerde.of(Coincidence.class, registry.settings());

  TicksSerdeTest() throws IOException {
    registry.answer(Reply.schema(1, Coincidence.getClassSchema()));
  }

  @Test
  void nestedRecordsComeBackAsGeneratedClassesWithNoJvmFlag() {
    Coincidence read =
        serde.deserializer().deserialize("t", serde.serializer().serialize("t", COINCIDENCE));
    assertThat(read).isEqualTo(COINCIDENCE);
    assertThat(Coincidence.newBuilder(read).build().getTriggers().get(0).getReadoutCounter())
        .isEqualTo(0xFFFF_FFFFL);
  }

  @Test
  void noOtherClassBecomesTrusted() {
    assertThat(ClassSecurityValidator.getGlobal().isTrusted(TicksSerde.class)).isFalse();
    assertThat(ClassSecurityValidator.getGlobal().isTrusted(ProcessBuilder.class)).isFalse();
  }

  @Test
  void textComesBackAsString() {
    registry.answer(Reply.schema(1, Incident.getClassSchema()));
    TicksSerde<Incident> incidents = TicksSerde.of(Incident.class, registry.settings());
    byte[] value =
        incidents
            .serializer()
            .serialize(
                "t",
                new Incident(
                    "lost", 1, 2L, "5 µs", false, 1L, 0L, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
    assertThat((Object) incidents.deserializer().deserialize("t", value).getMessage())
        .isEqualTo("5 µs");
  }

  @Test
  void aStoredObservationWithNoWindowKeepsTheOneThatItWasSearchedWith() {
    registry.answer(
        Reply.schema(
            1,
            SchemaBuilder.record("io.ticks.schemas.Observation")
                .fields()
                .requiredInt("subarray")
                .requiredLong("tai_seconds")
                .requiredInt("nanoseconds")
                .endRecord()));
    try (TicksSerde<Observation> observations =
        TicksSerde.of(Observation.class, registry.settings())) {
      Observation stored =
          observations.deserializer().deserialize("t", new byte[] {0, 0, 0, 0, 1, 2, 4, 6});

      assertThat(stored.getWindowNs()).isEqualTo(100);
      assertThat(Observation.newBuilder(stored).clearWindowNs().build().getWindowNs())
          .isEqualTo(400);
    }
  }

  @Test
  void aTombstoneStaysOne() {
    assertThat(serde.serializer().serialize("t", null)).isNull();
    assertThat(serde.deserializer().deserialize("t", null)).isNull();
  }

  @Test
  void aValueCutAnywhereOrWithBytesLeftOverIsForeign() {
    byte[] whole = serde.serializer().serialize("t", COINCIDENCE);
    for (int length = 0; length <= whole.length + 1; length++) {
      byte[] value = Arrays.copyOf(whole, length);
      if (length != whole.length) {
        assertThatThrownBy(() -> serde.deserializer().deserialize("t", value))
            .isInstanceOf(ForeignRecordException.class);
      }
    }
  }
}
