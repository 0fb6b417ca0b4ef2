package io.ticks.benchmarks.internal;

import io.ticks.cli.internal.Cluster;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Trigger;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.state.Stores;

/**
 * The obvious coincidence job in the Streams DSL. Windows count milliseconds, so it passes
 * nanoseconds off as those. It gives only which telescopes fired, and no verdicts.
 */
final class SessionWindowJob {
  private static final Duration WINDOW = Duration.ofMillis(100);
  private static final Duration TEN_MINUTES_OF_NANOS =
      Duration.ofMillis(Duration.ofMinutes(10).toNanos());

  private SessionWindowJob() {}

  /** How many triggers a second it gets through, once it is warm. */
  static double triggersPerSecond(
      Cluster cluster, String outputTopic, String stateDirectory, Duration duration)
      throws InterruptedException {
    AtomicLong aggregated = new AtomicLong();
    long originSecond = System.currentTimeMillis() / 1000 - 600;
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(
            cluster.topics().triggers(),
            Consumed.with(Serdes.String(), TicksSerde.of(Trigger.class, cluster.properties()))
                .withTimestampExtractor(
                    (record, previous) -> nanosSince(originSecond, (Trigger) record.value())))
        .map((key, trigger) -> KeyValue.pair("1", 1L << trigger.getTelescopeId()))
        .groupByKey(Grouped.with(Serdes.String(), Serdes.Long()))
        .windowedBy(
            SessionWindows.ofInactivityGapAndGrace(WINDOW, TEN_MINUTES_OF_NANOS.minus(WINDOW)))
        .aggregate(
            () -> 0L,
            (key, telescope, telescopes) -> {
              aggregated.incrementAndGet();
              return telescope | telescopes;
            },
            (key, a, b) -> a | b,
            Materialized.<String, Long>as(
                    Stores.persistentSessionStore("sessions", TEN_MINUTES_OF_NANOS))
                .withKeySerde(Serdes.String())
                .withValueSerde(Serdes.Long()))
        .toStream((window, telescopes) -> window.key())
        .filter((key, telescopes) -> telescopes != null && Long.bitCount(telescopes) >= 2)
        .to(outputTopic, Produced.with(Serdes.String(), Serdes.Long()));
    Map<String, String> config =
        Map.of(
            "application.id",
            "session-windows",
            Cluster.BOOTSTRAP_SERVERS,
            cluster.bootstrapServers(),
            "processing.guarantee",
            StreamsConfig.EXACTLY_ONCE_V2,
            "state.dir",
            stateDirectory,
            "topic.retention.ms",
            "-1");
    try (KafkaStreams streams = new KafkaStreams(builder.build(), new StreamsConfig(config))) {
      streams.start();
      Thread.sleep(duration.toMillis());
      long before = aggregated.get();
      Thread.sleep(duration.toMillis());
      return (aggregated.get() - before) * 1e3 / duration.toMillis();
    }
  }

  private static long nanosSince(long originSecond, Trigger trigger) {
    return (trigger.getTaiSeconds() - originSecond) * 1_000_000_000 + trigger.getNanoseconds();
  }
}
