package io.ticks.gateway;

import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.gateway.swat.Cameras;
import io.ticks.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads triggers and verdicts into the cameras' histories. It keeps no offsets: each start reads
 * again as far back as cameras hold events, or are owed requests.
 */
final class HistoryFeed implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final Topics topics;
  private final Cameras cameras;
  private final LongSupplier clock;
  private final Consumer<String> messages;
  private final TopicReader reader;
  private boolean live;

  HistoryFeed(Cluster cluster, Cameras cameras, LongSupplier clock, Consumer<String> messages) {
    this.cameras = cameras;
    this.clock = clock;
    this.messages = messages;
    topics = cluster.topics();
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    reader =
        TopicReader.open(
            new Cluster(topics, properties),
            RecordKind.types(topics, RecordKind.TRIGGERS, RecordKind.VERDICTS),
            false,
            messages);
  }

  /** Reads from a time on, up to what the topics hold now. */
  void catchUp(long fromMillis) throws InterruptedException {
    if (!reader.hasTopic()) {
      messages.accept(
          "there is no topic %s yet; start the app, or check --topic-prefix."
              .formatted(topics.verdicts()));
    }
    reader.seekTo(fromMillis);
    for (Map<TopicPartition, Long> ends = reader.ends(); !reader.hasReached(ends); ) {
      poll(POLL);
    }
    live = true;
  }

  /** Reads what comes within this time, and says whether a verdict was among it. */
  boolean poll(Duration timeout) throws InterruptedException {
    List<Reading> readings = reader.read(timeout);
    synchronized (cameras) {
      long nowMillis = clock.getAsLong();
      for (Reading reading : readings) {
        long millis = live ? nowMillis : Math.min(nowMillis, reading.timestampMillis());
        if (reading instanceof LoggedSegment segment) {
          cameras.histories().add(segment, millis);
        } else if (reading instanceof Reading.OfVerdict found) {
          cameras.histories().add(found.verdict(), millis);
        }
      }
    }
    return readings.stream().anyMatch(Reading.OfVerdict.class::isInstance);
  }

  @Override
  public void close() {
    reader.close();
  }
}
