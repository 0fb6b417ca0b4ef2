package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Script;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./ticks} in a fresh copy of the sources, in a path with a space, run from elsewhere. */
class LauncherIT {
  private static final List<String> NOT_SOURCES = List.of("target", ".git", "node_modules");

  @TempDir Path elsewhere;
  private Path checkout;

  @BeforeEach
  void copyTheSources() throws IOException {
    checkout = elsewhere.resolve("a checkout");
    copy(Checkout.ROOT, checkout);
  }

  /** JUnit would print a warning for each of them. */
  @AfterEach
  void removeTheLinks() throws IOException {
    try (Stream<Path> files = Files.walk(elsewhere)) {
      for (Path link : files.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  @Test
  void itBuildsOnceForTwoAtATimeAndAgainAfterAChange() throws Exception {
    try (Script one = ticks(Map.of());
        Script other = ticks(Map.of())) {
      for (Script script : List.of(one, other)) {
        assertThat(script.awaitExit()).as(script.err()).isZero();
        assertThat(script.out()).matches("ticks-kafka [0-9.]+\n");
      }
      assertThat(one.err() + other.err()).containsOnlyOnce("ticks: building");
    }
    try (Script built = ticks(Map.of())) {
      assertThat(built.awaitExit()).isZero();
      assertThat(built.err()).isEmpty();
    }
    Files.writeString(checkout.resolve("protocol/src/main/java/Broken.java"), "not Java");
    try (Script stale = ticks(Map.of())) {
      assertThat(stale.awaitExit()).isEqualTo(1);
      assertThat(stale.err()).contains("the build failed", "build.log");
      assertThat(stale.out()).isEmpty();
    }
  }

  @Test
  void aMissingJavaOrMavenGetsAOneLineRemedy() throws Exception {
    Path tools = Files.createDirectory(elsewhere.resolve("tools"));
    for (String tool : List.of("dirname", "find", "cksum", "sort", "sed")) {
      Files.createSymbolicLink(tools.resolve(tool), onPath(tool));
    }
    try (Script noJava = ticks(Map.of("PATH", tools.toString(), "JAVA_HOME", ""))) {
      assertThat(noJava.awaitExit()).isEqualTo(1);
      assertThat(noJava.err()).hasLineCount(1).contains("install a JDK");
    }
    try (Script noMaven =
        ticks(Map.of("PATH", tools.toString(), "JAVA_HOME", System.getProperty("java.home")))) {
      assertThat(noMaven.awaitExit()).isEqualTo(1);
      assertThat(noMaven.err()).hasLineCount(1).contains("Maven is not installed");
    }
  }

  private Script ticks(Map<String, String> environment) throws IOException {
    return new Script(elsewhere, environment, checkout.resolve("ticks"), "--version");
  }

  private static Path onPath(String tool) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(directory -> Path.of(directory, tool))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
    if (Files.isDirectory(from)) {
      try (Stream<Path> children = Files.list(from)) {
        for (Path child : children.toList()) {
          if (!NOT_SOURCES.contains(child.getFileName().toString())) {
            copy(child, to.resolve(child.getFileName()));
          }
        }
      }
    }
  }
}
