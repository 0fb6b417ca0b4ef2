package io.ticks.conversion;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.Topics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Where the old topics and the log ended when the last conversion was done. This is a stored
 * format: one record with a line {@code TOPIC PARTITION OFFSET} for each partition.
 */
record Journal(Brokers brokers, Topics topics) {
  private String topic() {
    return topics.prefix() + "-conversion";
  }

  /** Empty if no conversion has been done. */
  Map<TopicPartition, Long> read() {
    Map<TopicPartition, Long> ends = new HashMap<>();
    brokers.forEach(
        topic(),
        Map.of(),
        record -> new String(record.value(), UTF_8),
        text ->
            text.lines()
                .map(line -> line.split(" "))
                .forEach(
                    words ->
                        ends.put(
                            new TopicPartition(words[0], Integer.parseInt(words[1])),
                            Long.parseLong(words[2]))));
    return ends;
  }

  void write(Map<TopicPartition, Long> ends) {
    if (!brokers.has(topic())) {
      brokers.create(
          new NewTopic(topic(), Optional.of(1), Optional.of(brokers.replicas(topics.intake())))
              .configs(Map.of("cleanup.policy", "compact")));
    }
    String text =
        ends.entrySet().stream()
            .map(
                end -> end.getKey().topic() + " " + end.getKey().partition() + " " + end.getValue())
            .collect(Collectors.joining("\n"));
    try (var producer = brokers.producer()) {
      Brokers.get(
          producer.send(
              new ProducerRecord<>(topic(), "ends".getBytes(UTF_8), text.getBytes(UTF_8))));
    }
  }
}
