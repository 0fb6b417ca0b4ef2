package io.ticks.system.deploy;

import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Record values as they are in a topic. */
final class Values {
  private Values() {}

  /** Waits for the topic to exist and hold at least {@code count} committed values. */
  static List<byte[]> await(Site site, String topic, long count) {
    Map<String, Object> config = site.cluster().clientConfig();
    config.put("auto.offset.reset", "earliest");
    config.put("isolation.level", "read_committed");
    try (var consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          Eventually.await(topic)
              .until(() -> consumer.partitionsFor(topic), found -> !found.isEmpty())
              .stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList());
      List<byte[]> values = new ArrayList<>();
      Eventually.await(count + " records in " + topic)
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(50)).forEach(record -> values.add(record.value()));
                return values.size() >= count;
              });
      return values;
    }
  }
}
