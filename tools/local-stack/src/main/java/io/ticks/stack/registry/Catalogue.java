package io.ticks.stack.registry;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that the registry knows, as its file holds it.
 *
 * @param schemas the text of each schema; an id is its position plus one, and is never used again
 * @param versions of all subjects, oldest first
 * @param levels by subject, with the default under the empty name
 */
record Catalogue(List<String> schemas, List<Version> versions, Map<String, Compatibility> levels) {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  /** One version of a subject. A deleted one keeps its number from being used again. */
  record Version(String subject, int version, int id, boolean deleted) {}

  static Catalogue empty() {
    return new Catalogue(List.of(), List.of(), Map.of());
  }

  static Catalogue read(Path file) throws IOException {
    try {
      return JSON.readValue(Files.readAllBytes(file), Catalogue.class);
    } catch (JacksonException e) {
      throw new IOException(
          file
              + " is damaged ("
              + e.getOriginalMessage()
              + "); restore it, since the topics cannot be read without it",
          e);
    }
  }

  /** A copy that may be changed. */
  Catalogue draft() {
    return new Catalogue(
        new ArrayList<>(schemas), new ArrayList<>(versions), new TreeMap<>(levels));
  }

  /** Replaces the file in one step, so that a crash leaves either the old or the new. */
  void write(Path file) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.write(next, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this));
    try (FileChannel channel = FileChannel.open(next, WRITE)) {
      channel.force(true);
    }
    Files.move(next, file, ATOMIC_MOVE);
  }
}
