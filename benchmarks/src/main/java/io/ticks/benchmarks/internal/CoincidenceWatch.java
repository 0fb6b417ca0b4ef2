package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Counts committed coincidences, reading no more of each record than its time and size. */
final class CoincidenceWatch implements AutoCloseable {
  private static final int HEADER_BYTES = 5;

  /** From a coincidence's first trigger to its being read. A batch counts as its oldest. */
  final Histogram latencyMillis = new Histogram(3);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final boolean batches;
  private @Nullable Load load;
  private BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);
  private long count;
  private long lastReadNanos = System.nanoTime();

  CoincidenceWatch(Cluster cluster, boolean batches) {
    this.batches = batches;
    consumer =
        new KafkaConsumer<>(
            Map.of(
                Cluster.BOOTSTRAP_SERVERS,
                cluster.bootstrapServers(),
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "max.poll.records",
                10_000,
                "receive.buffer.bytes",
                -1),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    String topic =
        batches ? cluster.topics().coincidenceBatches() : cluster.topics().coincidences();
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(p -> new TopicPartition(topic, p.partition()))
            .toList();
    consumer.assign(partitions);
    partitions.forEach(consumer::position);
  }

  /** Measures latency from now on, by these boards' clocks. */
  void timeBy(Load sender) {
    load = sender;
  }

  void poll() throws IOException {
    var records = consumer.poll(Duration.ofMillis(100));
    long nowMillis = load == null ? 0 : load.boardNanos() / 1_000_000;
    for (ConsumerRecord<byte[], byte[]> record : records) {
      byte[] value = record.value();
      decoder =
          DecoderFactory.get()
              .binaryDecoder(value, HEADER_BYTES, value.length - HEADER_BYTES, decoder);
      decoder.readInt(); // subarray
      long seconds = decoder.readLong();
      long size = batches ? decoder.readArrayStart() : 1;
      long lateMillis = Math.max(0, nowMillis - seconds * 1000 - decoder.readInt() / 1_000_000);
      latencyMillis.recordValueWithCount(lateMillis, size);
      count += size;
      lastReadNanos = System.nanoTime();
    }
  }

  /** Reads until nothing has come for this long. */
  void drain(Duration quiet) throws IOException {
    for (long since = System.nanoTime();
        System.nanoTime() - Math.max(since, lastReadNanos) < quiet.toNanos(); ) {
      poll();
    }
  }

  long count() {
    return count;
  }

  long lastReadNanos() {
    return lastReadNanos;
  }

  @Override
  public void close() {
    consumer.close();
  }
}
