package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.internal.binary.VarintReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Notes when each verdict reaches a plain Kafka consumer, reading no more than its first fields.
 */
final class VerdictWatch implements AutoCloseable {
  record Seen(int telescopeId, long lastCounter, int judged, int kept, long nanos) {}

  private static final int HEADER_BYTES = 5;

  final List<Seen> seen = new ArrayList<>();

  private final TopicReader reader;

  VerdictWatch(Cluster cluster) {
    reader =
        TopicReader.open(
            cluster, RecordKind.types(cluster.topics(), RecordKind.VERDICTS), true, warning -> {});
  }

  void poll() throws InterruptedException {
    var records = reader.pollBytes(Duration.ofMillis(100));
    long nowNanos = System.nanoTime();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      VarintReader in = new VarintReader(record.value(), HEADER_BYTES);
      int telescopeId = in.nextInt();
      in.skip(4); // The stretch
      boolean keepAll = in.nextBoolean();
      in.skipBytes(); // Its reason
      long first = in.next();
      int judged = in.nextInt();
      if (judged > 0) {
        int kept = keepAll ? judged : in.nextInt();
        seen.add(new Seen(telescopeId, first + judged - 1, judged, kept, nowNanos));
      }
    }
  }

  /** Reads until nothing has come for this long. */
  void drain(Duration quiet) throws InterruptedException {
    for (long since = System.nanoTime(); System.nanoTime() - since < quiet.toNanos(); ) {
      int before = seen.size();
      poll();
      since = seen.size() > before ? System.nanoTime() : since;
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
