package io.ticks.archive.export;

import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.Stretch;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where an export goes. Files that are there may be the only copy of an observation. */
public record ExportFolder(Path path) {
  static final String EVENTS = "events";
  static final String TRIGGERS = "triggers";

  /** The report as JSON, which has the settings and the incidents too. */
  public static final String OBSERVATION = "observation.json";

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

  private List<Path> tables(String... names) {
    return Stream.of(ExportFormat.values())
        .flatMap(format -> Stream.of(names).map(name -> path.resolve(format.fileName(name))))
        .filter(Files::exists)
        .toList();
  }

  /** Its table of triggers: the newer, if it has both formats. */
  public Optional<Path> triggers() {
    return tables(TRIGGERS).stream()
        .max(Comparator.comparingLong(file -> file.toFile().lastModified()));
  }

  /** What its tables say of themselves. It refuses any that are not of this observation. */
  public List<ExportMetadata> earlier(ObservationSettings observation) {
    List<ExportMetadata> earlier = new ArrayList<>();
    for (Path file : tables(EVENTS, TRIGGERS)) {
      String refusal =
          "%s is not an export of observation %s; give another --out, or --overwrite."
              .formatted(file, observation.obsId());
      ExportMetadata found;
      try {
        found = ExportMetadata.read(file);
      } catch (InputException e) {
        throw new InputException(refusal, e);
      }
      ObservationSettings other = found.settings().observation();
      if (other.obsId() != observation.obsId()
          || !found
              .coverage()
              .elapsed()
              .overlaps(new Stretch(observation.startNanos() - 1, observation.latestEndNanos()))) {
        throw new InputException(refusal);
      }
      earlier.add(found);
    }
    return earlier;
  }

  /** Whether its tables, if it has any, are all from searching this observation again. */
  public boolean holdsOnlySearchesOf(ObservationSettings observation) {
    try {
      return earlier(observation).stream().allMatch(ExportMetadata::searchedAgain);
    } catch (InputException another) {
      return false;
    }
  }

  /** So that even a kill between two renames cannot leave old files beside new ones. */
  void remove(String name) {
    Path file = path.resolve(name);
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new FailureException(
          "cannot replace " + file + " (" + ErrorText.describe(e) + "); give another --out.", e);
    }
  }
}
