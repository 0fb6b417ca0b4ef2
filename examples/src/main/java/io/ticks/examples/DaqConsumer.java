package io.ticks.examples;

import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * One camera's DAQ: it obeys the verdicts, and prints what it keeps and drops. A real one gets its
 * events from the camera; here the trigger topic stands in for that.
 */
public final class DaqConsumer implements CameraBuffer.Storage {
  /** How long the camera's memory lasts. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private DaqConsumer() {}

  public static void main(String[] args) {
    if (args.length != 4) {
      System.err.println(
          "Usage: DaqConsumer BOOTSTRAP_SERVER REGISTRY_URL TOPIC_PREFIX TELESCOPE_ID");
      System.exit(2);
    }
    // Verdicts are written in transactions; never obey one that was aborted.
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            args[0],
            "schema.registry.url",
            args[1],
            "isolation.level",
            "read_committed");
    Topics topics = new Topics(args[2]);
    CameraBuffer buffer = new CameraBuffer(new DaqConsumer());
    try (var consumer =
            new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
        var triggers = TicksSerde.of(Trigger.class, config);
        var verdicts = TicksSerde.of(Verdict.class, config)) {
      consumer.assign(
          List.of(topics.triggers(), topics.verdicts()).stream()
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(found -> new TopicPartition(found.topic(), found.partition()))
              .toList());
      consumer.assignment().forEach(consumer::position);
      System.out.println("ready");
      while (true) {
        var records = consumer.poll(Duration.ofMillis(100));
        long nowMillis = System.currentTimeMillis();
        for (ConsumerRecord<String, byte[]> record : records.records(topics.triggers())) {
          Trigger trigger =
              args[3].equals(record.key())
                  ? triggers
                      .deserializer()
                      .deserialize(record.topic(), record.headers(), record.value())
                  : null;
          if (trigger != null && !trigger.getBusy()) {
            buffer.hold(
                new CameraBuffer.Event(
                    trigger.getReadoutCounter(),
                    trigger.getTaiSeconds() * 1_000_000_000 + trigger.getNanoseconds(),
                    nowMillis));
          }
        }
        for (ConsumerRecord<String, byte[]> record : records.records(topics.verdicts())) {
          if (args[3].equals(record.key())) {
            buffer.apply(
                verdicts
                    .deserializer()
                    .deserialize(record.topic(), record.headers(), record.value()));
          }
        }
        buffer.keepOlderThan(nowMillis - PATIENCE.toMillis());
      }
    }
  }

  @Override
  public void keep(CameraBuffer.Event event, String reason) {
    System.out.println("keep " + event.readoutCounter() + " " + reason);
  }

  @Override
  public void drop(CameraBuffer.Event event) {
    System.out.println("drop " + event.readoutCounter());
  }
}
