package io.ticks.stack.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Schema FIRST =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final Schema WIDER =
      SchemaBuilder.record("R").fields().requiredInt("a").optionalInt("b").endRecord();
  private static final Schema BREAKING =
      SchemaBuilder.record("R").fields().requiredInt("c").endRecord();

  @TempDir private Path directory;
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() throws IOException {
    registry = EmbeddedRegistry.start(0, directory);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aSchemaHasOneIdAndOneVersionHoweverItIsSpaced() throws Exception {
    int id = register("s", FIRST).get("id").asInt();
    assertThat(
            ask("POST", "/subjects/s/versions", body(" \n" + FIRST.toString().replace(",", " , ")))
                .get("id")
                .asInt())
        .isEqualTo(id);
    assertThat(register("a%2Fb+c", FIRST).get("id").asInt()).isEqualTo(id);
    assertThat(get("/subjects")).hasToString("[\"a/b+c\",\"s\"]");
    assertThat(get("/subjects/s/versions")).hasToString("[1]");
    assertThat(get("/schemas/ids/" + id + "?fetchMaxId=false").get("schema").asText())
        .isEqualTo(FIRST.toString());
    assertThat(get("/subjects/s/versions/latest/schema")).hasToString(FIRST.toString());
    assertThat(ask("POST", "/subjects/s", body(FIRST.toString())).get("version").asInt())
        .isEqualTo(1);
  }

  @Test
  void anIncompatibleSchemaIsRefusedUntilTheLevelAllowsIt() throws Exception {
    register("s", FIRST);
    assertThat(register("s", WIDER).get("version").asInt()).isEqualTo(2);
    assertThat(
            ask("POST", "/compatibility/subjects/s/versions/latest", body(BREAKING.toString()))
                .get("is_compatible"))
        .hasToString("false");
    assertThat(register("s", BREAKING).get("error_code").asInt()).isEqualTo(40901);
    ask("PUT", "/config/s", "{\"compatibility\":\"none\"}");
    assertThat(register("s", BREAKING).get("version").asInt()).isEqualTo(3);
    assertThat(get("/config").get("compatibilityLevel").asText()).isEqualTo("BACKWARD");
  }

  @Test
  void aForwardLevelRefusesWhatOldReadersCannotRead() throws Exception {
    ask("PUT", "/config", "{\"compatibility\":\"FULL\"}");
    register("s", FIRST);
    assertThat(
            register("s", SchemaBuilder.record("R").fields().endRecord()).get("error_code").asInt())
        .isEqualTo(40901);
  }

  @Test
  void idsSurviveARestartAndADeletedSubject() throws Exception {
    register("s", FIRST);
    assertThat(ask("DELETE", "/subjects/s", "")).hasToString("[1]");
    register("s", BREAKING);
    stop();
    start();
    assertThat(get("/schemas/ids/1/schema")).hasToString(FIRST.toString());
    assertThat(get("/subjects/s/versions")).hasToString("[2]");
    assertThat(register("t", WIDER).get("id").asInt()).isEqualTo(3);
  }

  @Test
  void anySchemaIsCompatibleWithTheLatestOfAMissingSubject() throws Exception {
    assertThat(
            ask("POST", "/compatibility/subjects/none/versions/latest", body(FIRST.toString()))
                .get("is_compatible"))
        .hasToString("true");
  }

  @Test
  void aSubjectIsDeletedOnceAndThenPermanentlyWhileItsRecordsStayReadable() throws Exception {
    register("s", FIRST);
    ask("PUT", "/config/s", "{\"compatibility\":\"NONE\"}");
    ask("DELETE", "/subjects/s?permanent=false", "");
    assertThat(ask("DELETE", "/subjects/s", "").get("error_code").asInt()).isEqualTo(40404);
    assertThat(get("/subjects?deleted=true")).hasToString("[\"s\"]");
    assertThat(ask("DELETE", "/subjects/s?permanent=true", "")).hasToString("[1]");
    assertThat(ask("DELETE", "/subjects/s", "").get("error_code").asInt()).isEqualTo(40401);
    assertThat(get("/config/s").get("error_code").asInt()).isEqualTo(40408);
    assertThat(register("s", BREAKING).get("version").asInt()).isEqualTo(1);
    assertThat(get("/schemas/ids/1/schema")).hasToString(FIRST.toString());
  }

  @Test
  void aPermanentlyDeletedVersionLeavesTheOthersTheirNumbers() throws Exception {
    register("s", FIRST);
    register("s", WIDER);
    assertThat(ask("DELETE", "/subjects/s/versions/1", "")).hasToString("1");
    assertThat(ask("DELETE", "/subjects/s/versions/1", "").get("error_code").asInt())
        .isEqualTo(40406);
    assertThat(ask("DELETE", "/subjects/s/versions/1?permanent=true", "")).hasToString("1");
    register("s", FIRST);
    assertThat(get("/subjects/s/versions?deleted=true")).hasToString("[2,3]");
  }

  @Test
  void reorderedPropertiesAreTheSameVersionButAnotherValueIsNot() throws Exception {
    String path = "/subjects/s/versions";
    ask("POST", path, body("{\"type\":\"int\",\"a\":1,\"b\":2}"));
    String reordered = body("{\"b\":2,\"a\":1,\"type\":\"int\"}");
    assertThat(ask("POST", path, reordered).get("version").asInt()).isEqualTo(1);
    assertThat(ask("POST", "/subjects/s", reordered).get("id").asInt()).isEqualTo(1);
    ask("POST", path, body("{\"type\":\"int\",\"a\":1,\"b\":3}"));
    assertThat(get(path)).hasToString("[1,2]");
  }

  @Test
  void aDeletedLevelGivesWayToTheDefault() throws Exception {
    ask("PUT", "/config/s", "{\"compatibility\":\"NONE\"}");
    assertThat(ask("DELETE", "/config/s", "").get("compatibilityLevel").asText()).isEqualTo("NONE");
    assertThat(get("/config/s?defaultToGlobal=true").get("compatibilityLevel").asText())
        .isEqualTo("BACKWARD");
  }

  @Test
  void listsAreNarrowedByASubjectPrefix() throws Exception {
    register("a&b-value", FIRST);
    register("a-value", FIRST);
    assertThat(get("/subjects?subjectPrefix=a%26")).hasToString("[\"a&b-value\"]");
    assertThat(get("/schemas?subjectPrefix=a-").findValuesAsText("subject"))
        .containsExactly("a-value");
    assertThat(get("/subjects?subjectPrefix=:*:")).hasSize(2);
  }

  /** Release 0.1.0 wrote this file. It gave reordered properties a version of their own. */
  @Test
  void theReleasesFileOpensWithEveryIdVersionAndLevel() throws Exception {
    stop();
    try (InputStream released = getClass().getResourceAsStream("/released-schemas.json")) {
      Files.copy(released, directory.resolve("schemas.json"));
    }
    start();
    String second = body("{\"type\":\"int\",\"b\":2,\"a\":1}");
    assertThat(ask("POST", "/subjects/s/versions", second).get("id").asInt()).isEqualTo(2);
    assertThat(get("/subjects/s/versions")).hasToString("[1,2]");
    assertThat(get("/config/s").get("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(get("/schemas/ids/3/schema")).hasToString("\"string\"");
    assertThat(register("gone", FIRST).get("version").asInt()).isEqualTo(2);
  }

  @Test
  void aDamagedFileIsNamedAndLeftAlone() throws Exception {
    Path file = Files.writeString(directory.resolve("schemas.json"), "{\"schemas\": [");
    assertThatThrownBy(() -> EmbeddedRegistry.start(0, directory))
        .hasMessageContaining(file + " is damaged");
    assertThat(file).hasContent("{\"schemas\": [");
  }

  @Test
  void aSchemaThatCannotBeStoredIsNotGivenAnId() throws Exception {
    Files.createDirectory(directory.resolve("schemas.json.new"));
    assertThat(register("s", FIRST).get("error_code").asInt()).isEqualTo(50001);
    assertThat(get("/subjects")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GET|/schemas/ids/9||40403",
        "GET|/schemas/ids/x||40403",
        "GET|/subjects/none/versions||40401",
        "GET|/subjects/s/versions/2||40402",
        "GET|/subjects/s/versions/0||42202",
        "GET|/config/s||40408",
        "DELETE|/config/s||40401",
        "DELETE|/subjects/none||40401",
        "DELETE|/subjects/s?permanent=true||40405",
        "DELETE|/subjects/s/versions/1?permanent=true||40407",
        "POST|/compatibility/subjects/none/versions/1|{\"schema\":\"\\\"int\\\"\"}|40402",
        "GET|/associations/resources/-/t||404",
        "POST|/subjects/s|{\"schema\":\"\\\"int\\\"\"}|40403",
        "POST|/subjects/s/versions|{|400",
        "POST|/subjects/s/versions||42201",
        "POST|/subjects/s/versions|{\"schema\":\"{}\"}|42201",
        "POST|/subjects/s/versions|{\"schema\":\"\\\"int\\\"\",\"schemaType\":\"JSON\"}|42201",
        "POST|/subjects/a%0Ab/versions|{\"schema\":\"\\\"int\\\"\"}|42208",
        "PUT|/config|{\"compatibility\":\"SOME\"}|42203"
      })
  void aBadRequestGetsConfluentsErrorCode(String method, String path, String body, int code)
      throws Exception {
    register("s", FIRST);
    assertThat(ask(method, path, body == null ? "" : body).get("error_code").asInt())
        .isEqualTo(code);
  }

  @Test
  void aRequestIsLimitedInSizeAndDepth() throws Exception {
    assertThat(
            ask("POST", "/subjects/s/versions", body("x".repeat(256 << 10)))
                .get("error_code")
                .asInt())
        .isEqualTo(413);
    assertThat(
            ask("POST", "/subjects/s/versions", body("[".repeat(100_000)))
                .get("error_code")
                .asInt())
        .isEqualTo(42201);
  }

  @Test
  void aFormPostChangesNothing() throws Exception {
    assertThat(
            send("POST", "/subjects/s/versions", "text/plain", body(FIRST.toString())).statusCode())
        .isEqualTo(415);
    assertThat(get("/subjects")).isEmpty();
  }

  private JsonNode register(String subject, Schema schema) throws Exception {
    return ask("POST", "/subjects/" + subject + "/versions", body(schema.toString()));
  }

  private JsonNode get(String path) throws Exception {
    return ask("GET", path, "");
  }

  private JsonNode ask(String method, String path, String body) throws Exception {
    HttpResponse<String> response =
        send(method, path, "application/vnd.schemaregistry.v1+json", body);
    JsonNode answer = JSON.readTree(response.body());
    assertThat(answer.path("error_code").asText("200")).startsWith("" + response.statusCode());
    return answer;
  }

  private HttpResponse<String> send(String method, String path, String type, String body)
      throws Exception {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(registry.url() + path))
            .header("Content-Type", type)
            .method(method, BodyPublishers.ofString(body))
            .build(),
        BodyHandlers.ofString());
  }

  private static String body(String schema) {
    return JSON.createObjectNode().put("schema", schema).toString();
  }
}
