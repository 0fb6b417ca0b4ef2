package io.ticks.schemas.internal.registry;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.internal.registry.ScriptedRegistry.Reply;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class RegistryWireFormatTest {
  private static final Schema OURS =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final Schema WIDER =
      SchemaBuilder.record("R").fields().optionalString("site").requiredInt("a").endRecord();
  private static final byte[] BODY = {42};
  private static final byte[] VALUE = hex("00000001072a");

  @AutoClose private final ScriptedRegistry registry = new ScriptedRegistry();
  @AutoClose private final WireFormat format = WireFormats.create(registry.settings());

  RegistryWireFormatTest() throws IOException {}

  @Test
  void aFrameIsAZeroTheIdAndTheBodyAndCostsOneRequest() {
    registry.answer(new Reply(200, "{\"id\":263}"));
    assertThat(format.frame("t", OURS, new byte[] {42, 99}, 1)).isEqualTo(VALUE);
    assertThat(format.frame("t", OURS, BODY, 1)).isEqualTo(VALUE);
    assertThat(registry.paths()).containsExactly("/subjects/t-value/versions");
  }

  @Test
  void theSameLayoutIsUnframedWithNoCopyAndOneRequest() {
    registry.answer(
        Reply.schema(
            263,
            SchemaBuilder.record("R").doc("Other docs.").fields().requiredInt("a").endRecord()));
    ByteBuffer body = format.unframe("t", OURS, VALUE);
    assertThat(body.array()).isSameAs(VALUE);
    assertThat(Utils.toArray(format.unframe("t", OURS, VALUE))).isEqualTo(BODY);
    assertThat(registry.paths()).containsExactly("/schemas/ids/263");
  }

  @Test
  void aFieldThatTheReaderLacksIsLeftOut() {
    registry.answer(Reply.schema(1, WIDER));
    assertThat(Utils.toArray(format.unframe("t", OURS, hex("00000000010202782a")))).isEqualTo(BODY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"null\"", "\"string\"", "{\"type\":\"array\",\"items\":\"null\"}"})
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aCountFarBeyondTheValuesLengthIsForeign(String items) {
    Schema endless = Schema.createArray(new Schema.Parser().parse(items));
    registry.answer(
        Reply.schema(
            1,
            SchemaBuilder.record("R")
                .fields()
                .name("extra")
                .type(endless)
                .noDefault()
                .requiredInt("a")
                .endRecord()));
    assertThatThrownBy(
            () -> format.unframe("t", OURS, hex("0000000001" + "feffffffffffffff7f" + "002a")))
        .isInstanceOf(ForeignRecordException.class);
  }

  @ParameterizedTest
  @CsvSource({"Topic,t-value", "Record,R", "TopicRecord,t-R"})
  void aSubjectIsNamedByConfluentsStrategies(String strategy, String subject) {
    registry.answer(new Reply(200, "{\"id\":1}"));
    String name = "io.confluent.kafka.serializers.subject." + strategy + "NameStrategy";
    WireFormats.create(registry.settings("value.subject.name.strategy", name))
        .frame("t", OURS, BODY, 1);
    assertThat(registry.paths()).containsExactly("/subjects/" + subject + "/versions");
  }

  @Test
  void aBearerTokenTakesThePlaceOfTheLogin() {
    RegistryConfig config =
        new RegistryConfig(
            registry.settings("bearer.auth.token", "abc", "basic.auth.user.info", "me:x"), false);
    assertThat(config.authorization(config.urls().get(0))).isEqualTo("Bearer abc");
  }

  @Test
  void theLatestVersionIsWrittenInItsOwnLayout() {
    registry.answer(Reply.schema(7, WIDER));
    assertThat(usingLatest().frame("t", OURS, BODY, 1)).isEqualTo(hex("0000000007002a"));
    assertThat(registry.paths()).containsExactly("/subjects/t-value/versions/latest");
  }

  @Test
  void anIncompatibleLatestVersionNamesTheSubject() {
    registry.answer(
        Reply.schema(7, SchemaBuilder.record("R").fields().requiredInt("b").endRecord()));
    assertThatThrownBy(() -> usingLatest().frame("t", OURS, BODY, 1))
        .isInstanceOf(RegistryException.class)
        .hasMessageContainingAll("t-value", "incompatible");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "00", "00000001", "0100000001", "7b2261223a317d", "00ffffffff2a"})
  void aValueWithNoFrameIsForeignWithoutAskingTheRegistry(String value) {
    assertThatThrownBy(() -> format.unframe("t", OURS, hex(value)))
        .isInstanceOf(ForeignRecordException.class);
    assertThat(registry.paths()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "404|{\"error_code\":40403}",
        "200|{\"schema\":\"\\\"string\\\"\"}",
        "200|{\"schema\":\"not a schema\"}",
        "200|{\"schema\":\"\\\"some.Reference\\\"\"}",
        "200|{\"schema\":\"{}\",\"schemaType\":\"JSON\"}"
      })
  void anUnknownOrUnreadableSchemaIsForeign(int status, String answer) {
    registry.answer(new Reply(status, answer));
    assertThatThrownBy(() -> format.unframe("t", OURS, VALUE))
        .isInstanceOf(ForeignRecordException.class)
        .hasMessageContaining("263");
  }

  @ParameterizedTest
  @CsvSource({
    "401,basic.auth.user.info",
    "403,basic.auth.user.info",
    "404,schema.registry.url",
    "302,schema.registry.url",
    "200,schema.registry.url"
  })
  void aWrongServerOrLoginIsAFailureAndNotABadRecord(int status, String remedy) {
    registry.answer(new Reply(status, "<html>"));
    assertThatThrownBy(() -> format.unframe("t", OURS, VALUE))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining(remedy);
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 429, 500, 503})
  void anOutageIsWaitedOut(int status) {
    registry.answer(
        path -> registry.paths().size() < 2 ? new Reply(status, "") : Reply.schema(263, OURS));
    assertThat(Utils.toArray(format.unframe("t", OURS, VALUE))).isEqualTo(BODY);
    assertThat(registry.paths()).hasSize(3);
  }

  @Test
  void theNextUrlIsTriedWhenOneIsDown() throws IOException {
    ScriptedRegistry down = new ScriptedRegistry();
    String urls = down.url() + "," + registry.url();
    down.close();
    registry.answer(new Reply(200, "{\"id\":263}"));
    assertThat(WireFormats.create(Map.of(RegistryConfig.URL, urls)).frame("t", OURS, BODY, 1))
        .isEqualTo(VALUE);
  }

  @Test
  void closingEndsTheWait() throws InterruptedException {
    CountDownLatch asked = new CountDownLatch(1);
    registry.answer(
        path -> {
          asked.countDown();
          return new Reply(503, "");
        });
    FutureTask<ByteBuffer> read = new FutureTask<>(() -> format.unframe("t", OURS, VALUE));
    new Thread(read).start();
    asked.await();
    format.close();
    assertThatThrownBy(() -> read.get(20, SECONDS)).hasCauseInstanceOf(RegistryException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aServerThatNeverAnswersDoesNotHoldAnInterruptedOrAbandonedCaller(boolean interrupt)
      throws IOException {
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      AtomicBoolean abandoned = new AtomicBoolean();
      Map<String, String> settings =
          Map.of(
              RegistryConfig.URL,
              "http://127.0.0.1:" + mute.getLocalPort(),
              RegistryConfig.READ_TIMEOUT,
              "600000");
      WireFormat stuck =
          new RegistryWireFormat(new RegistryConfig(settings, false), abandoned::get);
      FutureTask<byte[]> write = new FutureTask<>(() -> stuck.frame("t", OURS, BODY, 1));
      Thread caller = new Thread(write);
      caller.start();
      try (Socket request = mute.accept()) {
        assertThat(request.getInputStream().read()).isEqualTo('P');
        if (interrupt) {
          caller.interrupt();
        } else {
          abandoned.set(true);
        }
        assertThatThrownBy(() -> write.get(20, SECONDS))
            .hasCauseInstanceOf(interrupt ? InterruptException.class : RegistryException.class);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost:8081",
        "ftp://me:hunter2@localhost",
        "http://me:hunter2@local host",
        "http://me:hunter2@localhost:99999"
      })
  void aBadUrlIsRefusedWithoutQuotingIt(String url) {
    assertThatThrownBy(() -> WireFormats.create(Map.of(RegistryConfig.URL, url)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(RegistryConfig.URL)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aFullCacheStartsAfresh() {
    BoundedCache<Integer, Integer> cache = new BoundedCache<>();
    for (int i = 0; i < 5000; i++) {
      cache.put(i, i);
    }
    assertThat(cache.find(0)).isNull();
    assertThat(cache.find(4999)).isEqualTo(4999);
  }

  private WireFormat usingLatest() {
    return WireFormats.create(
        registry.settings("auto.register.schemas", "false", "use.latest.version", "true"));
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
