package io.ticks.gateway.cdts;

import io.ticks.schemas.Topics;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Turns the offsets that 0.1.0 and 0.2.0 kept in the trigger topics into a time in the log. */
final class TriggerTopicOffsets {
  /** A trigger's record was dated when it was published, a little after it had arrived. */
  private static final long MARGIN_MILLIS = 1000;

  private TriggerTopicOffsets() {}

  /** From when on the consumer's group may have triggers to forward, if it has such offsets. */
  static OptionalLong resumeMillis(KafkaConsumer<byte[], byte[]> consumer, Topics topics) {
    Set<TopicPartition> partitions =
        new HashSet<>(AssignedConsumers.partitions(consumer, topics.triggers()));
    partitions.addAll(AssignedConsumers.partitions(consumer, topics.triggerBatches()));
    Map<TopicPartition, OffsetAndMetadata> stored = consumer.committed(partitions);
    if (partitions.stream().allMatch(partition -> stored.get(partition) == null)) {
      return OptionalLong.empty();
    }
    Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions);
    LongSummaryStatistics unsent = new LongSummaryStatistics();
    LongSummaryStatistics sent = new LongSummaryStatistics();
    sent.accept(0);
    consumer
        .endOffsets(partitions)
        .forEach(
            (partition, end) -> {
              OffsetAndMetadata offset = stored.get(partition);
              long first = firsts.getOrDefault(partition, 0L);
              long next = Math.max(first, offset == null ? 0 : offset.offset());
              if (next < end) {
                unsent.accept(timestamp(consumer, partition, next));
              } else if (first < end) {
                sent.accept(timestamp(consumer, partition, end - 1));
              }
            });
    consumer.unsubscribe();
    long millis = unsent.getCount() > 0 ? unsent.getMin() : sent.getMax();
    return OptionalLong.of(Math.max(0, millis - MARGIN_MILLIS));
  }

  private static long timestamp(
      KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long offset) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, offset);
    ConsumerRecords<byte[], byte[]> records = consumer.poll(AssignedConsumers.PATIENCE);
    if (records.isEmpty()) {
      throw new TimeoutException("Kafka has not given offset " + offset + " of " + partition);
    }
    return records.iterator().next().timestamp();
  }
}
