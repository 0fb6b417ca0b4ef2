package io.ticks.examples;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.TicksSerde;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/**
 * A Kafka Streams job that copies the coincidences of three or more telescopes to another topic.
 */
public final class MultiplicityFilter {
  private static final int MIN_MULTIPLICITY = 3;

  private MultiplicityFilter() {}

  public static void main(String[] args) throws InterruptedException {
    if (args.length != 4) {
      System.err.println(
          "Usage: MultiplicityFilter BOOTSTRAP_SERVER REGISTRY_URL FROM_TOPIC TO_TOPIC");
      System.exit(2);
    }
    Map<String, String> config = new HashMap<>();
    config.put("bootstrap.servers", args[0]);
    config.put("schema.registry.url", args[1]);
    config.put("application.id", "multiplicity-filter");
    // Coincidences are written in transactions; do not read those that were aborted.
    config.put("consumer.isolation.level", "read_committed");

    TicksSerde<Coincidence> serde = TicksSerde.of(Coincidence.class, config);
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(args[2], Consumed.with(Serdes.String(), serde))
        .filter((subarray, coincidence) -> coincidence.getMultiplicity() >= MIN_MULTIPLICITY)
        .to(args[3], Produced.with(Serdes.String(), serde));

    KafkaStreams streams = new KafkaStreams(builder.build(), new StreamsConfig(config));
    CountDownLatch failed = new CountDownLatch(1);
    streams.setStateListener(
        (now, before) -> {
          if (now == KafkaStreams.State.ERROR) {
            failed.countDown();
          }
        });
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  // The serde first, in case a stream thread is waiting for the registry.
                  serde.close();
                  streams.close();
                }));
    streams.start();
    failed.await();
    System.exit(1);
  }
}
