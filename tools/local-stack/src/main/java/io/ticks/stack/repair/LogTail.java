package io.ticks.stack.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.coordinator.group.generated.OffsetCommitKey;
import org.apache.kafka.coordinator.group.generated.OffsetCommitValue;

/** Where one partition's log ends, and the batches of its latest transactions. */
final class LogTail {
  /**
   * A transaction's data or its marker.
   *
   * @param read the consumer offsets that it commits, if any
   */
  record TransactionBatch(
      long offset, long producerId, short epoch, boolean marker, Map<TopicPartition, Long> read) {}

  private final List<TransactionBatch> batches = new ArrayList<>();
  private final Map<Long, TransactionBatch> lastBatches = new HashMap<>();
  private final Map<Long, Short> markerEpochs = new HashMap<>();
  private long endOffset;
  private long endMillis;

  /** Leaves out the transactions that ended before {@code sinceMillis}. */
  LogTail(TopicPartition partition, PartitionFiles files, long sinceMillis) throws IOException {
    boolean holdsOffsets = partition.topic().equals(Topic.GROUP_METADATA_TOPIC_NAME);
    endOffset = files.newestBaseOffset();
    files.read(
        sinceMillis,
        batch -> {
          endOffset = batch.nextOffset();
          endMillis = batch.maxTimestamp();
          if (batch.isTransactional()) {
            add(batch, holdsOffsets, sinceMillis);
          }
        });
  }

  private void add(RecordBatch batch, boolean holdsOffsets, long sinceMillis) {
    boolean marker = batch.isControlBatch();
    long producerId = batch.producerId();
    TransactionBatch added =
        new TransactionBatch(
            batch.baseOffset(),
            producerId,
            batch.producerEpoch(),
            marker,
            holdsOffsets && !marker ? committedOffsets(batch) : Map.of());
    batches.add(added);
    lastBatches.put(producerId, added);
    if (marker) {
      markerEpochs.put(producerId, added.epoch());
      // Only a marker is sure to have the broker's time.
      if (batch.maxTimestamp() < sinceMillis) {
        batches.removeIf(old -> old.producerId() == producerId);
      }
    }
  }

  private static Map<TopicPartition, Long> committedOffsets(RecordBatch batch) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    for (Record record : batch) {
      ByteBuffer keyBytes = record.key();
      ByteBuffer valueBytes = record.value();
      if (valueBytes != null && keyBytes.getShort() == new OffsetCommitKey().apiKey()) {
        var key = new OffsetCommitKey(new ByteBufferAccessor(keyBytes), (short) 0);
        short version = valueBytes.getShort();
        var value = new OffsetCommitValue(new ByteBufferAccessor(valueBytes), version);
        offsets.put(new TopicPartition(key.topic(), key.partition()), value.offset());
      }
    }
    return offsets;
  }

  boolean hasMarkerOf(TransactionStep prepared) {
    return markerEpochs.getOrDefault(prepared.producerId(), (short) -1) >= prepared.epoch();
  }

  boolean awaitsMarkerOf(TransactionStep prepared) {
    TransactionBatch last = lastBatches.get(prepared.producerId());
    return last != null && !last.marker();
  }

  /** Its batches of transactions that had not been prepared by these steps, one a producer. */
  List<TransactionBatch> after(Map<Long, TransactionStep> steps) {
    List<TransactionBatch> later = new ArrayList<>();
    Set<Long> settled = new HashSet<>();
    for (int i = batches.size() - 1; i >= 0; i--) {
      TransactionBatch batch = batches.get(i);
      TransactionStep step = steps.get(batch.producerId());
      if (step != null && batch.epoch() < step.epoch() + (batch.marker() ? 1 : 0)) {
        settled.add(batch.producerId());
      } else if (!settled.contains(batch.producerId())) {
        later.add(batch);
      }
    }
    return later;
  }

  List<TransactionBatch> batches() {
    return batches;
  }

  long endOffset() {
    return endOffset;
  }

  /** The timestamp of its last record, or 0 if it has none. */
  long endMillis() {
    return endMillis;
  }
}
