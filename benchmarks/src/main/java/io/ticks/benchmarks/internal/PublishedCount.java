package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Progress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** How many triggers the connector has published, by its progress records. */
final class PublishedCount implements AutoCloseable {
  private final TopicReader reader;
  private final Map<Integer, Long> byTelescope = new HashMap<>();

  private long read;

  PublishedCount(Cluster cluster) {
    reader =
        TopicReader.open(
            cluster, Map.of(cluster.topics().progress(), Progress.class), true, warning -> {});
  }

  /** Reads what has come, and returns the total. */
  long get() throws InterruptedException {
    return upTo(0);
  }

  /** The same, having read at least this many records. A reader's own lag may be out of date. */
  long upTo(long records) throws InterruptedException {
    do {
      for (SpecificRecord record : reader.poll(Duration.ofMillis(20))) {
        Progress progress = (Progress) record;
        read++;
        byTelescope.put(progress.getTelescopeId(), progress.getEndSequence());
      }
    } while (records == 0 ? reader.isBehind() : read < records);
    return byTelescope.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void close() {
    reader.close();
  }
}
