package io.ticks.schemas.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.internal.registry.ScriptedRegistry.Reply;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The built-in client with Confluent's settings, contexts and GUIDs. */
@Timeout(60)
class ConfluentFormsTest {
  private static final Schema OURS =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final Schema WIDER =
      SchemaBuilder.record("R").fields().requiredInt("b").requiredInt("a").endRecord();
  private static final String GUID = "01" + "00112233445566778899aabbccddeeff";
  private static final byte[] BODY = {42};

  @AutoClose private final ScriptedRegistry registry = new ScriptedRegistry();

  ConfluentFormsTest() throws IOException {}

  @Test
  void oneNumberIsADifferentSchemaInEachTopicsContext() {
    Map<String, Reply> contexts =
        Map.of(
            "/schemas/ids/1?subject=a-value",
            Reply.schema(1, OURS),
            "/schemas/ids/1?subject=b-value",
            Reply.schema(1, WIDER));
    registry.answer(
        path -> contexts.getOrDefault(registry.last().target(), ScriptedRegistry.UNKNOWN_ID));
    WireFormat format = format();
    assertThat(Utils.toArray(format.unframe("a", OURS, hex("00000000012a")))).isEqualTo(BODY);
    assertThat(Utils.toArray(format.unframe("b", OURS, hex("0000000001022a")))).isEqualTo(BODY);
  }

  @Test
  void aTopicWithNoSubjectIsReadByTheIdAlone() {
    registry.answer(
        path ->
            registry.last().target().contains("?")
                ? ScriptedRegistry.UNKNOWN_ID
                : Reply.schema(1, OURS));
    assertThat(Utils.toArray(format().unframe("copy", OURS, hex("00000000012a")))).isEqualTo(BODY);
  }

  @Test
  void aGuidInAHeaderIsLookedUp() {
    registry.answer(Reply.schema(1, OURS));
    assertThat(Utils.toArray(format().unframe("t", OURS, withHeader(GUID)))).isEqualTo(BODY);
    assertThat(registry.paths())
        .containsExactly("/schemas/guids/00112233-4455-6677-8899-aabbccddeeff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0100", "000000000100", GUID})
  void aHeaderThatNamesNoSchemaIsForeign(String header) {
    registry.answer(path -> path.contains("guids") ? new Reply(404, "") : Reply.schema(1, OURS));
    assertThatThrownBy(() -> format().unframe("t", OURS, withHeader(header)))
        .isInstanceOf(ForeignRecordException.class);
  }

  @Test
  void theClusterAndPoolGoWithTheTokenAndARefusalNamesThem() {
    registry.answer(new Reply(401, ""));
    WireFormat format =
        format(
            "bearer.auth.token",
            "abc",
            "bearer.auth.logical.cluster",
            "lsrc-1",
            "bearer.auth.identity.pool.id",
            "pool-2");
    assertThatThrownBy(() -> format.frame("t", OURS, BODY, 1))
        .hasMessageContaining("bearer.auth.token")
        .hasMessageNotContaining("basic");
    assertThat(registry.last().headers().get("target-sr-cluster")).containsExactly("lsrc-1");
    assertThat(registry.last().headers().get("Confluent-Identity-Pool-Id"))
        .containsExactly("pool-2");
  }

  @Test
  void aRefusalNamesAnUnsupportedSourceOfTokens() {
    registry.answer(new Reply(401, ""));
    assertThatThrownBy(
            () -> format("bearer.auth.credentials.source", "OAUTHBEARER").frame("t", OURS, BODY, 1))
        .hasMessageContainingAll("bearer.auth.credentials.source", "client=confluent")
        .hasMessageNotContaining("basic");
  }

  @Test
  void aSchemaIsNormalizedOnRequestAndStillFoundIfItWasNot() {
    registry.answer(new Reply(200, "{\"id\":1}"));
    format("normalize.schemas", "true").frame("t", OURS, BODY, 1);
    assertThat(registry.last().target()).isEqualTo("/subjects/t-value/versions?normalize=true");
    registry.answer(
        path ->
            registry.last().target().contains("?")
                ? ScriptedRegistry.UNKNOWN_ID
                : Reply.schema(7, OURS));
    assertThat(
            format("normalize.schemas", "true", "auto.register.schemas", "false")
                .frame("t", OURS, BODY, 1))
        .isEqualTo(hex("00000000072a"));
  }

  @ParameterizedTest
  @CsvSource({
    "proxy.host,localhost",
    "max.retries,7",
    "context.name.strategy,my.Strategy",
    "normalize.schemas,yes",
    "use.schema.id,7",
    "request.header.X-Key,hunter2",
    "rule.executors,mask",
    "schema.registry.basic.auth.user.info,me:hunter2",
    "bearer.auth.credentials.source,CUSTOM"
  })
  void anUnsupportedSettingIsNamedAndStopsNothing(String key, String value) {
    assertThat(ConfluentSettings.unsupported(Map.of(key, value)).orElseThrow())
        .contains(key)
        .doesNotContain(value);
    registry.answer(new Reply(200, "{\"id\":1}"));
    assertThat(format(key, value).frame("t", OURS, BODY, 1)).isEqualTo(hex("00000000012a"));
  }

  @Test
  void honouredSettingsAndKafkasAreNotNamed() {
    assertThat(
            ConfluentSettings.unsupported(
                registry.settings(
                    "normalize.schemas",
                    "true",
                    "bearer.auth.credentials.source",
                    "STATIC_TOKEN",
                    "schema.registry.client",
                    "builtin",
                    "retries",
                    "3",
                    "request.timeout.ms",
                    "9")))
        .isEmpty();
  }

  private WireFormat format(String... settings) {
    return WireFormats.create(registry.settings(settings));
  }

  private static byte[] withHeader(String id) {
    return IdHeader.VALUE.framed(new RecordHeaders().add("__value_schema_id", hex(id)), BODY);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
