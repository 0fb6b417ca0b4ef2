package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskKeeperTest {
  private static final int RECORD_BYTES = 100_000;
  private static final DiskBudget HUNDRED_RECORDS = new DiskBudget(100L * RECORD_BYTES);

  private final List<String> warnings = new ArrayList<>();

  @Test
  void readInputGoesFirstAndUnreadOnlyAfterAWarning(@TempDir Path directory) throws Exception {
    Map<String, String> settings =
        Map.of(
            "log.segment.bytes",
            "1048576",
            "log.retention.check.interval.ms",
            "3600000",
            "log.initial.task.delay.ms",
            "3600000");
    try (LocalBroker broker = LocalBroker.start(directory, Ports.free(), settings);
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
        DiskKeeper keeper =
            new DiskKeeper(broker.bootstrapServers(), HUNDRED_RECORDS, 1, "app", warnings::add)) {
      admin
          .createTopics(
              List.of(
                  new NewTopic("input", 1, (short) 1),
                  new NewTopic("results", 1, (short) 1),
                  new NewTopic("small", 1, (short) 1),
                  new NewTopic("state", 1, (short) 1).configs(Map.of("cleanup.policy", "compact"))))
          .all()
          .get();
      write(broker, Map.of("input", 60, "results", 20, "small", 2, "state", 12));
      read(admin, 55);
      keeper.keep();
      assertThat(start(admin, "input")).isZero();

      write(broker, Map.of("input", 40));
      keeper.keep();
      assertThat(start(admin, "input")).isBetween(33L, 36L);
      assertThat(warnings).singleElement().asString().contains("fills 45% of --max-disk");

      write(broker, Map.of("input", 100));
      keeper.keep();
      assertThat(start(admin, "input")).isBetween(100L, 145L);
      assertThat(warnings).hasSize(2).last().asString().contains("deleted unread");
      for (String spared : List.of("results", "small", "state")) {
        assertThat(start(admin, spared)).as(spared).isZero();
      }
    }
  }

  @Test
  void oldResultsGoBeforeUnreadInput() {
    TopicPartition results = new TopicPartition("results", 0);
    List<DiskBudget.Log> logs =
        List.of(
            new DiskBudget.Log(new TopicPartition("input", 0), 600, 0, 60, 0L),
            new DiskBudget.Log(results, 500, 100, 600, null));
    assertThat(new DiskBudget(1000).cuts(logs, 1100)).isEqualTo(Map.of(results, 200L));
  }

  private static void write(LocalBroker broker, Map<String, Integer> counts) throws Exception {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            broker.bootstrapServers(),
            "max.in.flight.requests.per.connection",
            1);
    try (var producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (Map.Entry<String, Integer> topic : counts.entrySet()) {
        for (int i = 0; i < topic.getValue(); i++) {
          producer
              .send(
                  new ProducerRecord<>(
                      topic.getKey(), new byte[] {(byte) i}, new byte[RECORD_BYTES]))
              .get();
        }
      }
    }
  }

  private static void read(Admin admin, long offset) throws Exception {
    admin
        .alterConsumerGroupOffsets(
            "app", Map.of(new TopicPartition("input", 0), new OffsetAndMetadata(offset)))
        .all()
        .get();
  }

  private static long start(Admin admin, String topic) throws Exception {
    TopicPartition partition = new TopicPartition(topic, 0);
    return admin
        .listOffsets(Map.of(partition, OffsetSpec.earliest()))
        .partitionResult(partition)
        .get()
        .offset();
  }
}
