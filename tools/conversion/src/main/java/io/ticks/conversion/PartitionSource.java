package io.ticks.conversion;

import io.ticks.errors.FailureException;
import io.ticks.schemas.model.ForeignRecordException;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A stretch of one partition. It shares a consumer with others, and holds one fetch at most. */
final class PartitionSource<T> implements Source<T> {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Consumer<byte[], byte[]> consumer;
  private final TopicPartition partition;
  private final long endOffset;
  private final Function<ConsumerRecord<byte[], byte[]>, T> decode;
  private final BiConsumer<ConsumerRecord<?, ?>, String> skipped;
  private Iterator<ConsumerRecord<byte[], byte[]>> fetched = Collections.emptyIterator();
  private long position;
  private @Nullable T head;
  private long millis;

  PartitionSource(
      Consumer<byte[], byte[]> consumer,
      TopicPartition partition,
      long fromOffset,
      long endOffset,
      Function<ConsumerRecord<byte[], byte[]>, T> decode,
      BiConsumer<ConsumerRecord<?, ?>, String> skipped) {
    this.consumer = consumer;
    this.partition = partition;
    this.position = fromOffset;
    this.endOffset = endOffset;
    this.decode = decode;
    this.skipped = skipped;
    advance();
  }

  @Override
  public @Nullable T peek() {
    return head;
  }

  @Override
  public T take() {
    T taken = Objects.requireNonNull(head);
    advance();
    return taken;
  }

  @Override
  public long millis() {
    return head == null ? Long.MAX_VALUE : millis;
  }

  private void advance() {
    head = null;
    while (head == null && (fetched.hasNext() || position < endOffset)) {
      if (!fetched.hasNext()) {
        fetch();
        continue;
      }
      ConsumerRecord<byte[], byte[]> record = fetched.next();
      try {
        if (record.offset() < endOffset) {
          head = decode.apply(record);
          millis = Math.max(millis, record.timestamp());
        }
      } catch (ForeignRecordException e) {
        skipped.accept(record, String.valueOf(e.getMessage()));
      }
    }
  }

  private void fetch() {
    consumer.assign(List.of(partition));
    consumer.seek(partition, position);
    long startNanos = System.nanoTime();
    for (long from = position; position == from; position = consumer.position(partition)) {
      if (System.nanoTime() - startNanos > PATIENCE.toNanos()) {
        throw new FailureException(
            "cannot read offset %d of %s; check the brokers, and try again."
                .formatted(position, partition));
      }
      fetched = consumer.poll(POLL).iterator();
    }
  }
}
