package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Trigger;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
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
  private static final Duration WINDOW = Duration.ofMillis(Rule.DEFAULT.windowNanos());
  private static final Duration TEN_MINUTES_OF_NANOS =
      Duration.ofMillis(Duration.ofMinutes(10).toNanos());

  private SessionWindowJob() {}

  /** How many triggers a second it gets through, once it has warmed up for twice as long. */
  static double triggersPerSecond(
      Cluster cluster, Scenario scenario, String stateDirectory, Duration duration)
      throws InterruptedException {
    AtomicLong aggregated = new AtomicLong();
    long originSecond = publishInTimeOrder(cluster, scenario);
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
        .to(cluster.topics().coincidences(), Produced.with(Serdes.String(), Serdes.Long()));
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
      Thread.sleep(2 * duration.toMillis());
      long before = aggregated.get();
      Thread.sleep(duration.toMillis());
      long after = aggregated.get();
      Thread.sleep(2000);
      if (aggregated.get() == after) {
        throw new IllegalStateException("the baseline ran out of triggers while it was timed");
      }
      return (after - before) * 1e3 / duration.toMillis();
    }
  }

  /**
   * Its best case. In the order that boards send, each look-up scans all later sessions, and it is
   * some tens of times slower. Returns the first second.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as a rate of zero.
  private static long publishInTimeOrder(Cluster cluster, Scenario scenario) {
    List<SentTrigger> sent = new ArrayList<>();
    Simulation simulation = new Simulation(scenario, (board, taiNanos, datagram, length) -> {});
    simulation.onTrigger(sent::add);
    simulation.runToEnd();
    sent.sort(Comparator.comparingLong(SentTrigger::taiNanos));
    Map<String, Object> config = cluster.clientConfig();
    config.putAll(Map.of("max.in.flight.requests.per.connection", 1, "batch.size", 512 << 10));
    try (var serde = TicksSerde.of(Trigger.class, config);
        var producer = new KafkaProducer<>(config, new StringSerializer(), serde.serializer())) {
      for (SentTrigger t : sent) {
        Trigger trigger =
            new Trigger(
                t.telescopeId(),
                t.taiNanos() / 1_000_000_000,
                (int) (t.taiNanos() % 1_000_000_000),
                true,
                t.busy(),
                t.readoutCounter(),
                t.busyCounter(),
                t.ppsCounter(),
                0,
                0L,
                t.spi(),
                "physics",
                false,
                1L,
                0L,
                "");
        producer.send(new ProducerRecord<>(cluster.topics().triggers(), 0, "1", trigger));
      }
    }
    return simulation.startNanos() / 1_000_000_000;
  }

  private static long nanosSince(long originSecond, Trigger trigger) {
    return (trigger.getTaiSeconds() - originSecond) * 1_000_000_000 + trigger.getNanoseconds();
  }
}
