package io.ticks.stack;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Keeps the optimising compiler away from code that runs for each request and not for each record.
 * There is so much of it that compiling it takes a third of two cores for the first minute.
 */
final class LightCompilation {
  private static final List<String> PER_RECORD =
      List.of("org/apache/kafka/storage/internals/log/LogValidator");

  private static final List<String> PER_REQUEST =
      List.of(
          "kafka/",
          "scala/",
          "com/yammer/",
          "com/fasterxml/",
          "java/util/stream/",
          "java/util/concurrent/CompletableFuture",
          "org/apache/kafka/server/",
          "org/apache/kafka/storage/",
          "org/apache/kafka/coordinator/",
          "org/apache/kafka/controller/",
          "org/apache/kafka/raft/",
          "org/apache/kafka/metadata/",
          "org/apache/kafka/timeline/",
          "org/apache/kafka/network/",
          "org/apache/kafka/common/message/",
          "org/apache/kafka/common/network/",
          "org/apache/kafka/common/protocol/",
          "org/apache/kafka/common/requests/",
          "org/apache/kafka/clients/admin/",
          "org/apache/kafka/clients/NetworkClient",
          "org/apache/kafka/clients/producer/internals/Sender",
          "org/apache/kafka/clients/consumer/internals/AbstractFetch",
          "org/apache/kafka/clients/consumer/internals/ConsumerNetworkClient");

  private LightCompilation() {}

  /** Applies to this JVM from now on. The directives go through a file in {@code directory}. */
  static void apply(Path directory) throws IOException {
    Path file = Files.createTempFile(directory, "compiler-", ".json");
    try {
      Files.writeString(
          file, "[" + directive(PER_RECORD, false) + "," + directive(PER_REQUEST, true) + "]");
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

  private static String directive(List<String> prefixes, boolean exclude) {
    return prefixes.stream()
        .map(prefix -> '"' + prefix + "*.*\"")
        .collect(joining(",", "{match: [", "], c2: {Exclude: " + exclude + "}}"));
  }
}
