package io.ticks.coincidence;

import io.ticks.schemas.Topics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.Stores;

/**
 * Routers, then the repartition by time slice, then engines. The names here are a stored format.
 */
final class CoincidenceTopology {
  static final String SLICES = "slices";

  private static final class ToEngine implements StreamPartitioner<Destination, byte[]> {
    @Override
    @SuppressWarnings("removal") // It is also the interface's only abstract method.
    public Optional<Set<Integer>> partitions(
        String topic, Destination to, byte[] packet, int count) {
      return to.isEngine() ? Optional.of(Set.of(to.number())) : Optional.empty();
    }
  }

  private CoincidenceTopology() {}

  static Topology build(Wiring wiring, String applicationId) {
    String slicesTopic = slicesTopic(applicationId);
    Topics topics = wiring.settings().topics();
    List<String> steering = wiring.settings().steeringTopics();
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(CommitHook.builder(RouterProcessor.HOOK));
    builder.addStateStore(CommitHook.builder(EngineProcessor.HOOK));
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(EngineProcessor.STORE),
            Serdes.Bytes(),
            Serdes.ByteArray()));

    Consumed<byte[], byte[]> bytes =
        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
            .withTimestampExtractor(
                (record, previous) -> RouterProcessor.readingOrder(record, steering));
    // An app that starts at the newest triggers still needs the pointings and observations that
    // hold for them.
    KStream<byte[], byte[]> pointings =
        builder.stream(
            steering,
            bytes.withOffsetResetPolicy(AutoOffsetReset.earliest()).withName("pointings"));
    KStream<Destination, byte[]> routed =
        builder.stream(
                List.of(topics.triggers(), topics.triggerBatches(), topics.progress()),
                bytes.withName("inputs"))
            .merge(pointings, Named.as("all-inputs"))
            .process(() -> new RouterProcessor(wiring), Named.as("router"), RouterProcessor.HOOK);
    publish(
        routed.filterNot((to, value) -> to.isEngine(), Named.as("router-incidents")),
        "reports",
        slicesTopic);

    Repartitioned<Destination, byte[]> bySlice =
        Repartitioned.with(Destination.serde(), Serdes.ByteArray())
            .withName(SLICES)
            .withNumberOfPartitions(wiring.settings().slicePartitions())
            .withStreamPartitioner(new ToEngine());
    publish(
        routed
            .filter((to, value) -> to.isEngine(), Named.as("packets"))
            .repartition(bySlice)
            .process(
                () -> new EngineProcessor(wiring),
                Named.as("engine"),
                EngineProcessor.STORE,
                EngineProcessor.HOOK),
        "results",
        slicesTopic);
    return builder.build();
  }

  static String slicesTopic(String applicationId) {
    return applicationId + "-" + SLICES + "-repartition";
  }

  /**
   * An engine's packets for another go back into the repartition topic, in the same transaction.
   */
  private static void publish(
      KStream<Destination, byte[]> records, String name, String slicesTopic) {
    records.to(
        (to, value, context) -> to.isEngine() ? slicesTopic : to.topic(),
        Produced.with(Destination.serde(), Serdes.ByteArray(), new ToEngine()).withName(name));
  }
}
