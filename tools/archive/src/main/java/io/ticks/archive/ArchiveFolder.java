package io.ticks.archive;

import io.ticks.archive.export.ExportFolder;
import io.ticks.archive.export.PendingFile;
import io.ticks.archive.render.IndexPage;
import io.ticks.archive.render.JsonReport;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An archive's folder, held by one writer. A folder in it gets its name only when it is whole. */
final class ArchiveFolder implements AutoCloseable {
  private static final String PENDING = ".pending";

  private final Path path;
  private final FileChannel lock;

  private ArchiveFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Takes the folder, and removes what a kill has left half done. */
  static ArchiveFolder take(Path path) throws IOException {
    ExportFolder.open(path);
    FileChannel lock =
        FileChannel.open(
            path.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new FailureException(
          "another archiver is writing to " + path + "; stop it, or give another --out.");
    }
    ArchiveFolder folder = new ArchiveFolder(path, lock);
    folder.discard();
    return folder;
  }

  Path path() {
    return path;
  }

  /** Where the next folder is written. */
  Path pending() {
    return path.resolve(PENDING);
  }

  /**
   * The place for a folder of this name. A folder that holds something else is never replaced, so
   * the name may get a number.
   *
   * @return empty if the archive has a folder that is the {@code same}
   */
  Optional<Path> placeFor(String name, Predicate<Path> same) {
    Path place = path.resolve(name);
    for (int number = 2; Files.exists(place); number++) {
      if (same.test(place)) {
        return Optional.empty();
      }
      place = path.resolve(name + "." + number);
    }
    return Optional.of(place);
  }

  /**
   * Gives the pending folder its name. Kafka's copy may go after this, so it must outlast a power
   * cut.
   */
  void publish(Path place) throws IOException {
    sync(pending());
    Files.move(pending(), place, StandardCopyOption.ATOMIC_MOVE);
    sync(path);
  }

  private static void sync(Path directory) throws IOException {
    try (FileChannel channel = FileChannel.open(directory)) {
      channel.force(true);
    }
  }

  void discard() throws IOException {
    if (Files.exists(pending())) {
      try (Stream<Path> files = Files.list(pending())) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(pending());
    }
  }

  /** Lists all its folders anew. {@code absent} says why some observations have none. */
  void writeIndex(List<String> absent) throws IOException {
    IndexPage page = new IndexPage();
    try (Stream<Path> folders = Files.list(path)) {
      folders
          .filter(folder -> !folder.endsWith(PENDING))
          .forEach(
              folder ->
                  JsonReport.read(folder.resolve(ExportFolder.OBSERVATION))
                      .ifPresent(report -> page.add(folder.getFileName().toString(), report)));
    }
    PendingFile.write(path.resolve("index.html"), page.html(absent));
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      discard();
    }
  }
}
