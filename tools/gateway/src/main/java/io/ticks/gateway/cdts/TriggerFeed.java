package io.ticks.gateway.cdts;

import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.OffsetRange;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Some telescopes' triggers in the log, from the offset that a consumer group has committed. */
public final class TriggerFeed implements AutoCloseable {
  private static final long UNPLACED = -1;

  /** Read again and not forwarded, so that the reader knows a second receiver's repeats. */
  private static final long LEAD_IN_RECORDS = 1000;

  private static final Duration UNKNOWN_SCHEMA_PATIENCE = Duration.ofSeconds(8);

  private final Topics topics;
  private final TopicPartition log;
  private final IntPredicate telescopes;
  private final TopicReader reader;
  private final KafkaConsumer<byte[], byte[]> offsets;
  private final Consumer<String> warnings;
  private long committed = UNPLACED;
  private long lastRead = UNPLACED;

  public TriggerFeed(
      Cluster cluster, String group, IntPredicate telescopes, Consumer<String> warnings) {
    this.telescopes = telescopes;
    this.warnings = warnings;
    topics = cluster.topics();
    log = new TopicPartition(topics.intake(), 0);
    reader =
        TopicReader.open(cluster, RecordKind.types(topics, RecordKind.TRIGGERS), false, warnings);
    reader.neverSkipOurs(UNKNOWN_SCHEMA_PATIENCE);
    offsets = AssignedConsumers.open(cluster, group);
  }

  /** Fixes where reading begins, if the log exists, and says whether the group had a place. */
  public boolean begin(boolean fromBeginning) {
    OffsetRange extent = reader.logExtent().orElse(null);
    if (extent == null) {
      return false;
    }
    OptionalLong stored = storedOffset();
    long wanted = stored.orElse(fromBeginning ? extent.from() : extent.to());
    if (wanted < extent.from()) {
      warnings.accept(
          "Kafka deleted %d records of %s before they were forwarded."
              .formatted(extent.from() - wanted, log.topic()));
    } else if (wanted > extent.to()) {
      warnings.accept(log.topic() + " has lost its last records; going on from where it ends.");
    }
    // Committed at once, so that triggers are not skipped if we stop before the first is sent.
    commit(Math.min(extent.to(), Math.max(extent.from(), wanted)));
    rewind();
    return stored.isPresent();
  }

  private OptionalLong storedOffset() {
    OffsetAndMetadata stored = offsets.committed(Set.of(log)).get(log);
    if (stored != null) {
      return OptionalLong.of(stored.offset());
    }
    OptionalLong millis = TriggerTopicOffsets.resumeMillis(offsets, topics);
    millis.ifPresent(reader::seekTo);
    return millis.isPresent() ? reader.logPosition() : OptionalLong.empty();
  }

  /** Goes back to the committed offset. */
  void rewind() {
    lastRead = UNPLACED;
    if (committed != UNPLACED) {
      long first = reader.logExtent().map(OffsetRange::from).orElse(0L);
      reader.seekLog(Math.max(first, committed - LEAD_IN_RECORDS));
    }
  }

  /** The next segments that have triggers to forward. */
  List<LoggedSegment> poll(Duration timeout) throws InterruptedException {
    List<Reading> readings = reader.read(timeout);
    // The log has only just appeared, or the broker has lost its end.
    if (committed == UNPLACED || (!readings.isEmpty() && readings.get(0).offset() <= lastRead)) {
      committed = UNPLACED;
      begin(true);
      return List.of();
    }
    lastRead = readings.isEmpty() ? lastRead : readings.get(readings.size() - 1).offset();
    return readings.stream()
        .map(LoggedSegment.class::cast)
        .filter(s -> s.offset() >= committed && s.size() > 0 && telescopes.test(s.telescopeId()))
        .toList();
  }

  /** Whether records are known to remain, or the log has yet to be heard from. */
  boolean isBehind() {
    return reader.isBehind();
  }

  /** How far the log has been read, for {@link #commit}. */
  long mark() {
    return lastRead == UNPLACED ? committed : lastRead + 1;
  }

  void commit(long mark) {
    if (mark > committed) {
      offsets.commitSync(Map.of(log, new OffsetAndMetadata(mark)));
      committed = mark;
    }
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  public void stopWaiting() {
    reader.stopWaiting();
  }

  @Override
  public void close() {
    reader.close();
    offsets.close(CloseOptions.timeout(Duration.ZERO));
  }
}
