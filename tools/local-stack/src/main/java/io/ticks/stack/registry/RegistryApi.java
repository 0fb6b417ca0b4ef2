package io.ticks.stack.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.ticks.stack.registry.Catalogue.Version;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The REST resources, apart from HTTP. Each answer is a value to be written as JSON. */
final class RegistryApi {
  private static final String DELETE_FIRST = " is in use; delete it without permanent=true first.";
  private static final String DELETED_ALREADY = " is deleted; permanent=true removes it for good.";

  private final SchemaStore store;

  /** A request. {@code path} holds the decoded segments, none of them empty. */
  record Request(String method, List<String> path, Map<String, String> query, JsonNode body) {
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

    boolean flag(String name) {
      return Boolean.parseBoolean(query.get(name));
    }
  }

  RegistryApi(SchemaStore store) {
    this.store = store;
  }

  synchronized Object answer(Request request) {
    return switch (request.route()) {
      case "GET" -> Map.of();
      case "GET mode" -> Map.of("mode", "READWRITE");
      case "GET schemas" -> listed(request).map(this::describe).toList();
      case "GET schemas types" -> List.of("AVRO");
      case "GET schemas ids *" -> Map.of("schema", store.schema(id(request)));
      case "GET schemas ids * schema" -> new RawValue(store.schema(id(request)));
      case "GET schemas ids * subjects" ->
          uses(id(request)).stream().map(Version::subject).toList();
      case "GET schemas ids * versions" ->
          uses(id(request)).stream()
              .map(use -> Map.of("subject", use.subject(), "version", use.version()))
              .toList();
      case "GET subjects" -> listed(request).map(Version::subject).distinct().sorted().toList();
      case "POST subjects *" -> describe(lookUp(request.at(1), schema(request)));
      case "DELETE subjects *" -> deleteSubject(request.at(1), request.flag("permanent"));
      case "GET subjects * versions" ->
          numbers(store.versions(request.at(1), request.flag("deleted")));
      case "POST subjects * versions" -> describe(store.register(request.at(1), schema(request)));
      case "GET subjects * versions *" -> describe(version(request, request.flag("deleted")));
      case "GET subjects * versions * schema" ->
          new RawValue(store.schema(version(request, request.flag("deleted")).id()));
      case "DELETE subjects * versions *" -> deleteVersion(request);
      case "POST compatibility subjects * versions" ->
          check(request, store.versionsOrNone(request.at(2), false));
      case "POST compatibility subjects * versions *" ->
          check(request, named(store.versionsOrNone(request.at(2), false), request.at(4)));
      case "GET config" -> Map.of("compatibilityLevel", store.level(SchemaStore.ALL_SUBJECTS));
      case "GET config *" -> Map.of("compatibilityLevel", subjectLevel(request));
      case "PUT config" -> setLevel(SchemaStore.ALL_SUBJECTS, request);
      case "PUT config *" -> setLevel(request.at(1), request);
      case "DELETE config" -> removeLevel(SchemaStore.ALL_SUBJECTS);
      case "DELETE config *" -> removeLevel(request.at(1));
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

  private Stream<Version> listed(Request request) {
    // ":*:" stands for every context, and here there is only one.
    String prefix = request.query().getOrDefault("subjectPrefix", "").replaceFirst("^:\\*:", "");
    return store.versions(request.flag("deleted")).stream()
        .filter(version -> version.subject().startsWith(prefix));
  }

  private List<Version> uses(int id) {
    String text = store.schema(id);
    return store.versions(false).stream()
        .filter(use -> store.schema(use.id()).equals(text))
        .toList();
  }

  private Version lookUp(String subject, Schema schema) {
    List<Version> versions = store.versions(subject, false);
    return store
        .find(subject, schema)
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.NO_SUCH_SCHEMA,
                    "Schema not found among versions " + numbers(versions)));
  }

  private Version version(Request request, boolean deletedToo) {
    return named(store.versions(request.at(1), deletedToo), request.at(3)).get(0);
  }

  /** The one version that is meant, or none if it is the latest of none. */
  private static List<Version> named(List<Version> versions, String name) {
    if (isLatest(name)) {
      return versions.subList(Math.max(0, versions.size() - 1), versions.size());
    }
    if (!name.matches("[1-9][0-9]{0,8}")) {
      throw new Refusal(Refusal.INVALID_VERSION, "A version is a number from 1, or \"latest\".");
    }
    return versions.stream()
        .filter(version -> version.version() == Integer.parseInt(name))
        .findFirst()
        .map(List::of)
        .orElseThrow(() -> new Refusal(Refusal.NO_SUCH_VERSION, "Version " + name + " not found."));
  }

  private static boolean isLatest(String name) {
    return name.equals("latest") || name.equals("-1");
  }

  private List<Integer> deleteSubject(String subject, boolean permanent) {
    List<Version> all = store.versions(subject, true);
    List<Version> live = store.versionsOrNone(subject, false);
    String what = "Subject '" + subject + "'";
    if (permanent) {
      require(live.isEmpty(), Refusal.SUBJECT_NOT_DELETED, what + DELETE_FIRST);
      store.deletePermanently(subject, all);
      return numbers(all);
    }
    require(!live.isEmpty(), Refusal.SUBJECT_DELETED, what + DELETED_ALREADY);
    store.delete(live);
    return numbers(live);
  }

  private int deleteVersion(Request request) {
    boolean permanent = request.flag("permanent");
    Version version = version(request, permanent || !isLatest(request.at(3)));
    String what = "Version " + version.version() + " of subject '" + version.subject() + "'";
    if (permanent) {
      require(version.deleted(), Refusal.VERSION_NOT_DELETED, what + DELETE_FIRST);
      store.deletePermanently(version.subject(), List.of(version));
    } else {
      require(!version.deleted(), Refusal.VERSION_DELETED, what + DELETED_ALREADY);
      store.delete(List.of(version));
    }
    return version.version();
  }

  private static void require(boolean condition, int errorCode, String message) {
    if (!condition) {
      throw new Refusal(errorCode, message);
    }
  }

  private Map<String, Object> check(Request request, List<Version> against) {
    List<String> objections = store.objections(request.at(2), schema(request), against);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private Compatibility subjectLevel(Request request) {
    String subject = request.at(1);
    if (!store.hasOwnLevel(subject) && !request.flag("defaultToGlobal")) {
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

  private Map<String, Object> removeLevel(String subject) {
    if (!subject.equals(SchemaStore.ALL_SUBJECTS) && !store.hasOwnLevel(subject)) {
      throw Refusal.noSuchSubject(subject);
    }
    Compatibility former = store.level(subject);
    store.removeLevel(subject);
    return Map.of("compatibilityLevel", former);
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
