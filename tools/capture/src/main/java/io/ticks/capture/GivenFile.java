package io.ticks.capture;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.capture.pcap.CaptureReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file that the user named. A pipe can be opened only once, so a look at one keeps it open. */
final class GivenFile {
  private final Path path;
  private @Nullable InputFile openPipe;

  private GivenFile(Path path) {
    this.path = path;
  }

  static List<GivenFile> of(List<Path> paths) {
    return paths.stream().map(GivenFile::new).toList();
  }

  String name() {
    return path.toString();
  }

  boolean isPipe() {
    return name().equals("-")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  /** The caller closes it. */
  InputFile open() throws InvalidFileException {
    return openPipe != null ? openPipe : InputFile.open(path);
  }

  boolean isCapture() throws InvalidFileException {
    if (isPipe()) {
      openPipe = open();
      return CaptureReader.isCapture(openPipe);
    }
    try (InputFile file = open()) {
      return CaptureReader.isCapture(file);
    }
  }

  /** The part that tcpdump has only just begun has no bytes at all. */
  boolean isEmpty() {
    return Files.isRegularFile(path) && path.toFile().length() == 0;
  }
}
