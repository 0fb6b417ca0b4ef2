package io.ticks.archive.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where an export goes. Files that are there may be the only copy of an observation. */
public record ExportFolder(Path path) {
  /** The observation's id is the first of the metadata, which follows the columns. */
  private static final int HEAD_BYTES = 8192;

  /** Creates the folder if it is missing. */
  public static ExportFolder open(Path path) {
    try {
      Files.createDirectories(path);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(path + " is a file; give --out a folder.", e);
    } catch (IOException e) {
      throw new InputException(
          "cannot create " + path + " (" + ErrorText.describe(e) + "); give another --out.", e);
    }
    return new ExportFolder(path);
  }

  Path events() {
    return path.resolve("events.ecsv");
  }

  Path triggers() {
    return path.resolve("triggers.ecsv");
  }

  private List<Path> existing() {
    return Stream.of(events(), triggers()).filter(Files::exists).toList();
  }

  public boolean hasExport() {
    return !existing().isEmpty();
  }

  /** Whether it holds an export of an observation that had ended and been decided. */
  public boolean hasFinishedExport() {
    return existing().stream().anyMatch(file -> head(file).contains("\n#   finished: true\n"));
  }

  /** Refuses a folder whose files are anything but an earlier export of this observation. */
  public void requireNoneBut(long obsId) {
    for (Path file : existing()) {
      if (!head(file).contains("\n# meta:\n#   obs_id: " + obsId + "\n")) {
        throw new InputException(
            "%s is not an export of observation %s; give another --out, or --overwrite."
                .formatted(file, obsId));
      }
    }
  }

  private static String head(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(
          "cannot read " + file + " (" + ErrorText.describe(e) + "); give another --out.", e);
    }
  }

  /** So that even a kill between two renames cannot leave old events beside new triggers. */
  void removeEvents() {
    try {
      Files.deleteIfExists(events());
    } catch (IOException e) {
      throw new FailureException(
          "cannot replace " + events() + " (" + ErrorText.describe(e) + "); give another --out.",
          e);
    }
  }
}
