package io.ticks.client;

import io.ticks.schemas.Incident;
import io.ticks.schemas.TicksSerde;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes a tool's incidents. They are so rare that each can have a producer of its own. */
public final class IncidentPublisher {
  private static final Logger LOG = LoggerFactory.getLogger(IncidentPublisher.class);

  private IncidentPublisher() {}

  @SuppressWarnings("FutureReturnValueIgnored") // Closing waits for it, and the callback logs.
  public static void publish(Cluster cluster, String kind, String message) {
    Incident incident =
        Incident.newBuilder()
            .setKind(kind)
            .setTelescopeId(0)
            .setTriggers(0)
            .setMessage(message)
            .setUpperBound(false)
            .setOccurrences(1)
            .setHostTimeMs(System.currentTimeMillis())
            .build();
    try (TicksSerde<Incident> serde = TicksSerde.of(Incident.class, cluster.properties());
        var producer =
            new KafkaProducer<>(
                cluster.clientConfig(), new StringSerializer(), serde.serializer())) {
      producer.send(
          new ProducerRecord<>(cluster.topics().incidents(), "0", incident),
          (stored, failure) -> {
            if (failure != null) {
              LOG.warn("Cannot publish a {} incident", kind, failure);
            }
          });
    }
  }
}
