package io.ticks.stack.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.connector.TicksAvroConverter;
import io.ticks.schemas.Incident;
import io.ticks.schemas.TicksSerde;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Cast;
import org.apache.kafka.connect.transforms.ExtractField;
import org.apache.kafka.connect.transforms.Flatten;
import org.apache.kafka.connect.transforms.HoistField;
import org.apache.kafka.connect.transforms.InsertField;
import org.apache.kafka.connect.transforms.MaskField;
import org.apache.kafka.connect.transforms.ReplaceField;
import org.apache.kafka.connect.transforms.TimestampConverter;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class ConverterWithRegistryTest {
  private static final Incident INCIDENT =
      new Incident(
          "lost", 3, 20L, "5 µs", true, 1L, 86_400_000L, "", 0L, 0L, 0L, "", 0L, 0, 0, false);

  @AutoClose private final EmbeddedRegistry registry = EmbeddedRegistry.start(0, null);
  private final TicksSerde<Incident> serde =
      TicksSerde.of(Incident.class, Map.of("schema.registry.url", registry.url()));
  private final TicksAvroConverter converter = converter(true, false);
  private final byte[] published = serde.serializer().serialize("t", INCIDENT);
  private final SchemaAndValue data = converter.toConnectData("t", published);

  ConverterWithRegistryTest() throws IOException {}

  @Test
  void theConverterFindsTheSchemaThatTheSerdeRegisteredAndWritesTheSameBytes() {
    assertThat(converter(false, false).fromConnectData("t", data.schema(), data.value()))
        .isEqualTo(published);
  }

  @Test
  void anIdInAHeaderIsReadAndIsNotPassedOnBesideAFrame() {
    byte[] id = Arrays.copyOf(published, 5);
    byte[] bare = Arrays.copyOfRange(published, 5, published.length);
    Headers headers = new RecordHeaders().add("__value_schema_id", id);
    assertThat(serde.deserializer().deserialize("t", headers, bare)).isEqualTo(INCIDENT);
    assertThat(converter.toConnectData("t", headers, bare)).isEqualTo(data);
    assertThat(serde.serializer().serialize("t", headers, INCIDENT)).isEqualTo(published);
    assertThat(headers).isEmpty();
    converter.fromConnectData(
        "t", headers.add("__value_schema_id", id), data.schema(), data.value());
    assertThat(headers).isEmpty();
  }

  @Test
  void aMissingSubjectFailsAtOnceAndIsNamed() {
    assertThatThrownBy(
            () -> converter(false, true).fromConnectData("t", data.schema(), data.value()))
        .isNotInstanceOf(RetriableException.class)
        .hasMessageContainingAll("t-key", "not registered");
  }

  @Test
  void anIncompatibleSchemaFailsAtOnceAndNamesTheSubject() {
    assertThatThrownBy(() -> converter.fromConnectData("t", Schema.INT32_SCHEMA, 1))
        .isNotInstanceOf(RetriableException.class)
        .hasMessageContainingAll("t-value", "incompatible");
  }

  @Test
  void ourReadersStillReadRecordsToWhichATransformAddedFields() {
    SourceRecord record =
        apply(
            new InsertField.Value<>(),
            Map.of("static.field", "site", "static.value", "north", "timestamp.field", "at"),
            source());
    byte[] value = converter.fromConnectData("t", record.valueSchema(), record.value());
    assertThat(serde.deserializer().deserialize("t", value)).isEqualTo(INCIDENT);
    assertThat(((Struct) converter.toConnectData("t", value).value()).get("site"))
        .isEqualTo("north");
  }

  static Stream<Arguments> transforms() {
    return Stream.of(
        Arguments.of(new Cast.Value<>(), Map.of("spec", "telescope_id:int8,triggers:float64")),
        Arguments.of(new ExtractField.Value<>(), Map.of("field", "message")),
        Arguments.of(new HoistField.Value<>(), Map.of("field", "incident")),
        Arguments.of(new MaskField.Value<>(), Map.of("fields", "message")),
        Arguments.of(
            new ReplaceField.Value<>(), Map.of("exclude", "kind", "renames", "message:text")),
        Arguments.of(
            new TimestampConverter.Value<>(),
            Map.of("field", "host_time_ms", "target.type", "Timestamp")));
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void whatAStockTransformMakesSurvives(
      Transformation<SourceRecord> transform, Map<String, String> settings) {
    SourceRecord record = apply(transform, settings, source());
    byte[] value = converter.fromConnectData("other", record.valueSchema(), record.value());
    assertThat(converter.toConnectData("other", value).value())
        .hasToString(record.value().toString());
  }

  @Test
  void flattenedNamesLoseTheirDots() {
    SourceRecord record =
        apply(
            new Flatten.Value<>(),
            Map.of(),
            apply(new HoistField.Value<>(), Map.of("field", "in"), source()));
    byte[] value = converter.fromConnectData("other", record.valueSchema(), record.value());
    assertThat(((Struct) converter.toConnectData("other", value).value()).get("in_triggers"))
        .isEqualTo(20L);
  }

  @Test
  void bareBytesFollowTheHeaderWithNoLength() {
    byte[] value = converter.fromConnectData("other", Schema.BYTES_SCHEMA, new byte[] {7, 8});
    assertThat(Arrays.copyOfRange(value, 5, value.length)).containsExactly(7, 8);
    assertThat(converter.toConnectData("other", value).value()).isEqualTo(new byte[] {7, 8});
  }

  @Test
  void tombstonesPassAndRubbishIsADataError() {
    assertThat(converter.fromConnectData("t", data.schema(), null)).isNull();
    assertThat(converter.toConnectData("t", null)).isEqualTo(SchemaAndValue.NULL);
    assertThatThrownBy(() -> converter.toConnectData("t", new byte[] {1}))
        .isInstanceOf(DataException.class);
    assertThatThrownBy(() -> converter.fromConnectData("t", null, "text"))
        .isInstanceOf(DataException.class);
  }

  private SourceRecord source() {
    return new SourceRecord(null, null, "t", null, null, null, data.schema(), data.value(), 1000L);
  }

  private static SourceRecord apply(
      Transformation<SourceRecord> transform, Map<String, String> settings, SourceRecord record) {
    transform.configure(settings);
    return transform.apply(record);
  }

  private TicksAvroConverter converter(boolean autoRegister, boolean forKeys) {
    TicksAvroConverter made = new TicksAvroConverter();
    made.configure(
        Map.of("schema.registry.url", registry.url(), "auto.register.schemas", autoRegister),
        forKeys);
    return made;
  }
}
