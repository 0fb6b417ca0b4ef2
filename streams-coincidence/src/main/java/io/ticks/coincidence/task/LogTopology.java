package io.ticks.coincidence.task;

import io.ticks.coincidence.model.AppSettings;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.RecordContext;
import org.apache.kafka.streams.state.Stores;

/** The log, one processor with its store, and the result topics. */
public final class LogTopology {
  private LogTopology() {}

  public static Topology build(Wiring wiring) {
    return new Topology()
        .addSource(
            "log",
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer(),
            wiring.settings().topics().intake())
        .addProcessor("engine", () -> new LogProcessor(wiring), "log")
        .addStateStore(
            // The cache leaves one write of each entry for each commit.
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(AppSettings.STORE),
                    Serdes.String(),
                    Serdes.ByteArray())
                .withCachingEnabled(),
            "engine")
        .addSink(
            "results",
            (Destination to, byte[] value, RecordContext context) -> to.topic(),
            (topic, to) -> to.key(),
            new ByteArraySerializer(),
            "engine");
  }
}
