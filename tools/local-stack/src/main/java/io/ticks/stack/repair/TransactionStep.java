package io.ticks.stack.repair;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;

/**
 * One record of the transaction coordinator's log. A transaction is {@code ONGOING} under the epoch
 * of its data, and is prepared and completed under the next, which its markers carry.
 */
record TransactionStep(
    long offset,
    long millis,
    long producerId,
    short epoch,
    TransactionState state,
    Set<TopicPartition> partitions) {

  /** The steps within {@code window} of the last, after each producer's last one before that. */
  static List<TransactionStep> read(PartitionFiles log, Duration window) throws IOException {
    Map<Long, TransactionStep> earlier = new HashMap<>();
    Deque<TransactionStep> recent = new ArrayDeque<>();
    log.read(
        0,
        batch -> {
          for (Record record : batch) {
            if (TransactionLog.read(record.key(), record.value())
                instanceof TransactionLog.TxnRecord found) {
              TransactionMetadata now = found.metadata();
              recent.add(
                  new TransactionStep(
                      batch.baseOffset(),
                      batch.maxTimestamp(),
                      now.producerId(),
                      now.producerEpoch(),
                      now.state(),
                      Set.copyOf(now.topicPartitions())));
              while (recent.element().millis() < batch.maxTimestamp() - window.toMillis()) {
                earlier.put(recent.element().producerId(), recent.remove());
              }
            }
          }
        });
    List<TransactionStep> steps = new ArrayList<>(earlier.values());
    steps.sort(Comparator.comparingLong(TransactionStep::offset));
    steps.addAll(recent);
    return steps;
  }

  /** Each producer's last among these. */
  static Map<Long, TransactionStep> lastOfEach(List<TransactionStep> steps) {
    Map<Long, TransactionStep> last = new HashMap<>();
    steps.forEach(step -> last.put(step.producerId(), step));
    return last;
  }

  boolean isOngoing() {
    return state == TransactionState.ONGOING;
  }

  /** Its outcome is decided, and its markers are written next. */
  boolean isPrepared() {
    return state == TransactionState.PREPARE_COMMIT || state == TransactionState.PREPARE_ABORT;
  }
}
