package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.Site;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Connect's validate endpoint. */
class ValidationIT {
  @Test
  void theGeneratedConfigurationHasNoError() throws Exception {
    assertThat(errors(Map.of())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boards | 1@127.0.0.1:5000,1@127.0.0.2:5000",
        "boards | 1@127.0.0.1:5000,2@127.0.0.1:5000",
        "boards | 0@127.0.0.1",
        "boards | 1@127.0.0.1:70000",
        "boards | 1@127.0.0.256",
        "boards | ''",
        "bind.address | 127.1",
        "topic.prefix | no spaces",
        "batches | perhaps",
        "buffer.bytes | 1",
        "reorder.window.ms | -1"
      })
  void anErrorIsPutOnItsField(String key, String value) throws Exception {
    assertThat(errors(Map.of(key, value))).containsOnlyKeys(key);
  }

  @Test
  void severalErrorsAreReportedAtOnce() throws Exception {
    assertThat(errors(Map.of("boards", "one", "topic.prefix", "a/b")))
        .containsOnlyKeys("boards", "topic.prefix")
        .hasEntrySatisfying("topic.prefix", error -> assertThat(error).contains("a/b"));
  }

  @Test
  void aConfigurationThatWouldRunAndPublishNothingIsRefusedWithWhatItLacks() throws Exception {
    Map<String, String> bare =
        Map.of(
            "connector.class", "io.ticks.connector.TicksSourceConnector",
            "boards", "1@127.0.0.1",
            "value.converter", "io.ticks.connector.TicksAvroConverter",
            "value.converter.schema.registry.url", Platform.shared().registryUrl());

    assertThatThrownBy(() -> Platform.shared().worker().put("bare", bare))
        .hasMessageContaining("key.converter is missing; set it to org.apache")
        .hasMessageContaining("topic.creation.default.partitions is missing")
        .hasMessageContaining("topic.creation.default.replication.factor is missing");
  }

  @Test
  void theManualsSmallestConfigurationPublishesUnderPlainKeys() throws Exception {
    String manual = Files.readString(Checkout.ROOT.resolve("docs/connector.md"));
    ObjectNode config =
        new ObjectMapper().readTree(manual.split("```json|```", -1)[1]).withObject("config");
    try (Site site = Site.of(1)) {
      // Only names and addresses change, so that the test keeps to its own ports and topics.
      for (String key :
          List.of(
              "boards", "bind.address", "topic.prefix", "value.converter.schema.registry.url")) {
        config.put(key, site.connectorSettings().get(key));
      }
      ConnectRest worker = Platform.shared().worker();
      String path = "/connectors/" + site.name();
      worker.call("PUT", path + "/config", config);
      site.own(() -> worker.call("DELETE", path, null));
      site.send(100);

      Map<String, Object> client = site.cluster().clientConfig();
      client.put("allow.auto.create.topics", false);
      client.put("auto.offset.reset", "earliest");
      try (var consumer =
          new KafkaConsumer<>(client, new StringDeserializer(), new ByteArrayDeserializer())) {
        String topic = site.cluster().topics().triggers();
        Eventually.await(topic).until(() -> !consumer.partitionsFor(topic).isEmpty());
        consumer.assign(
            consumer.partitionsFor(topic).stream()
                .map(each -> new TopicPartition(topic, each.partition()))
                .toList());
        Eventually.await("a trigger")
            .untilAsserted(
                () ->
                    assertThat(consumer.poll(Duration.ofMillis(200)))
                        .extracting(ConsumerRecord::key)
                        .containsOnly("1"));
      }
    }
  }

  @Test
  void theRunbooksUpdateChangesTheBoardsAndNothingElse() throws Exception {
    Checkout.tool("jq");
    Checkout.tool("curl");
    try (Site site = Site.of(1).connectorSetting("reorder.window.ms", "40");
        Site grown = Site.of(2)) {
      ConnectRest worker = Platform.shared().worker();
      site.submit(worker);
      String path = "/connectors/" + site.name() + "/config";
      ObjectNode expected = (ObjectNode) worker.call("GET", path, null);
      expected.put("boards", grown.connectorSettings().get("boards"));
      String printed =
          Command.run(List.of("connector-config", "--array", grown.arrayFile().toString())).out();
      String update =
          Files.readString(Checkout.ROOT.resolve("docs/runbook.md"))
              .split("```sh|```", -1)[1]
              .replace("ticks connector-config --array array.csv", "printenv PRINTED")
              .replace("http://worker:8083/connectors/ticks/config", worker.url() + path);
      assertThat(update).contains(worker.url());

      try (Script shell =
          new Script(Checkout.ROOT, Map.of("PRINTED", printed), "sh", "-c", update)) {
        assertThat(shell.awaitExit()).as(shell.err()).isZero();
      }

      assertThat(worker.call("GET", path, null)).isEqualTo(expected);
    }
  }

  private static Map<String, String> errors(Map<String, String> changes) throws Exception {
    try (Site site = Site.of(2)) {
      Map<String, String> settings = site.connectorSettings();
      settings.put("name", site.name());
      settings.putAll(changes);
      JsonNode reply =
          Platform.shared()
              .worker()
              .call("PUT", "/connector-plugins/TicksSourceConnector/config/validate", settings);
      Map<String, String> errors = new TreeMap<>();
      for (JsonNode config : reply.get("configs")) {
        if (!config.at("/value/errors").isEmpty()) {
          errors.put(config.at("/value/name").asText(), config.at("/value/errors").toString());
        }
      }
      return errors;
    }
  }
}
