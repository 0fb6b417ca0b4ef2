package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.ticks.cli.Ticks;
import io.ticks.system.harness.Checkout;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked of the files that users deploy, with nothing running. */
class DeploymentFilesIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir private Path directory;

  @Test
  void thePluginHasConfluentHubsLayoutAndNoneOfKafkasJars() throws Exception {
    Path plugin = PluginZip.unzip(directory);
    JsonNode manifest = JSON.readTree(plugin.resolve("manifest.json").toFile());
    assertThat(plugin)
        .hasFileName(
            manifest.at("/owner/username").asText()
                + "-"
                + manifest.get("name").asText()
                + "-"
                + manifest.get("version").asText());
    assertThat(
            List.of(
                "doc/LICENSE",
                "doc/docs/deploy.md",
                "etc/connector.json",
                "etc/schemas/Trigger.avsc"))
        .allSatisfy(file -> assertThat(plugin.resolve(file)).isNotEmptyFile());
    try (Stream<Path> jars = Files.list(plugin.resolve("lib"))) {
      assertThat(jars.map(jar -> jar.getFileName().toString()))
          .contains("ticks-connector-" + PluginZip.VERSION + ".jar")
          .noneMatch(jar -> jar.contains("confluent-services"))
          .noneMatch(
              jar ->
                  jar.matches(
                      "(kafka-clients|kafka_|connect-|slf4j|log4j|jetty|zstd|ticks-(cli|streams|simulator)).*"));
    }
  }

  @Test
  void composeAcceptsTheFileWhichPublishesOnlyOnLoopback() throws Exception {
    Tool.require("docker-compose");
    JsonNode services =
        new YAMLMapper().readTree(Tool.run("docker-compose", "config")).get("services");
    assertThat(services.findValues("ports"))
        .isNotEmpty()
        .allSatisfy(
            ports -> assertThat(ports).allMatch(port -> port.toString().contains("127.0.0.1")));
    assertThat(services.findValuesAsText("image"))
        .isNotEmpty()
        .allMatch(image -> image.matches(".*:\\d+\\.\\d+\\.\\d+"));
    assertThat(Checkout.ROOT.resolve("compose/Dockerfile"))
        .content()
        .contains(
            "ticks-kafka-" + PluginZip.VERSION + ".tar",
            "ticks-kafka-connector-" + PluginZip.VERSION + ".zip");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " -f compose/real-boards.yml"})
  void composesDataOutlastsItsContainersWhichComeBackByThemselves(String more) throws Exception {
    Tool.require("docker-compose");
    JsonNode compose =
        new YAMLMapper()
            .readTree(
                Tool.run(("docker-compose -f docker-compose.yml" + more + " config").split(" ")));
    JsonNode kafka = compose.at("/services/kafka");

    assertThat(compose.get("volumes").has("kafka-data")).isTrue();
    assertThat(kafka.path("volumes").toString())
        .contains("kafka-data", kafka.at("/environment/KAFKA_LOG_DIRS").textValue());
    assertThat(kafka.get("image").asText())
        .as("a broker without KAFKA-20734")
        .doesNotMatch(".*:4\\.(3\\.\\d+|4\\.0)");
    assertThat(compose.get("services"))
        .allMatch(service -> service.path("restart").asText().matches("unless-stopped|on-failure"));
  }

  @Test
  void withRealBoardsTheWorkerIsOnTheHostAndListensOnLoopback() throws Exception {
    Tool.require("docker-compose");
    JsonNode services =
        new YAMLMapper()
            .readTree(
                Tool.run(
                    "docker-compose",
                    "-f",
                    "docker-compose.yml",
                    "-f",
                    "compose/real-boards.yml",
                    "config"))
            .get("services");
    JsonNode worker = services.get("connect");
    JsonNode register = services.get("register-connector");
    assertThat(List.of(worker, register))
        .allMatch(service -> service.path("network_mode").asText().equals("host"));
    assertThat(List.of("LISTENERS", "TICKS_METRICS_BIND", "BOOTSTRAP_SERVERS"))
        .allMatch(key -> worker.at("/environment/CONNECT_" + key).asText().contains("127.0.0.1"));
    assertThat(worker.path("extra_hosts").toString()).containsPattern("registry\\W+127.0.0.1");
    assertThat(register.path("extra_hosts").toString()).containsPattern("connect\\W+127.0.0.1");
    assertThat(register.get("command").toString()).contains("http://connect:8083/");
    assertThat(!services.has("simulator") || services.get("simulator").has("profiles")).isTrue();
  }

  @Test
  void theProfilesManifestNamesTheConverterThatConnectorConfigPrints() throws Exception {
    assertThat(
            Checkout.ROOT.resolve(
                "connector/src/confluent/META-INF/services/org.apache.kafka.connect.storage.Converter"))
        .hasContent(
            connectorConfig("schema.registry.client=confluent")
                .at("/config/value.converter")
                .asText());
  }

  @Test
  void theCommandsInTheComposeFileAreOnesThatTicksKnows() throws Exception {
    JsonNode services =
        new YAMLMapper()
            .readTree(Checkout.ROOT.resolve("docker-compose.yml").toFile())
            .get("services");
    for (String service : List.of("coincidence", "simulator")) {
      List<String> words = List.of(services.get(service).get("command").asText().split("\\s+"));
      assertThat(ticks(words.get(0), "--help"))
          .contains(words.stream().filter(word -> word.startsWith("--")).toList());
    }
  }

  @Test
  void theExampleConnectorIsWhatConnectorConfigPrints() throws Exception {
    assertThat(JSON.readTree(Checkout.ROOT.resolve("examples/connector.json").toFile()))
        .isEqualTo(connectorConfig(""));
  }

  @Test
  void composesConnectorIsWhatConnectorConfigPrintsForConfluentsClient() throws Exception {
    JsonNode printed =
        connectorConfig(
                "schema.registry.client=confluent\nschema.registry.url=http://registry:8081")
            .get("config");
    assertThat(printed.get("value.converter").asText())
        .isEqualTo("io.confluent.connect.avro.AvroConverter");
    assertThat(JSON.readTree(Checkout.ROOT.resolve("compose/connector-config.json").toFile()))
        .isEqualTo(printed);
  }

  @Test
  void prometheusRaisesTheExampleAlertsWhenItShould() throws Exception {
    Tool.require("promtool");
    assertThat(
            Tool.run(
                "promtool", "test", "rules", "system-tests/src/test/resources/alerts-test.yml"))
        .contains("SUCCESS");
  }

  private JsonNode connectorConfig(String properties) throws Exception {
    Path config = Files.writeString(directory.resolve("client.properties"), properties);
    return JSON.readTree(
        ticks(
            "connector-config",
            "--bind-address=0.0.0.0",
            "--array",
            Checkout.ROOT.resolve("examples/array.csv").toString(),
            "--command-config",
            config.toString()));
  }

  private static String ticks(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Ticks.run(new PrintWriter(out), new PrintWriter(err), args);
    assertThat(status).as(err.toString()).isZero();
    return out.toString();
  }
}
