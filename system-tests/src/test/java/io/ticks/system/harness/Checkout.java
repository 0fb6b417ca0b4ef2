package io.ticks.system.harness;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The files around the tests. */
public final class Checkout {
  public static final Path ROOT =
      Path.of(System.getProperty("ticks.root", "..")).toAbsolutePath().normalize();

  private Checkout() {}

  /** A file of the reference data, which lies beside the checkout and is not part of it. */
  public static Path data(String name) {
    Path file = ROOT.resolveSibling("shared").resolve("data").resolve(name);
    require(Files.exists(file), file + " is missing");
    return file;
  }

  /** A program on the PATH. */
  public static Path tool(String name) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(directory -> Path.of(directory, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  /** Skips the test and says why, or fails it where CI=true. */
  public static void require(boolean present, String whatIsMissing) {
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      assertTrue(present, whatIsMissing);
    }
    if (!present) {
      System.err.println("Skipped: " + whatIsMissing);
    }
    assumeTrue(present, whatIsMissing);
  }

  /** A new file for a log, which stays in {@code target/logs} after the test. */
  public static Path log(String name) {
    try {
      Path logs = Files.createDirectories(ROOT.resolve("system-tests/target/logs"));
      return Files.createTempFile(logs, name + "-", ".log");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
