package io.ticks.connector.internal.records;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.connect.source.SourceRecord;

/**
 * The records that Connect was given and Kafka has not acknowledged. Connect discards them with a
 * task's producer, so the next task sends them again. The producer's buffer bounds their number.
 */
public final class UnacknowledgedRecords {
  private static final int FEW = 256;

  private final List<SourceRecord> records = new ArrayList<>();
  private int pruneAt = FEW;
  private boolean anyAcknowledged;

  public void addAll(List<SourceRecord> given) {
    if (records.size() >= pruneAt) {
      prune();
    }
    records.addAll(given);
  }

  /** Removes them, and gives them in their first order. */
  public List<SourceRecord> takeAll() {
    prune();
    List<SourceRecord> taken = new ArrayList<>(records);
    records.clear();
    return taken;
  }

  public boolean anyWasAcknowledged() {
    prune();
    return anyAcknowledged;
  }

  private void prune() {
    anyAcknowledged |=
        records.removeIf(record -> record instanceof SentRecord sent && sent.isAcknowledged());
    // Doubling keeps the cost for each record constant while Kafka is away.
    pruneAt = 2 * records.size() + FEW;
  }
}
