package io.ticks.gateway.cdts;

import io.ticks.client.Batches;
import io.ticks.client.Cluster;
import io.ticks.client.DistinctTriggers;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.UnskippingWireFormat;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Some telescopes' triggers in both trigger topics, from the offsets that a consumer group has
 * committed.
 */
public final class TriggerFeed implements AutoCloseable {
  /** A trigger and its place in its bunch. */
  record Placed(Trigger trigger, int position) {}

  /** How far the feed had been read at some moment. */
  record Mark(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  private static final long LOOK_EVERY_NANOS = 2_000_000_000;
  private static final Duration UNKNOWN_SCHEMA_PATIENCE = Duration.ofSeconds(8);

  private final Topics topics;
  private final IntPredicate telescopes;
  private final TicksSerde<Trigger> singles;
  private final TicksSerde<TriggerBatch> batches;
  private final WireFormat unskipping;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<String> warnings;
  private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();
  private final Map<TopicPartition, Long> next = new HashMap<>();
  private final Map<TopicPartition, BunchPositions> positions = new HashMap<>();
  private final DistinctTriggers distinct = new DistinctTriggers();
  private final ResentRecords resent = new ResentRecords();
  private long lookedNanos;
  private long foreign;

  public TriggerFeed(
      Cluster cluster, String group, IntPredicate telescopes, Consumer<String> warnings) {
    this.telescopes = telescopes;
    this.warnings = warnings;
    topics = cluster.topics();
    singles = TicksSerde.of(Trigger.class, cluster.clientConfig());
    batches = TicksSerde.of(TriggerBatch.class, cluster.clientConfig());
    unskipping =
        new UnskippingWireFormat(
            WireFormats.create(cluster.clientConfig()), UNKNOWN_SCHEMA_PATIENCE, warnings);
    consumer = AssignedConsumers.open(cluster, group);
  }

  /** Fixes where reading begins, and says whether the group had committed offsets. */
  public boolean begin(boolean fromBeginning) {
    boolean resumed = look();
    if (!resumed && !fromBeginning) {
      consumer
          .endOffsets(consumer.assignment())
          .forEach((partition, end) -> committed.put(partition, new OffsetAndMetadata(end)));
    }
    // Committed at once, so that triggers are not skipped if we stop before the first is sent.
    consumer.commitSync(committed);
    rewind();
    return resumed;
  }

  /** Goes back to the committed offsets. */
  void rewind() {
    distinct.clear();
    resent.clear();
    committed.forEach(this::seek);
  }

  List<Placed> poll(Duration timeout) throws InterruptedException {
    if (System.nanoTime() - lookedNanos > LOOK_EVERY_NANOS) {
      look();
    }
    if (committed.isEmpty()) {
      Thread.sleep(timeout.toMillis());
      return List.of();
    }
    List<Placed> placed = new ArrayList<>();
    ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
    for (TopicPartition partition : records.partitions()) {
      BunchPositions counts = Objects.requireNonNull(positions.get(partition));
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        List<Trigger> triggers = triggers(record);
        for (Trigger trigger :
            resent.isResent(partition, triggers) ? List.<Trigger>of() : triggers) {
          int source =
              BunchPositions.source(trigger.getTelescopeId(), trigger.getReceiver().toString());
          int position = counts.next(source, trigger.getBunchCounter());
          if (distinct.isNew(trigger)) {
            placed.add(new Placed(trigger, position));
          }
        }
        next.put(partition, record.offset() + 1);
      }
    }
    return placed;
  }

  /** Whether records are known to remain, or a partition has yet to be heard from. */
  boolean isBehind() {
    return committed.keySet().stream().anyMatch(part -> consumer.currentLag(part).orElse(1) > 0);
  }

  Mark mark() {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    next.forEach(
        (partition, offset) ->
            offsets.put(
                partition,
                new OffsetAndMetadata(offset, String.valueOf(positions.get(partition)))));
    return new Mark(offsets);
  }

  void commit(Mark mark) {
    if (!committed.entrySet().containsAll(mark.offsets().entrySet())) {
      consumer.commitSync(mark.offsets());
      committed.putAll(mark.offsets());
    }
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  public void stopWaiting() {
    singles.close();
    batches.close();
    unskipping.close();
  }

  /** Takes on new partitions, and says whether the group has offsets for any of them. */
  private boolean look() {
    Set<TopicPartition> added =
        new HashSet<>(AssignedConsumers.partitions(consumer, topics.triggers()));
    added.addAll(AssignedConsumers.partitions(consumer, topics.triggerBatches()));
    added.removeAll(committed.keySet());
    lookedNanos = System.nanoTime();
    if (added.isEmpty()) {
      return false;
    }
    Map<TopicPartition, OffsetAndMetadata> stored = consumer.committed(added);
    consumer
        .beginningOffsets(added)
        .forEach(
            (partition, first) -> {
              OffsetAndMetadata offset = stored.get(partition);
              if (offset != null && offset.offset() < first) {
                warnings.accept(
                    "Kafka deleted %d records of %s before they were forwarded."
                        .formatted(first - offset.offset(), partition));
              }
              boolean usable = offset != null && offset.offset() >= first;
              committed.put(partition, usable ? offset : new OffsetAndMetadata(first));
            });
    consumer.assign(committed.keySet());
    added.forEach(partition -> seek(partition, Objects.requireNonNull(committed.get(partition))));
    return stored.values().stream().anyMatch(Objects::nonNull);
  }

  private void seek(TopicPartition partition, OffsetAndMetadata offset) {
    consumer.seek(partition, offset.offset());
    next.put(partition, offset.offset());
    positions.put(partition, new BunchPositions(offset.metadata()));
  }

  private List<Trigger> triggers(ConsumerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    try {
      if (record.value() == null) {
        return List.of();
      }
      if (topic.equals(topics.triggers())) {
        Trigger trigger = read(singles, Trigger.getClassSchema(), record);
        return telescopes.test(trigger.getTelescopeId()) ? List.of(trigger) : List.of();
      }
      TriggerBatch batch = read(batches, TriggerBatch.getClassSchema(), record);
      return telescopes.test(batch.getTelescopeId()) ? Batches.triggers(batch) : List.of();
    } catch (ForeignRecordException | IndexOutOfBoundsException e) {
      // Only the 1st, 2nd, 4th and so on, so that a topic full of them cannot flood the log.
      if (Long.bitCount(++foreign) == 1) {
        warnings.accept(
            "skipped offset %d of %s-%d (%d so far): %s"
                .formatted(record.offset(), topic, record.partition(), foreign, e.getMessage()));
      }
      return List.of();
    }
  }

  /**
   * What is skipped is committed, so a record that the registry does not know gets a second look.
   */
  private <T extends SpecificRecord> T read(
      TicksSerde<T> serde, Schema schema, ConsumerRecord<byte[], byte[]> record) {
    byte[] value = IdHeader.VALUE.framed(record.headers(), record.value());
    try {
      return serde.deserializer().deserialize(record.topic(), value);
    } catch (ForeignRecordException e) {
      ByteBuffer body = unskipping.unframe(record.topic(), schema, value);
      return AvroBinary.read(new SpecificDatumReader<T>(schema), body);
    }
  }

  @Override
  public void close() {
    stopWaiting();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
