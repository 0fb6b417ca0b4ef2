package io.ticks.coincidence.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.Incident;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.registry.WireFormat;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs and publishes incidents about the app itself. They go outside its transactions and on a
 * thread of their own, since those may be what is stuck.
 */
public final class Alerts implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Alerts.class);
  private static final int MAX_WAITING = 100;
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

  private final Map<String, Object> config;
  private final String topic;
  private final WireFormat wire;
  private final AppMetrics metrics;
  private final ThreadPoolExecutor sender =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          PeriodicChecks.daemons("ticks-alerts"),
          new ThreadPoolExecutor.DiscardOldestPolicy());

  public Alerts(
      Map<String, Object> producerConfig, String topic, WireFormat wire, AppMetrics metrics) {
    this.config = producerConfig;
    this.topic = topic;
    this.wire = wire;
    this.metrics = metrics;
  }

  public void raise(String kind, String message) {
    LOG.warn("{}", message);
    metrics.incidents.increment();
    Incident incident =
        new Incident(
            kind,
            0,
            0L,
            message,
            false,
            1L,
            System.currentTimeMillis(),
            "",
            0L,
            0L,
            0L,
            "",
            0L,
            0,
            0,
            false);
    sender.execute(() -> send(incident));
  }

  /** Alerts are so rare that each can have a producer of its own. */
  private void send(Incident incident) {
    try (var producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      byte[] avro = AvroBinary.write(new GenericDatumWriter<>(incident.getSchema()), incident);
      byte[] value = wire.frame(topic, incident.getSchema(), avro, avro.length);
      Answers.get(producer.send(new ProducerRecord<>(topic, "0".getBytes(UTF_8), value)));
    } catch (RuntimeException e) {
      LOG.warn("Cannot publish a {} incident: {}", incident.getKind(), e.toString());
    }
  }

  @Override
  public void close() {
    sender.shutdown();
    try {
      sender.awaitTermination(CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      sender.shutdownNow();
    }
  }
}
