package io.ticks.client;

import io.ticks.array.Direction;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.TicksSerde;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Tells the coincidence app where a subarray points. */
public final class PointingPublisher {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long NOTICE_MILLIS = 1000;
  private static final int PATIENCE_MILLIS = 10_000;

  private PointingPublisher() {}

  /**
   * Publishes a pointing, and waits out the notice that the app needs.
   *
   * @param fromNanos the TAI from which it applies, or 0 for at once
   * @return the earliest moment at which it can apply
   */
  public static Instant publish(Cluster cluster, int subarray, long fromNanos, Direction direction)
      throws InterruptedException {
    Pointing pointing =
        new Pointing(
            subarray,
            fromNanos / NANOS_PER_SECOND,
            (int) (fromNanos % NANOS_PER_SECOND),
            (int) Math.round(direction.altitudeDegrees() * 1e6),
            (int) Math.round(direction.azimuthDegrees() * 1e6));
    long effectMillis = send(cluster, subarray, frame(cluster, pointing)) + NOTICE_MILLIS;
    Thread.sleep(Math.max(0, Math.min(NOTICE_MILLIS, effectMillis - System.currentTimeMillis())));
    return Instant.ofEpochMilli(effectMillis);
  }

  // The serde would wait for the registry for ever, but a pointing that is late is of no use.
  private static byte[] frame(Cluster cluster, Pointing pointing) throws InterruptedException {
    try (TicksSerde<Pointing> serde = TicksSerde.of(Pointing.class, cluster.properties())) {
      return CompletableFuture.supplyAsync(
              () -> serde.serializer().serialize(cluster.topics().pointing(), pointing))
          .get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new FailureException("the schema registry does not answer; check --registry-url.", e);
    } catch (ExecutionException e) {
      throw new FailureException(ErrorText.describe(e), e);
    }
  }

  /** Returns the record's timestamp. */
  private static long send(Cluster cluster, int subarray, byte[] value)
      throws InterruptedException {
    String topic = cluster.topics().pointing();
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
