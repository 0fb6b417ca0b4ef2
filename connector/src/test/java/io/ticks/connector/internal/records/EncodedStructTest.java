package io.ticks.connector.internal.records;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.connector.internal.converter.ConnectSchemas;
import io.ticks.connector.internal.converter.ConnectValues;
import io.ticks.connector.internal.converter.EncodedStruct;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.Test;

class EncodedStructTest {
  private static final Schema SCHEMA = ConnectSchemas.of(TriggerBatch.getClassSchema());

  private final TriggerBatch batch =
      new TriggerBatch(
          7,
          1_800_000_000_000L,
          24L,
          1_750_000_000L,
          65_535,
          true,
          false,
          List.of(0, 999_999_999),
          List.of(false, true),
          List.of(4_294_967_295L, 0L),
          List.of(5L, 6L),
          List.of(),
          List.of(1L, 1L),
          List.of(0xAAAA, 2),
          List.of(1, 0),
          List.of("physics", "unknown"),
          "");

  private EncodedStruct encoded() {
    return new EncodedStruct(
        SCHEMA, AvroBinary.write(new GenericDatumWriter<>(batch.getSchema()), batch));
  }

  @Test
  void itHasTheValuesOfAnOrdinaryStruct() {
    Struct plain = (Struct) Objects.requireNonNull(ConnectValues.of(SCHEMA, batch));

    for (var field : SCHEMA.fields()) {
      assertThat(encoded().get(field)).as(field.name()).isEqualTo(plain.get(field));
    }
    assertThat(encoded()).hasToString(plain.toString()).isEqualTo(encoded());
    encoded().validate();
  }

  @Test
  void aTransformThatChangesItMakesItsBinaryVoid() {
    EncodedStruct struct = encoded();
    assertThat(struct.avro()).isNotNull();

    struct.put("telescope_id", 8);

    assertThat(struct.avro()).isNull();
    assertThat(struct.getInt32("telescope_id")).isEqualTo(8);
    assertThat(struct.getInt64("tai_seconds")).isEqualTo(1_750_000_000L);
  }

  /** A method that a later Connect adds would otherwise see a struct with no values. */
  @Test
  void everyWayToReadOrChangeAStructIsCovered() {
    assertThat(signatures(EncodedStruct.class)).containsAll(signatures(Struct.class));
  }

  private static List<String> signatures(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .filter(method -> !method.getName().equals("schema"))
        .map((Method method) -> method.getName() + Arrays.toString(method.getParameterTypes()))
        .toList();
  }
}
