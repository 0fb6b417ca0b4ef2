package io.ticks.stack;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Lets the optimising compiler work only on code that runs for each record. There is so much of the
 * rest that compiling it takes a third of two cores for the first minute.
 */
public final class LightCompilation {
  /** In the order in which they are matched, each with whether it may be optimised. */
  private static final List<Map.Entry<String, Boolean>> RULES =
      List.of(
          entry("io/ticks/intake/state/*.*", false),
          entry("io/ticks/dashboard/*.*", false),
          entry("io/ticks/*.*", true),
          entry("org/agrona/*.*", true),
          entry("org/apache/kafka/clients/producer/internals/Sender*.*", false),
          entry("org/apache/kafka/clients/producer/internals/TransactionManager*.*", false),
          entry("org/apache/kafka/clients/producer/internals/RecordAccumulator.*Ready", false),
          entry("org/apache/kafka/clients/producer/*.*", true),
          entry("org/apache/kafka/clients/consumer/internals/CompletedFetch.*", true),
          entry("org/apache/kafka/common/record/*.*", true),
          entry("org/apache/kafka/common/utils/*.*", true),
          entry("org/apache/kafka/common/metrics/*.*", true),
          entry("org/apache/kafka/common/header/*.*", true),
          entry("org/apache/kafka/storage/internals/log/LogValidator.*", true),
          entry("org/apache/kafka/streams/processor/internals/DefaultStateUpdater*.*", false),
          entry("org/apache/kafka/streams/processor/*.*", true),
          entry("org/apache/kafka/streams/kstream/*.*", true),
          entry("org/apache/kafka/connect/runtime/*.*", true),
          entry("org/apache/kafka/connect/storage/*.*", true),
          entry("java/util/regex/*.*", false),
          entry("java/util/stream/*.*", false),
          entry("java/util/Formatter*.*", false),
          entry("java/util/concurrent/CompletableFuture*.*", false),
          entry("java/util/concurrent/ConcurrentSkipListMap*.*", false),
          entry("java/util/*.*", true),
          entry("java/lang/String*.*", true),
          entry("java/nio/*.*", true),
          entry("sun/nio/ch/DatagramChannelImpl.*", true),
          entry("*.*", false));

  private LightCompilation() {}

  /** Applies to this JVM from now on. The directives go through a file in {@code directory}. */
  public static void apply(Path directory) throws IOException {
    Path file = Files.createTempFile(directory, "compiler-", ".json");
    try {
      Files.writeString(
          file, RULES.stream().map(LightCompilation::directive).collect(joining(",", "[", "]")));
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "compilerDirectivesAdd",
              new Object[] {new String[] {'"' + file.toString() + '"'}},
              new String[] {String[].class.getName()});
    } catch (JMException | RuntimeException e) {
      LoggerFactory.getLogger(LightCompilation.class)
          .info("This JVM takes no compiler directives, so it will warm up more slowly", e);
    } finally {
      Files.delete(file);
    }
  }

  private static String directive(Map.Entry<String, Boolean> rule) {
    return "{match: \"%s\", c2: {Exclude: %s}}".formatted(rule.getKey(), !rule.getValue());
  }
}
