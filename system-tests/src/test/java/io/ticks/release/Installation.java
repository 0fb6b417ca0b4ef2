package io.ticks.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An unpacked distribution, and the directory for the output of its commands. */
record Installation(Path home, Path logs) {
  static Installation unpack(Path archive, Path directory, Path logs) throws Exception {
    Files.createDirectories(directory);
    Files.createDirectories(logs);
    Program.run(logs, "tar", "xf", archive, "--strip-components=1", "-C", directory);
    return new Installation(directory, logs);
  }

  /** Starts {@code bin/ticks} on the Java that runs this class. */
  Program start(String javaOptions, List<?> args) throws IOException {
    List<Object> words = new ArrayList<>(List.of(home.resolve("bin/ticks")));
    words.addAll(args);
    return new Program(
        logs,
        Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "TICKS_JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -XX:-AlwaysPreTouch " + javaOptions),
        words);
  }

  /** The project's own jars, without its libraries. */
  List<Path> jars() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("lib"))) {
      return files.filter(jar -> jar.getFileName().toString().startsWith("ticks")).toList();
    }
  }
}
