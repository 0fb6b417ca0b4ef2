package io.ticks.stack;

import io.ticks.errors.FailureException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.internals.Exit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Ends the stack with one message when the disk of its data directory is full. */
final class FullDisk {
  /** Enough for a clean stop at a moderate rate. */
  private static final long RESERVE_BYTES = 16 << 20;

  private final Path directory;

  FullDisk(Path directory) {
    this.directory = directory;
  }

  void requireRoom() {
    if (isFull()) {
      throw new FailureException(message());
    }
  }

  /**
   * A disk can fill between two looks. Kafka then ends the JVM from one of its own threads, and
   * other threads die of the same cause.
   */
  void explainCrashes(Path log, Consumer<String> lines) {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, e) -> LoggerFactory.getLogger(FullDisk.class).error("{} has died", thread, e));
    Exit.Procedure end = (status, reason) -> end(log, lines, reason);
    Exit.setHaltProcedure(end);
    Exit.setExitProcedure(end);
  }

  private synchronized void end(Path log, Consumer<String> lines, @Nullable String reason) {
    lines.accept(
        "ticks: "
            + (isFull()
                ? message()
                : "Kafka has stopped%s; see %s, and check that %s can be written."
                    .formatted(reason == null ? "" : " (" + reason + ")", log, directory)));
    Runtime.getRuntime().halt(1);
  }

  private boolean isFull() {
    return directory.toFile().getUsableSpace() < RESERVE_BYTES;
  }

  private String message() {
    return "the disk that holds %s is full; free some space, or move that folder to a larger disk and name it with --data-dir, then start again. What is stored stays."
        .formatted(directory);
  }
}
