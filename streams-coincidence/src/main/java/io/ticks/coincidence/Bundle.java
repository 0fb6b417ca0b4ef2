package io.ticks.coincidence;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The records that one poll has read from an input partition. Streams spends far more on passing a
 * record to a router than the router does on a trigger, so it is given one empty record for them
 * all, which has this as its header.
 */
record Bundle(List<ConsumerRecord<byte[], byte[]>> records) implements Header {
  private static final String KEY = "bundle";

  /** Bundles the records of each partition, but for those of the app's own repartition topic. */
  static ConsumerRecords<byte[], byte[]> all(ConsumerRecords<byte[], byte[]> polled) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> bundled = new LinkedHashMap<>();
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      boolean packets = partition.topic().endsWith(CoincidenceTopology.slicesTopic(""));
      bundled.put(partition, packets ? records : List.of(new Bundle(records).carrier()));
    }
    return new ConsumerRecords<>(bundled, polled.nextOffsets());
  }

  /** The bundle of a record that Streams has passed on. */
  static Bundle in(Headers headers) {
    if (headers.lastHeader(KEY) instanceof Bundle bundle) {
      return bundle;
    }
    throw new IllegalStateException("Kafka Streams has not passed an input record's header on");
  }

  /** It has the first offset, since Streams commits the offset of a record that still waits. */
  private ConsumerRecord<byte[], byte[]> carrier() {
    ConsumerRecord<byte[], byte[]> first = records.get(0);
    return new ConsumerRecord<>(
        first.topic(),
        first.partition(),
        first.offset(),
        first.timestamp(),
        first.timestampType(),
        0,
        records.stream().mapToInt(record -> Math.max(0, record.serializedValueSize())).sum(),
        null,
        value(),
        new RecordHeaders().add(this),
        first.leaderEpoch());
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public byte[] value() {
    return new byte[0];
  }
}
