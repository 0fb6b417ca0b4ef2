package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The distribution, unpacked outside the checkout in a path with a space. */
public final class Distribution {
  private static final String NAME = "ticks-kafka-" + System.getProperty("ticks.version");

  private final Path directory;
  private final Path script;
  private final Path temporary;

  public Distribution(Path directory) throws IOException, InterruptedException {
    this.directory = directory;
    Path home = Files.createDirectories(directory.resolve("my tools"));
    Path archive = Checkout.ROOT.resolve("cli/target/" + NAME + ".tar");
    try (Script tar = new Script(home, Map.of(), "tar", "xf", archive)) {
      assertThat(tar.awaitExit()).as(tar.err()).isZero();
    }
    script = home.resolve(NAME).resolve("bin/ticks");
    temporary = Files.createDirectories(directory.resolve("tmp"));
  }

  public Path script() {
    return script;
  }

  /** Starts {@code bin/ticks} on the Java that runs the tests. */
  public Script start(Object... args) throws IOException {
    return startOn(Path.of(System.getProperty("java.home")), args);
  }

  public Script startOn(Path javaHome, Object... args) throws IOException {
    List<Object> words = new ArrayList<>(List.of(script));
    words.addAll(List.of(args));
    // Relative, because the variable is split at spaces.
    String options = "-Djava.io.tmpdir=tmp " + Site.QUICK_COMPILER;
    return new Script(
        directory,
        Map.of("JAVA_HOME", javaHome.toString(), "TICKS_JAVA_OPTS", options),
        words.toArray());
  }

  /** The names of what its runs have left among the temporary files. */
  public List<String> leftovers() throws IOException {
    try (Stream<Path> files = Files.list(temporary)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
