package io.ticks.connector.internal.records;

import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** A source record that knows whether Kafka has it, so that no table has to. */
public final class SentRecord extends SourceRecord {
  private volatile boolean acknowledged;

  SentRecord(
      @Nullable Map<String, ?> partition,
      @Nullable Map<String, ?> offset,
      String topic,
      @Nullable Integer kafkaPartition,
      String key,
      Struct value,
      Long timestamp) {
    super(
        partition,
        offset,
        topic,
        kafkaPartition,
        Schema.STRING_SCHEMA,
        key,
        value.schema(),
        value,
        timestamp);
  }

  /** Any thread may call it. */
  public void acknowledge() {
    acknowledged = true;
  }

  boolean isAcknowledged() {
    return acknowledged;
  }
}
