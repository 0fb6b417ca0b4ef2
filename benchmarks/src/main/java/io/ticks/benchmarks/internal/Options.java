package io.ticks.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the command line tells every benchmark. */
record Options(
    Path logs,
    double timeScale,
    List<String> jvmOptions,
    Map<String, Double> firstRatesHz,
    Path command) {
  /** These options, with another {@code ticks} command. */
  Options running(Path other) {
    return new Options(logs, timeScale, jvmOptions, firstRatesHz, other);
  }

  Duration scaled(long seconds) {
    return Duration.ofMillis(Math.round(1000 * seconds * timeScale));
  }

  ProcessBuilder ticks(List<String> arguments) {
    List<String> words = new ArrayList<>(List.of(command.toString()));
    words.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().put("TICKS_JAVA_OPTS", String.join(" ", jvmOptions));
    return builder;
  }

  Path newFile(String name, String suffix) throws IOException {
    return Files.createTempFile(logs, name + "-", suffix);
  }
}
