package io.ticks.stack.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.stack.registry.Catalogue.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The registry's rules. A change is on disk before anyone hears of it. Not thread-safe. */
final class SchemaStore {
  /** The subject under which the default compatibility level is kept. */
  static final String ALL_SUBJECTS = "";

  private static final int MAX_ENTRIES = 2000;
  private static final int MAX_TOTAL_SCHEMA_CHARS = 16 << 20;
  private static final int MAX_SUBJECT_CHARS = 512;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final @Nullable Path file;
  private Catalogue catalogue;

  SchemaStore(@Nullable Path directory) throws IOException {
    this.file =
        directory == null ? null : Files.createDirectories(directory).resolve("schemas.json");
    this.catalogue = file != null && Files.exists(file) ? Catalogue.read(file) : Catalogue.empty();
  }

  List<Version> versions(boolean deletedToo) {
    return catalogue.versions().stream().filter(one -> deletedToo || !one.deleted()).toList();
  }

  List<Version> versions(String subject, boolean deletedToo) {
    List<Version> versions = versionsOrNone(subject, deletedToo);
    if (versions.isEmpty()) {
      throw Refusal.noSuchSubject(subject);
    }
    return versions;
  }

  List<Version> versionsOrNone(String subject, boolean deletedToo) {
    return versions(deletedToo).stream().filter(one -> one.subject().equals(subject)).toList();
  }

  String schema(int id) {
    if (id < 1 || id > catalogue.schemas().size()) {
      throw new Refusal(Refusal.NO_SUCH_SCHEMA, "Schema " + id + " not found");
    }
    return catalogue.schemas().get(id - 1);
  }

  /** The version with this very text, or else one that differs only in its properties' order. */
  Optional<Version> find(String subject, Schema schema) {
    String text = schema.toString();
    JsonNode tree = tree(text);
    List<Version> versions = versionsOrNone(subject, false);
    return versions.stream()
        .filter(one -> schema(one.id()).equals(text))
        .findFirst()
        .or(() -> versions.stream().filter(one -> tree(schema(one.id())).equals(tree)).findFirst());
  }

  Version register(String subject, Schema schema) {
    return find(subject, schema).orElseGet(() -> add(subject, schema));
  }

  List<String> objections(String subject, Schema schema, List<Version> against) {
    List<Schema> earlier =
        against.stream().map(version -> new Schema.Parser().parse(schema(version.id()))).toList();
    return level(subject).objections(schema, earlier);
  }

  /** The schemas themselves stay, so that old records can still be read. */
  void delete(List<Version> doomed) {
    change(
        draft ->
            draft
                .versions()
                .replaceAll(
                    old ->
                        doomed.contains(old)
                            ? new Version(old.subject(), old.version(), old.id(), true)
                            : old));
  }

  /** Forgets versions. A subject that has none left loses its level, and begins again at 1. */
  void deletePermanently(String subject, List<Version> doomed) {
    change(
        draft -> {
          draft.versions().removeAll(doomed);
          if (draft.versions().stream().noneMatch(left -> left.subject().equals(subject))) {
            draft.levels().remove(subject);
          }
        });
  }

  boolean hasOwnLevel(String subject) {
    return catalogue.levels().containsKey(subject);
  }

  Compatibility level(String subject) {
    Compatibility fallback = catalogue.levels().getOrDefault(ALL_SUBJECTS, Compatibility.BACKWARD);
    return catalogue.levels().getOrDefault(subject, fallback);
  }

  void setLevel(String subject, Compatibility level) {
    requireLegal(subject);
    change(draft -> draft.levels().put(subject, level));
  }

  void removeLevel(String subject) {
    change(draft -> draft.levels().remove(subject));
  }

  private Version add(String subject, Schema schema) {
    requireLegal(subject);
    List<String> objections = objections(subject, schema, versionsOrNone(subject, false));
    if (!objections.isEmpty()) {
      throw new Refusal(
          Refusal.INCOMPATIBLE,
          "Schema being registered is incompatible with an earlier schema for subject \""
              + subject
              + "\": "
              + String.join("; ", objections));
    }
    String text = schema.toString();
    int known = catalogue.schemas().indexOf(text);
    int id = 1 + (known >= 0 ? known : catalogue.schemas().size());
    int last = versionsOrNone(subject, true).stream().mapToInt(Version::version).max().orElse(0);
    Version version = new Version(subject, last + 1, id, false);
    change(
        draft -> {
          if (known < 0) {
            draft.schemas().add(text);
          }
          draft.versions().add(version);
        });
    return version;
  }

  private void change(Consumer<Catalogue> edit) {
    Catalogue draft = catalogue.draft();
    edit.accept(draft);
    if (draft.versions().size() + draft.levels().size() > MAX_ENTRIES
        || draft.schemas().stream().mapToLong(String::length).sum() > MAX_TOTAL_SCHEMA_CHARS) {
      throw new Refusal(
          Refusal.NOT_PERMITTED,
          "The embedded registry is full at "
              + MAX_ENTRIES
              + " versions or 16 MiB; use Confluent's registry.");
    }
    try {
      if (file != null) {
        draft.write(file);
      }
    } catch (IOException e) {
      throw new Refusal(Refusal.STORE_FAILED, "Cannot write " + file + ": " + e);
    }
    catalogue = draft;
  }

  private static JsonNode tree(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new Refusal(Refusal.INVALID_SCHEMA, "Invalid schema: " + e.getOriginalMessage());
    }
  }

  private static void requireLegal(String subject) {
    if (subject.length() > MAX_SUBJECT_CHARS || subject.chars().anyMatch(Character::isISOControl)) {
      throw new Refusal(
          Refusal.INVALID_SUBJECT,
          "A subject has at most " + MAX_SUBJECT_CHARS + " characters, and no control characters.");
    }
  }
}
