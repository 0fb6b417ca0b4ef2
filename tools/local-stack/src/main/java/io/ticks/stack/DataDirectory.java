package io.ticks.stack;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Where one command, and no other, keeps its topics, schemas or state. */
public final class DataDirectory implements Closeable {
  // Its input closes when this JVM ends, however it ends. Ctrl-C reaches it too, so it ignores
  // that.
  private static final String REMOVER = "trap '' HUP INT TERM; read -r _; rm -rf -- \"$1\"";

  private final Path path;
  private final Closeable release;

  private DataDirectory(Path path, Closeable release) {
    this.path = path;
    this.release = release;
  }

  /** The directory that {@code flag} names, or a temporary one if it was not given. */
  public static DataDirectory of(@Nullable Path directory, String flag) throws IOException {
    return directory == null ? temporary() : lasting(directory, flag);
  }

  /** A directory that is removed on close, or as soon as this JVM has been killed. */
  public static DataDirectory temporary() throws IOException {
    Path path = Files.createTempDirectory("ticks-");
    Process remover =
        new ProcessBuilder("/bin/sh", "-c", REMOVER, "remover", path.toString())
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
    return new DataDirectory(
        path,
        () -> {
          remover.getOutputStream().close();
          remover.onExit().join();
        });
  }

  /** A directory that stays. It is created if need be, and locked until close. */
  private static DataDirectory lasting(Path directory, String flag) throws IOException {
    Path path = directory.toAbsolutePath().normalize();
    if (path.toString().contains(",")) {
      throw new InputException(
          flag + " " + path + " has a comma, which Kafka reads as two paths; choose another.");
    }
    FileChannel lock;
    try {
      Files.createDirectories(path);
      lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(flag + " " + path + " is a file; name a directory.", e);
    } catch (IOException e) {
      throw new InputException(flag + " cannot be written: " + ErrorText.describe(e), e);
    }
    if (!acquire(lock)) {
      lock.close();
      throw new FailureException(
          path + " is in use by another ticks; stop that one, or choose another " + flag + ".");
    }
    return new DataDirectory(path, lock);
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    }
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    release.close();
  }
}
