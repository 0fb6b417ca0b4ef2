package io.ticks.archive.export;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** A file that takes its name only once it is whole. Closing it before that deletes it. */
public final class PendingFile implements AutoCloseable {
  private final Path target;
  private final Path pending;

  public PendingFile(Path target) {
    this.target = target;
    // Not a temporary file of the JDK's, which only its owner could read.
    pending = target.resolveSibling("." + target.getFileName() + "." + System.nanoTime() + ".part");
  }

  /** Writes a text file whole, or not at all. */
  public static void write(Path target, String text) {
    try (PendingFile file = new PendingFile(target)) {
      try {
        Files.writeString(file.pending, text);
      } catch (IOException e) {
        throw file.failure(e);
      }
      file.sync();
      file.publish();
    }
  }

  /** Where to write it. */
  Path path() {
    return pending;
  }

  /** Puts all that was written on the disk, where a lack of room may show only now. */
  void sync() {
    try (FileChannel channel = FileChannel.open(pending, StandardOpenOption.WRITE)) {
      channel.force(true);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Gives the file its name, in place of any other of that name. */
  void publish() {
    try {
      Files.move(pending, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(pending);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  FailureException failure(Exception cause) {
    return new FailureException(
        "cannot write %s (%s); check its folder and the free space, or give another --out."
            .formatted(target, ErrorText.describe(cause)),
        cause);
  }
}
