package io.ticks.benchmarks.internal;

import io.ticks.client.Cluster;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Notes when each verdict reaches a consumer. */
final class VerdictWatch implements AutoCloseable {
  record Seen(int telescopeId, long lastCounter, int judged, int kept, long nanos) {}

  final List<Seen> seen = new ArrayList<>();

  private final TopicReader reader;

  VerdictWatch(Cluster cluster) {
    reader =
        TopicReader.open(
            cluster, RecordKind.types(cluster.topics(), RecordKind.VERDICTS), true, warning -> {});
  }

  void poll() throws InterruptedException {
    List<Reading> readings = reader.read(Duration.ofMillis(100));
    long nowNanos = System.nanoTime();
    for (Reading reading : readings) {
      CameraVerdict verdict = ((Reading.OfVerdict) reading).verdict();
      int judged = verdict.readoutCount();
      if (judged > 0) {
        int kept = verdict.keepAll() ? judged : verdict.kept().size();
        seen.add(
            new Seen(
                verdict.telescopeId(),
                verdict.firstCounter() + judged - 1,
                judged,
                kept,
                nowNanos));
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
