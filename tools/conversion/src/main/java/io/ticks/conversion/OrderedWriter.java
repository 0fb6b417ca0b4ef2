package io.ticks.conversion;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Writes to a topic's first partition, and stops at the first record that is refused. */
final class OrderedWriter implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;
  private final String topic;
  private final Deque<Future<RecordMetadata>> unanswered = new ArrayDeque<>();
  private long records;

  OrderedWriter(Brokers brokers, String topic) {
    this.producer = brokers.producer();
    this.topic = topic;
  }

  void write(
      long millis, byte @Nullable [] key, byte @Nullable [] value, Iterable<Header> headers) {
    unanswered.add(producer.send(new ProducerRecord<>(topic, 0, millis, key, value, headers)));
    records++;
    while (!unanswered.isEmpty() && unanswered.element().isDone()) {
      Brokers.get(unanswered.remove());
    }
  }

  /** Waits until the brokers have all, and returns how many records that is. */
  long finish() {
    producer.flush();
    unanswered.forEach(Brokers::get);
    return records;
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
