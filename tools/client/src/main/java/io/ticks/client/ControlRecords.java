package io.ticks.client;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.schemas.TicksSerde;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends the records that steer the app: pointings and observations. */
final class ControlRecords {
  private static final long NOTICE_MILLIS = 1000;
  private static final int PATIENCE_MILLIS = 10_000;

  private ControlRecords() {}

  /** Publishes a record, waits out the notice that the app needs, and returns when that ends. */
  static <T extends SpecificRecord> Instant publish(
      Cluster cluster, String topic, int subarray, Class<T> type, T record)
      throws InterruptedException {
    long effectMillis =
        send(cluster, topic, subarray, frame(cluster, topic, type, record)) + NOTICE_MILLIS;
    Thread.sleep(Math.max(0, Math.min(NOTICE_MILLIS, effectMillis - System.currentTimeMillis())));
    return Instant.ofEpochMilli(effectMillis);
  }

  // The serde would wait for the registry for ever, but a record that is late is of no use.
  private static <T extends SpecificRecord> byte[] frame(
      Cluster cluster, String topic, Class<T> type, T record) throws InterruptedException {
    try (TicksSerde<T> serde = TicksSerde.of(type, cluster.properties())) {
      return CompletableFuture.supplyAsync(() -> serde.serializer().serialize(topic, record))
          .get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new FailureException("the schema registry does not answer; check --registry-url.", e);
    } catch (ExecutionException e) {
      throw new FailureException(ErrorText.describe(e), e);
    }
  }

  /** Returns the record's timestamp. */
  private static long send(Cluster cluster, String topic, int subarray, byte[] value)
      throws InterruptedException {
    Map<String, Object> config = cluster.clientConfig();
    config.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
    config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
    try (var producer =
        new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
      return producer
          .send(new ProducerRecord<>(topic, String.valueOf(subarray), value))
          .get()
          .timestamp();
    } catch (ExecutionException e) {
      throw new FailureException(
          "cannot publish to %s (%s); start the app, which creates it, or check --topic-prefix."
              .formatted(topic, ErrorText.describe(e)),
          e);
    }
  }
}
