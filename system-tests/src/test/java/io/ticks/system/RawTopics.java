package io.ticks.system;

import io.ticks.client.Cluster;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A site's records as bytes, past all of our code. */
final class RawTopics {
  private RawTopics() {}

  /** All that a topic holds now. */
  static List<ConsumerRecord<String, byte[]>> read(Site site, String topic) {
    return read(site.cluster(), topic);
  }

  static List<ConsumerRecord<String, byte[]>> read(Cluster cluster, String topic) {
    Map<String, Object> config = cluster.clientConfig();
    config.put("auto.offset.reset", "earliest");
    config.put("fetch.max.wait.ms", 10);
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(p -> new TopicPartition(topic, p.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      Eventually.await("the end of " + topic)
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                if (!partitions.isEmpty()) {
                  consumer.poll(Duration.ofMillis(20)).forEach(records::add);
                }
                return partitions.stream().allMatch(p -> consumer.position(p) >= ends.get(p));
              });
    }
    return records;
  }

  /** A producer that has sent one record to the topic, and has not committed. */
  static KafkaProducer<byte[], byte[]> openTransaction(Site site, String topic) throws Exception {
    Map<String, Object> config = site.cluster().clientConfig();
    config.put("transactional.id", topic + "-outsider");
    config.put("transaction.timeout.ms", 600_000);
    var producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(topic, 0, new byte[] {'0'}, new byte[1])).get();
    return producer;
  }

  static void write(Site site, List<ProducerRecord<String, byte[]>> records) throws Exception {
    Map<String, Object> config = site.cluster().clientConfig();
    // As for the connector: a new partition could accept the second batch before the first.
    config.put("max.in.flight.requests.per.connection", 1);
    try (var producer =
        new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
      for (Future<?> sent : records.stream().map(producer::send).toList()) {
        sent.get();
      }
    }
  }
}
