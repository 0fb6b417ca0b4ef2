package io.ticks.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Overlapping;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each {@link Fuzzer} briefly, from a fixed seed. For a long run, give {@code
 * -Dfuzz.seconds=600 -Dfuzz.seed=0}. Inputs that fail are left under {@code target/fuzz}.
 */
class FuzzIT {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 3);
  private static final Path CLASSES = Path.of("target", "test-classes");

  /** These look for faults that a parser cannot have, and take most of the time to start. */
  private static final String UNUSED_DETECTORS =
      Stream.of(
              "ClojureLangHooks",
              "ExpressionLanguageInjection",
              "FilePathTraversal",
              "LdapInjection",
              "NamingContextLookup",
              "OsCommandInjection",
              "ReflectiveCall",
              "RegexInjection",
              "RegexRoadblocks",
              "ScriptEngineInjection",
              "SqlInjection",
              "TemplateInjection",
              "UnsafeSanitizer",
              "XPathInjection",
              "XmlParserSsrfGuidance")
          .map("com.code_intelligence.jazzer.sanitizers."::concat)
          .collect(Collectors.joining(File.pathSeparator));

  /** Jazzer reads every class on its class path at each start, and no parser uses these. */
  private static final Pattern UNUSED_LIBRARIES =
      Pattern.compile(
          "/(org/(testcontainers|scala-lang|glassfish|eclipse/jetty|rocksdb|javassist|junit)"
              + "|net/bytebuddy|com/(microsoft|github/(docker-java|ben-manes))"
              + "|org/apache/kafka/(?!kafka-clients/)[^/]+)/.*\\.jar$");

  static List<String> fuzzers() throws IOException {
    try (Stream<Path> files = Files.walk(CLASSES)) {
      return files
          .map(file -> CLASSES.relativize(file).toString().replace(File.separatorChar, '.'))
          .filter(name -> name.matches(".*\\wFuzzer\\.class"))
          .map(name -> name.substring(0, name.lastIndexOf('.')))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @Overlapping
  @MethodSource("fuzzers")
  void noInputCrashesOrHangsAParser(String fuzzer) throws Exception {
    Path folder =
        Files.createTempDirectory(Files.createDirectories(Path.of("target", "fuzz")), fuzzer);
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    List<byte[]> seeds = JazzerEntry.create(fuzzer).seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Path log = folder.resolve("jazzer.log");
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:+EnableDynamicAgentLoading",
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + JazzerEntry.class.getName(),
            "--target_args=" + fuzzer,
            "--instrumentation_includes=io.ticks.**",
            "--custom_hook_includes=io.ticks.**",
            "--disabled_hooks=" + UNUSED_DETECTORS,
            "-seed=" + Integer.getInteger("fuzz.seed", 1),
            "-max_total_time=" + SECONDS,
            "-timeout=30",
            "corpus");
    command.environment().put("CLASSPATH", classPath());
    Process jazzer =
        command
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      boolean ended = jazzer.waitFor(SECONDS + 120L, TimeUnit.SECONDS);
      String output = Files.readString(log, ISO_8859_1);
      String report = folder + "\n" + output.substring(Math.max(0, output.length() - 6000));
      assertThat(ended && jazzer.exitValue() == 0).as(report).isTrue();
      assertThat(output.matches("(?s).*cov: [1-9].*Done [1-9]\\d* runs.*")).as(report).isTrue();
    } finally {
      jazzer.destroyForcibly();
    }
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(UNUSED_LIBRARIES.asPredicate().negate())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
