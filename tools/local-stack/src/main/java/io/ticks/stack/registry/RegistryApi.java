package io.ticks.stack.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.ticks.stack.registry.Catalogue.Version;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;

/** The REST resources, apart from HTTP. Each answer is a value to be written as JSON. */
final class RegistryApi {
  private final SchemaStore store;

  /** A request. {@code path} holds the decoded segments, none of them empty. */
  record Request(String method, List<String> path, String query, JsonNode body) {
    /** The method and the path with a star for each name or number: "GET subjects * versions". */
    String route() {
      List<String> words = new ArrayList<>(path);
      int variable =
          !path.isEmpty() && List.of("schemas", "compatibility").contains(path.get(0)) ? 2 : 1;
      for (; variable < words.size(); variable += 2) {
        words.set(variable, "*");
      }
      return (method + " " + String.join(" ", words)).strip();
    }

    String at(int index) {
      return path.get(index);
    }
  }

  RegistryApi(SchemaStore store) {
    this.store = store;
  }

  synchronized Object answer(Request request) {
    return switch (request.route()) {
      case "GET" -> Map.of();
      case "GET mode" -> Map.of("mode", "READWRITE");
      case "GET schemas" -> store.versions().stream().map(this::describe).toList();
      case "GET schemas types" -> List.of("AVRO");
      case "GET schemas ids *" -> Map.of("schema", store.schema(id(request)));
      case "GET schemas ids * schema" -> new RawValue(store.schema(id(request)));
      case "GET schemas ids * subjects" ->
          uses(id(request)).stream().map(Version::subject).toList();
      case "GET schemas ids * versions" ->
          uses(id(request)).stream()
              .map(use -> Map.of("subject", use.subject(), "version", use.version()))
              .toList();
      case "GET subjects" ->
          store.versions().stream().map(Version::subject).distinct().sorted().toList();
      case "POST subjects *" -> describe(lookUp(request.at(1), schema(request)));
      case "DELETE subjects *" -> delete(store.versions(request.at(1)));
      case "GET subjects * versions" -> numbers(store.versions(request.at(1)));
      case "POST subjects * versions" -> describe(store.register(request.at(1), schema(request)));
      case "GET subjects * versions *" -> describe(version(request.at(1), request.at(3)));
      case "GET subjects * versions * schema" ->
          new RawValue(store.schema(version(request.at(1), request.at(3)).id()));
      case "DELETE subjects * versions *" ->
          delete(List.of(version(request.at(1), request.at(3)))).get(0);
      case "POST compatibility subjects * versions" ->
          check(request, store.versionsOrNone(request.at(2)));
      case "POST compatibility subjects * versions *" ->
          check(request, List.of(version(request.at(2), request.at(4))));
      case "GET config" -> Map.of("compatibilityLevel", store.level(SchemaStore.ALL_SUBJECTS));
      case "GET config *" -> Map.of("compatibilityLevel", subjectLevel(request));
      case "PUT config" -> setLevel(SchemaStore.ALL_SUBJECTS, request);
      case "PUT config *" -> setLevel(request.at(1), request);
      default -> throw new Refusal(Refusal.NO_SUCH_RESOURCE, "HTTP 404 Not Found");
    };
  }

  private Map<String, Object> describe(Version version) {
    return Map.of(
        "subject",
        version.subject(),
        "version",
        version.version(),
        "id",
        version.id(),
        "schema",
        store.schema(version.id()));
  }

  private List<Version> uses(int id) {
    String text = store.schema(id);
    return store.versions().stream().filter(use -> store.schema(use.id()).equals(text)).toList();
  }

  private Version lookUp(String subject, Schema schema) {
    List<Version> versions = store.versions(subject);
    return store
        .find(subject, schema)
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.NO_SUCH_SCHEMA,
                    "Schema not found among versions " + numbers(versions)));
  }

  private Version version(String subject, String name) {
    List<Version> versions = store.versions(subject);
    if (name.equals("latest") || name.equals("-1")) {
      return versions.get(versions.size() - 1);
    }
    if (!name.matches("[1-9][0-9]{0,8}")) {
      throw new Refusal(Refusal.INVALID_VERSION, "A version is a number from 1, or \"latest\".");
    }
    return versions.stream()
        .filter(version -> version.version() == Integer.parseInt(name))
        .findFirst()
        .orElseThrow(() -> new Refusal(Refusal.NO_SUCH_VERSION, "Version " + name + " not found."));
  }

  private List<Integer> delete(List<Version> versions) {
    store.delete(versions);
    return numbers(versions);
  }

  private Map<String, Object> check(Request request, List<Version> against) {
    List<String> objections = store.objections(request.at(2), schema(request), against);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private Compatibility subjectLevel(Request request) {
    String subject = request.at(1);
    if (!store.hasOwnLevel(subject) && !request.query().contains("defaultToGlobal=true")) {
      throw new Refusal(
          Refusal.NO_SUBJECT_LEVEL,
          "Subject '" + subject + "' has no compatibility level of its own.");
    }
    return store.level(subject);
  }

  private Map<String, Object> setLevel(String subject, Request request) {
    String name = request.body().path("compatibility").asText().toUpperCase(Locale.ROOT);
    Compatibility level =
        Arrays.stream(Compatibility.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        Refusal.INVALID_LEVEL,
                        "\"compatibility\" must be one of "
                            + Arrays.toString(Compatibility.values())));
    store.setLevel(subject, level);
    return Map.of("compatibility", level);
  }

  private static List<Integer> numbers(List<Version> versions) {
    return versions.stream().map(Version::version).toList();
  }

  private static int id(Request request) {
    try {
      return Integer.parseInt(request.at(2));
    } catch (NumberFormatException e) {
      throw new Refusal(Refusal.NO_SUCH_SCHEMA, "A schema id is a number.");
    }
  }

  private static Schema schema(Request request) {
    JsonNode body = request.body();
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new Refusal(
          Refusal.INVALID_SCHEMA,
          "The embedded registry takes only Avro schemas with no references.");
    }
    if (!body.path("schema").isTextual()) {
      throw new Refusal(
          Refusal.INVALID_SCHEMA, "Send {\"schema\": \"...\"}, with the schema as a JSON string.");
    }
    try {
      return new Schema.Parser().parse(body.get("schema").asText());
    } catch (RuntimeException | StackOverflowError e) {
      // Avro's parser throws several unrelated kinds, and recurses as deep as the text is nested.
      throw new Refusal(Refusal.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }
}
