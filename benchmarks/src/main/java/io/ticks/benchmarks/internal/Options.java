package io.ticks.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** What the command line tells every benchmark. */
record Options(Path logs, double timeScale, List<String> jvmOptions) {
  Duration scaled(long seconds) {
    return Duration.ofMillis(Math.round(1000 * seconds * timeScale));
  }

  /** The {@code ticks} command of this checkout. */
  ProcessBuilder ticks(List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(System.getProperty("ticks.command")));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("TICKS_JAVA_OPTS", String.join(" ", jvmOptions));
    return builder;
  }

  Path newFile(String name, String suffix) throws IOException {
    return Files.createTempFile(logs, name + "-", suffix);
  }
}
