package io.ticks.system.deploy;

import static io.ticks.system.harness.Eventually.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.Ports;
import io.ticks.stack.registry.EmbeddedRegistry;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Overlapping;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.InputStream;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The plugin zip on the workers that users already have. */
@ParameterizedClass(name = "Connect {1}")
@CsvSource({"oldest, 3.9.0", "newest, 4.4.0"})
class StockWorkerIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir private static Path directory;
  private static StockWorker process;
  private static ConnectRest worker;
  private static int metricsPort;

  @Parameter(0)
  private String age;

  @Parameter(1)
  private String version;

  @BeforeParameterizedClassInvocation
  static void start(String age) throws Exception {
    metricsPort = Ports.free();
    process =
        new StockWorker(
            age,
            directory,
            Map.of(
                "bootstrap.servers",
                Platform.shared().bootstrapServers(),
                "task.shutdown.graceful.timeout.ms",
                "2000",
                "rest.extension.classes",
                "io.ticks.connector.TicksMetricsExtension",
                "ticks.metrics.port",
                String.valueOf(metricsPort)));
    worker = process.rest();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    process.close();
  }

  @Test
  @Overlapping
  void theWorkerFindsThePluginByItsManifests() throws Exception {
    assertThat(worker.call("GET", "/", null).get("version").asText()).as(age).isEqualTo(version);
    assertThat(worker.call("GET", "/connector-plugins?connectorsOnly=false", null))
        .map(plugin -> plugin.get("class").asText() + " " + plugin.path("version").asText())
        .contains(
            "io.ticks.connector.TicksSourceConnector " + PluginZip.VERSION,
            "io.ticks.connector.TicksAvroConverter " + PluginZip.VERSION);
  }

  @Test
  @Overlapping
  void validationPutsEachErrorOnItsField() throws Exception {
    try (Site site = Site.of(1)) {
      site.connectorSetting("name", site.name());
      assertThat(fieldsInError(site)).isEmpty();
      site.connectorSetting("boards", "one")
          .connectorSetting("value.converter.schema.registry.url", "no-scheme");
      assertThat(fieldsInError(site))
          .containsExactlyInAnyOrder("boards", "value.converter.schema.registry.url");
    }
  }

  @Test
  @Overlapping
  void aConnectorIsCreatedPausedResumedReconfiguredAndDeleted() throws Exception {
    try (Site site = Site.of(2).batches(false)) {
      site.deploy(worker);
      Recorder recorder = site.record();
      Traffic traffic = site.send(500);
      await("the first trigger").until(() -> recorder.published(1) > 0);

      worker.call("PUT", path(site) + "/pause", null);
      awaitTask(site, "PAUSED");
      traffic.runSeconds(0.5);
      worker.call("PUT", path(site) + "/resume", null);
      awaitTask(site, "RUNNING");
      traffic.finish();
      Eventually.accountsForEveryTrigger(traffic, recorder);
      assertThat(recorder.incidents("lost")).isEmpty();
      await("the metrics")
          .untilAsserted(
              () ->
                  assertThat(metrics())
                      .contains(
                          "ticks_board_published_total{connector=\"%s\",telescope=\"1\"} %d.0"
                              .formatted(site.name(), traffic.sent(1))));
      traffic.close();

      site.batches(true).submit(worker);
      site.send(500);
      assertThat(Values.await(site, site.cluster().topics().triggerBatches(), 1)).isNotEmpty();

      worker.call("DELETE", path(site), null);
      awaitFreePort(site);
      await("the metrics to go")
          .untilAsserted(() -> assertThat(metrics()).doesNotContain('"' + site.name() + '"'));
    }
  }

  @Test
  @Overlapping
  void itWorksWithJsonConverterAndAStockTransform() throws Exception {
    try (Site site = Site.of(1).batches(false)) {
      Map.of(
              "value.converter", "org.apache.kafka.connect.json.JsonConverter",
              "value.converter.schemas.enable", "false",
              "transforms", "site",
              "transforms.site.type", "org.apache.kafka.connect.transforms.InsertField$Value",
              "transforms.site.static.field", "site",
              "transforms.site.static.value", "north")
          .forEach(site::connectorSetting);
      site.submit(worker);
      Values.await(site, site.cluster().topics().status(), 1);
      Traffic traffic = site.send(500);
      traffic.runSeconds(0.3);
      traffic.finish();

      List<byte[]> values = Values.await(site, site.cluster().topics().triggers(), traffic.sent(1));
      assertThat(values)
          .isNotEmpty()
          .hasSize((int) traffic.sent(1))
          .allSatisfy(
              value -> {
                JsonNode trigger = JSON.readTree(value);
                assertThat(trigger.get("site").asText()).isEqualTo("north");
                assertThat(trigger.get("telescope_id").asInt()).isEqualTo(1);
                assertThat(trigger.get("tai_seconds").asLong())
                    .isCloseTo(traffic.nowNanos() / 1_000_000_000, within(300L));
              });

      site.batches(true).submit(worker);
      traffic.close();
      site.send(500);
      JsonNode batch =
          JSON.readTree(Values.await(site, site.cluster().topics().triggerBatches(), 1).get(0));
      assertThat(batch.get("nanoseconds"))
          .isNotEmpty()
          .hasSameSizeAs(batch.get("busy"))
          .hasSameSizeAs(batch.get("readout_counter"));
    }
  }

  @Test
  @Overlapping
  void aTaskThatWaitsForTheRegistryCanBeRestartedAndDeleted() throws Exception {
    int port = Ports.free();
    Map<String, String> properties =
        Platform.properties(Platform.shared().bootstrapServers(), "http://127.0.0.1:" + port);
    try (Site restarted = new Site(Site.boards(1), properties);
        Site deleted = new Site(Site.boards(1), properties)) {
      restarted.submit(worker);
      deleted.submit(worker);
      awaitWaiting(restarted);
      awaitWaiting(deleted);

      worker.call("DELETE", path(deleted), null);
      awaitFreePort(deleted);
      worker.call("POST", path(restarted) + "/tasks/0/restart", null);
      await("the new task to wait in its turn")
          .until(() -> waits(restarted) > 1 || worker.failure(restarted.name()).isPresent());
      assertThat(worker.failure(restarted.name())).isEmpty();
      Traffic traffic = restarted.send(500);
      traffic.runSeconds(0.5);
      traffic.finish();
      restarted.own(EmbeddedRegistry.start(port, null));

      Eventually.accountsForEveryTrigger(traffic, restarted.record());
    }
  }

  @Test
  @Overlapping
  void theExampleConnectorIsCreatedByTheExampleCurlLine() throws Exception {
    Tool.require("curl");
    try (Site site = Site.of(4)) {
      // Only names and addresses change, so that the test keeps to its own ports and topics.
      ObjectNode example =
          (ObjectNode) JSON.readTree(Checkout.ROOT.resolve("examples/connector.json").toFile());
      example.put("name", site.name());
      for (String key :
          List.of(
              "boards", "bind.address", "topic.prefix", "value.converter.schema.registry.url")) {
        example.withObject("config").put(key, site.connectorSettings().get(key));
      }
      Path file = directory.resolve(site.name() + ".json");
      JSON.writeValue(file.toFile(), example);

      Tool.run("examples/create-connector.sh", worker.url(), file.toString());
      site.own(() -> worker.call("DELETE", path(site), null));
      Values.await(site, site.cluster().topics().status(), 1);
      Traffic traffic = site.send(500);
      traffic.runSeconds(0.3);
      traffic.finish();

      Eventually.accountsForEveryTrigger(traffic, site.record());
    }
  }

  private static List<String> fieldsInError(Site site) throws Exception {
    JsonNode reply =
        worker.call(
            "PUT",
            "/connector-plugins/TicksSourceConnector/config/validate",
            site.connectorSettings());
    return reply.findValues("value").stream()
        .filter(value -> !value.path("errors").isEmpty())
        .map(value -> value.get("name").asText())
        .toList();
  }

  private static void awaitTask(Site site, String state) {
    await(state)
        .until(() -> worker.status(site.name()).at("/tasks/0/state").asText().equals(state));
  }

  private static void awaitWaiting(Site site) {
    await("the converter to wait").until(() -> waits(site) > 0);
  }

  private static long waits(Site site) throws Exception {
    return process
        .output()
        .lines()
        .filter(
            line ->
                line.contains("subject " + site.name() + ".")
                    && line.contains("waiting for the schema registry"))
        .count();
  }

  private static void awaitFreePort(Site site) {
    InetSocketAddress address =
        new InetSocketAddress(Ports.LOOPBACK, site.array().telescopes().get(0).port());
    await("the port to be freed")
        .untilAsserted(
            () ->
                assertThatCode(() -> new DatagramSocket(address).close())
                    .doesNotThrowAnyException());
  }

  private static String metrics() throws Exception {
    try (InputStream page =
        URI.create("http://127.0.0.1:" + metricsPort + "/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8);
    }
  }

  private static String path(Site site) {
    return "/connectors/" + site.name();
  }
}
