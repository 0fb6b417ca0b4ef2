package io.ticks.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** A process, with its standard output and error in one file. */
final class Program implements AutoCloseable {
  private static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("ticks.patience.seconds", 120));
  private static final long POLL_MILLIS = 100;

  private final Process process;
  private final Path output;

  Program(Path logs, Map<String, String> environment, List<?> words) throws IOException {
    output = Files.createTempFile(logs, "release-", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(words.stream().map(Object::toString).toList())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  static void run(Path logs, Object... words) throws Exception {
    try (Program program = new Program(logs, Map.of(), List.of(words))) {
      program.awaitSuccess();
    }
  }

  /** Says whether the condition came to hold, before a wait that only a failure sits out. */
  static boolean eventually(Callable<Boolean> condition) throws Exception {
    long startNanos = System.nanoTime();
    while (!condition.call()) {
      if (System.nanoTime() - startNanos > PATIENCE.toNanos()) {
        return false;
      }
      Thread.sleep(POLL_MILLIS);
    }
    return true;
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    if (!eventually(condition)) {
      throw new IllegalStateException("waited in vain for " + what);
    }
  }

  void awaitReady() throws Exception {
    await(
        "'ready' in " + output,
        () -> {
          requireRunning();
          return Files.readAllLines(output).stream().anyMatch(line -> line.startsWith("ready"));
        });
  }

  void requireRunning() throws IOException {
    if (!process.isAlive()) {
      throw failure();
    }
  }

  /** Sends SIGTERM. */
  void askToStop() {
    process.toHandle().destroy();
  }

  void awaitSuccess() throws Exception {
    await("the end of " + output, () -> !process.isAlive());
    if (process.exitValue() != 0) {
      throw failure();
    }
  }

  private IllegalStateException failure() throws IOException {
    return new IllegalStateException(
        "it ended with status " + process.exitValue() + ": " + Files.readString(output));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
