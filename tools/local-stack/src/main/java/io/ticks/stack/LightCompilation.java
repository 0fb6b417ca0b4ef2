package io.ticks.stack;

import static java.util.stream.Collectors.joining;

import io.ticks.coincidence.AppSettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Lets the optimising compiler work only on code that runs for each trigger. There is so much of
 * the rest that compiling it takes a quarter of two cores for minutes, and the hot code has to
 * queue behind it.
 */
public final class LightCompilation {
  private static final List<String> FOR_EACH_TRIGGER =
      List.of(
          "sun/nio/ch/DatagramChannelImpl.*",
          "java/util/zip/CRC32C.*",
          // Only the optimising compiler uses the processor's instructions for TLS.
          "com/sun/crypto/provider/*.*",
          "java/util/Arrays.fill",
          "io/ticks/protocol/*.*",
          "io/ticks/intake/counters/*.*",
          "io/ticks/intake/ordering/*.*",
          "io/ticks/intake/ledger/Ledger.*",
          "io/ticks/intake/ledger/Segments.a*",
          "io/ticks/intake/model/*.*",
          "io/ticks/connector/internal/udp/*.*",
          "io/ticks/connector/internal/records/TriggerStructs.*",
          "io/ticks/schemas/internal/binary/Varint*.*",
          "io/ticks/engine/route/*.*",
          "io/ticks/engine/BoardFeed.place",
          "io/ticks/engine/slice/SliceStore.write",
          "io/ticks/engine/search/*.*",
          "io/ticks/engine/proof/Pair*.*",
          "io/ticks/engine/proof/StampSample.*",
          "io/ticks/engine/verdict/DraftVerdict.*",
          "io/ticks/engine/state/Fields.*");

  /** This is hot only if there is a record for each trigger, or if there are very many boards. */
  private static final List<String> FOR_EACH_RECORD =
      List.of(
          "java/lang/String.*",
          "java/nio/HeapByteBuffer.*",
          "java/util/HashMap.*",
          "java/util/concurrent/ConcurrentHashMap.*",
          "io/ticks/connector/*.*",
          "io/ticks/schemas/*.*",
          "io/ticks/coincidence/RouterProcessor.*",
          "io/ticks/coincidence/Publisher.*",
          "io/ticks/engine/Inputs.*",
          "org/apache/avro/io/*.*",
          "org/apache/avro/generic/*.*",
          "org/apache/kafka/connect/runtime/*.*",
          "org/apache/kafka/clients/producer/KafkaProducer*.*",
          "org/apache/kafka/clients/producer/internals/RecordAccumulator.*ppend",
          "org/apache/kafka/clients/producer/internals/ProducerBatch.*",
          "org/apache/kafka/clients/producer/internals/ProducerMetadata.*",
          "org/apache/kafka/clients/producer/internals/TransactionManager.maybeAddPartition",
          "org/apache/kafka/clients/consumer/internals/CompletedFetch.*",
          "org/apache/kafka/common/record/*.*",
          "org/apache/kafka/common/utils/*.*",
          "org/apache/kafka/common/metrics/*.*",
          "org/apache/kafka/storage/internals/log/LogValidator.*",
          "org/apache/kafka/streams/processor/internals/ProcessorContextImpl.*",
          "org/apache/kafka/streams/processor/internals/SinkNode.*",
          "org/apache/kafka/streams/processor/internals/RecordCollectorImpl.*");

  private static final int MANY_BOARDS = 100;

  /** Behind each lies much code, of which every caller would get a copy to compile. */
  private static final List<String> NOT_INLINED =
      List.of(
          "*AvroColumns.read",
          "*VarintWriter.putArray",
          "*Segments.publish",
          "*Router.seal",
          "*SliceSearch.publish",
          "*Publisher.*",
          "*ThreadTasks.pass",
          "*Inputs.progress",
          "*AvroBinary.read",
          "*KafkaProducer.doSend",
          "*RecordAccumulator.append",
          "*RecordAccumulator.appendNewBatch",
          "java/lang/String.format*");

  private LightCompilation() {}

  /**
   * Applies to this JVM from now on, for an app with these settings and its connector. The
   * directives go through a file in {@code directory}.
   */
  public static void apply(AppSettings app, Path directory) throws IOException {
    boolean manyRecords = !app.batches() || app.array().telescopes().size() >= MANY_BOARDS;
    Stream<String> hot =
        Stream.concat(
            FOR_EACH_TRIGGER.stream(), manyRecords ? FOR_EACH_RECORD.stream() : Stream.of());
    Path file = Files.createTempFile(directory, "compiler-", ".json");
    try {
      Files.writeString(
          file,
          "[{match: [%s], c2: {Exclude: false, inline: [%s]}}, {match: \"*.*\", c2: {Exclude: true}}]"
              .formatted(quoted(hot), quoted(NOT_INLINED.stream().map("-"::concat))));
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

  private static String quoted(Stream<String> patterns) {
    return patterns.collect(joining("\", \"", "\"", "\""));
  }
}
