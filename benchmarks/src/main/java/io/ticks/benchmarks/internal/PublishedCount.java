package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** How many triggers the connector has published, by its log. */
final class PublishedCount implements AutoCloseable {
  private final TopicReader reader;
  private final Map<Integer, Long> byTelescope = new HashMap<>();

  private long read;

  PublishedCount(Cluster cluster) {
    reader =
        TopicReader.open(
            cluster, RecordKind.types(cluster.topics(), RecordKind.TRIGGERS), true, warning -> {});
  }

  /** Reads what has come, and returns the total. */
  long get() throws InterruptedException {
    return upTo(0);
  }

  /** The same, having read at least this many records. A reader's own lag may be out of date. */
  long upTo(long records) throws InterruptedException {
    do {
      for (Reading reading : reader.read(Duration.ofMillis(20))) {
        LoggedSegment logged = (LoggedSegment) reading;
        read = logged.offset() + 1;
        byTelescope.put(logged.telescopeId(), logged.segment().endSequence());
      }
    } while (records == 0 ? reader.isBehind() : read < records);
    return byTelescope.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void close() {
    reader.close();
  }
}
