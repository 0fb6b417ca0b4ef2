package io.ticks.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.cli.CommandResult;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigTransformer;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectorConfigCommandTest {
  @TempDir Path directory;

  @Test
  void theJsonHoldsTheBoardsAndNamesNoFile() throws IOException {
    CommandResult run =
        CommandResult.ticks(
            "connector-config", "--array", array("192.0.2.7"), "--name", "a \"b\"", "--batches");
    JsonNode json = new ObjectMapper().readTree(run.out());
    assertThat(json.get("name").asText()).isEqualTo("a \"b\"");
    assertThat(json.at("/config/boards").asText()).isEqualTo("7@192.0.2.7:55000,8@127.0.0.1:55001");
    assertThat(json.at("/config/batches").asText()).isEqualTo("true");
    assertThat(json.at("/config/bind.address").asText()).isEqualTo("0.0.0.0");
    assertThat(run.out()).doesNotContain("array.csv");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void theSpiWordCanBeDeclaredNoTriggerType() throws IOException {
    assertThat(
            CommandResult.ticks(
                    "connector-config", "--array", array("127.0.0.7"), "--no-trigger-types")
                .out())
        .contains("\"trigger.types\": \"false\"");
  }

  @Test
  void theReplicationFactorGoesToTheTopicsThatConnectCreates() throws IOException {
    Path config = Files.writeString(directory.resolve("client.properties"), "replication.factor=3");

    assertThat(
            CommandResult.ticks(
                    "connector-config", "--array", array("127.0.0.7"), "--command-config", config)
                .out())
        .contains("\"topic.creation.default.replication.factor\": \"3\"");
  }

  @Test
  void boardsOnLoopbackAreHeardOnlyOnLoopback() throws IOException {
    assertThat(CommandResult.ticks("connector-config", "--array", array("127.0.0.7")).out())
        .contains("\"bind.address\": \"127.0.0.1\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aPropertiesFileFromWindowsGivesItsRegistrySettingsAndNoneOfKafkas(String charset)
      throws IOException {
    String text =
        "\uFEFFschema.registry.url=https://registry.example \r\nbasic.auth.user.info=me:s\u00e9same\r\nssl.key.password=other\r\n";
    Path config =
        Files.writeString(directory.resolve("client.properties"), text, Charset.forName(charset));
    CommandResult run =
        CommandResult.ticks(
            "connector-config", "--array", array("127.0.0.7"), "--command-config", config);
    assertThat(run.out())
        .contains("\"https://registry.example\"", "value.converter.basic.auth.user.info")
        .doesNotContain("other", "me:s");
    assertThat(run.err()).hasLineCount(1).contains("secret").doesNotContain("s\u00e9same");
  }

  @ParameterizedTest
  @ValueSource(strings = {"builtin", "confluent"})
  void confluentsSettingsArePassedOnAndNamedIfTheConverterLacksThem(String client)
      throws IOException {
    List<String> keys =
        List.of(
            "normalize.schemas",
            "proxy.host",
            "proxy.port",
            "max.retries",
            "context.name.strategy");
    Path config =
        Files.writeString(
            directory.resolve("client.properties"),
            String.join("=true\n", keys) + "=true\nretries=3\nschema.registry.client=" + client);
    CommandResult run =
        CommandResult.ticks(
            "connector-config", "--array", array("127.0.0.7"), "--command-config", config);
    assertThat(keys).allMatch(key -> run.out().contains("\"value.converter." + key + "\""));
    assertThat(run.out()).doesNotContain("converter.retries", "registry.client");
    if (client.equals("builtin")) {
      assertThat(run.err())
          .contains("in context.name.strategy, max.retries, proxy.host, proxy.port,");
    } else {
      assertThat(run.err()).isEmpty();
      assertThat(run.out()).contains("subject.TopicNameStrategy");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "basic.auth.user.info, me:s3cret",
    "bearer.auth.token, s3cret",
    "schema.registry.ssl.keystore.password, s3cret",
    "schema.registry.ssl.keystore.key, s3cret",
    "schema.registry.url, 'https://one.example,https://me:s3cret@two.example'"
  })
  void aSecretBecomesAPlaceholderThatKafkasProviderFills(String key, String secret)
      throws IOException {
    Path config = Files.writeString(directory.resolve("client.properties"), key + "=" + secret);

    CommandResult run =
        CommandResult.ticks(
            "connector-config", "--array", array("127.0.0.7"), "--command-config", config);

    assertThat(run.out() + run.err()).doesNotContain("s3cret");
    String file = "/etc/ticks/secrets.properties";
    assertThat(run.err())
        .contains(key + " in " + file, "config.providers=file", FileConfigProvider.class.getName());
    String placeholder =
        new ObjectMapper().readTree(run.out()).at("/config/value.converter." + key).asText();
    try (FileConfigProvider provider = new FileConfigProvider()) {
      provider.configure(Map.of());
      assertThat(
              new ConfigTransformer(Map.of("file", provider))
                  .transform(Map.of(key, placeholder.replace(file, config.toString())))
                  .data())
          .containsEntry(key, secret);
    }
  }

  @Test
  void aPlaceholderOfTheUsersOwnStays() throws IOException {
    CommandResult run =
        CommandResult.ticks(
            "connector-config",
            "--array",
            array("127.0.0.7"),
            "--set",
            "value.converter.basic.auth.user.info=${env:LOGIN}");

    assertThat(run.out()).contains("${env:LOGIN}");
    assertThat(run.err()).isEmpty();
  }

  private Path array(String firstAddress) throws IOException {
    return Files.writeString(
        directory.resolve("array.csv"),
        "telescope_id,address,port\n7," + firstAddress + ",55000\n8,127.0.0.1,55001\n");
  }
}
