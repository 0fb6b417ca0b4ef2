package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ticks.schemas.Topics;
import io.ticks.stack.DiskBudget.Log;
import io.ticks.stack.DiskBudget.Role;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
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
  private static final String INTAKE = "ticks.intake";
  private static final long MONTH_AGO = Instant.now().minus(Duration.ofDays(31)).toEpochMilli();

  /** The broker then frees nothing, so that sizes are known. */
  private static final Map<String, String> NO_CLEANING =
      Map.of("log.segment.bytes", "1048576", "log.initial.task.delay.ms", "3600000");

  @TempDir private Path directory;

  @Test
  void itWarnsFirstAndNamesWhatGoesWithNoCopy() throws Exception {
    List<String> incidents = new ArrayList<>();
    AtomicLong archivedUntil = new AtomicLong(MONTH_AGO + 30);
    try (LocalBroker broker = LocalBroker.start(directory, Ports.free(), NO_CLEANING);
        Admin admin = admin(broker);
        StoredLogs stored = new StoredLogs(broker.bootstrapServers(), new Topics("ticks"), "app")) {
      DiskKeeper keeper =
          new DiskKeeper(
              stored,
              HUNDRED_RECORDS,
              1,
              archivedUntil::get,
              (kind, message) -> incidents.add(kind + ": " + message));
      create(admin, INTAKE, Map.of());
      create(admin, "ticks.incidents", Map.of());
      create(admin, "state", Map.of("cleanup.policy", "compact"));
      write(broker, "ticks.incidents", 0, 12);
      write(broker, "state", 0, 12);
      write(broker, INTAKE, 0, 40);
      commit(admin, 40);
      keeper.keep();
      assertThat(start(admin, INTAKE)).isZero();
      assertThat(incidents).singleElement().asString().contains("disk_filling", "fills 64%");

      write(broker, INTAKE, 40, 86);
      commit(admin, 80);
      keeper.keep();
      assertThat(start(admin, INTAKE)).isBetween(9L, 11L);
      assertThat(incidents).as("what went was archived").hasSize(1);

      write(broker, INTAKE, 86, 200);
      keeper.keep();
      assertThat(start(admin, INTAKE)).as("the app's state is spared").isEqualTo(80);
      assertThat(incidents).hasSize(4);
      assertThat(incidents.get(1)).contains("disk_filling", "the archive does not have");
      assertThat(incidents.get(2)).contains("disk_filling", "The app is behind");
      assertThat(incidents.get(3))
          .contains("disk_deleted", INTAKE + " before " + Instant.ofEpochMilli(MONTH_AGO + 80));

      commit(admin, 90);
      keeper.keep();
      assertThat(incidents).as("one a minute").hasSize(4);
      keeper.nameLosses();
      assertThat(incidents.get(4)).contains("before " + Instant.ofEpochMilli(MONTH_AGO + 90));
      assertThat(start(admin, "ticks.incidents")).isZero();
      assertThat(start(admin, "state")).isZero();
    }
  }

  @Test
  void aMonthOldTopicWithTheAgeLimitOfAnEarlierReleaseStays() throws Exception {
    Map<String, String> threeDays = Map.of("retention.ms", "259200000");
    try (LocalBroker broker = LocalBroker.start(directory, Ports.free(), NO_CLEANING);
        Admin admin = admin(broker)) {
      create(admin, "night", threeDays);
      create(admin, "plain", Map.of());
      write(broker, "night", 0, 1);
      write(broker, "plain", 0, 1);
    }
    Map<String, String> eager =
        Map.of("log.initial.task.delay.ms", "0", "log.retention.check.interval.ms", "50");
    try (LocalBroker broker = LocalBroker.start(directory, Ports.free(), eager);
        Admin admin = admin(broker)) {
      create(admin, "witness", threeDays);
      write(broker, "witness", 0, 1);
      await().atMost(Duration.ofMinutes(1)).until(() -> start(admin, "witness") == 1);

      assertThat(start(admin, "night")).isZero();
      assertThat(start(admin, "plain")).isZero();
    }
  }

  @Test
  void whatIsArchivedGoesFirstThenTheViewsAndThenTheRest() {
    Log intake = new Log(partition("intake"), Role.INTAKE, 500, 0, 500, 100, 400);
    Log view = new Log(partition("view"), Role.VIEW, 500, 0, 500, 100, 0);
    Log results = new Log(partition("results"), Role.RESULTS, 500, 0, 500, 100, 0);
    List<Log> logs = List.of(intake, view, results);
    DiskBudget budget = new DiskBudget(1000);

    assertThat(cuts(budget, logs, 1150)).containsExactly(50L, 50L, 50L);
    assertThat(cuts(budget, logs, 1575)).containsExactly(100L, 375L, 100L);
    assertThat(cuts(budget, logs, 9000)).containsExactly(400L, 375L, 375L);
  }

  @Test
  void theDefaultLimitDeletesNothingOfAFolderThatIsOpened() {
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      long stored = random.nextLong(1L << 40);
      long free = random.nextLong(1L << 40);
      assertThat(DiskBudget.of(null, stored, free, false).bytes()).isBetween(stored, stored + free);
    }
  }

  private static List<Long> cuts(DiskBudget budget, List<Log> logs, long usedBytes) {
    Map<TopicPartition, Long> cuts = budget.cuts(logs, usedBytes);
    return logs.stream().map(log -> cuts.get(log.partition())).toList();
  }

  private static Admin admin(LocalBroker broker) {
    return Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
  }

  private static TopicPartition partition(String topic) {
    return new TopicPartition(topic, 0);
  }

  private static void create(Admin admin, String topic, Map<String, String> config)
      throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1).configs(config))).all().get();
  }

  /** Record N is dated N milliseconds after a month ago. */
  private static void write(LocalBroker broker, String topic, int from, int until)
      throws Exception {
    Map<String, Object> config =
        Map.of("bootstrap.servers", broker.bootstrapServers(), "linger.ms", 0);
    try (var producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = from; i < until; i++) {
        byte[] key = {(byte) i};
        producer
            .send(new ProducerRecord<>(topic, 0, MONTH_AGO + i, key, new byte[RECORD_BYTES]))
            .get();
      }
    }
  }

  /** Commits the offset with which the app needs the log from this one on. */
  private static void commit(Admin admin, long needed) throws Exception {
    long offset = needed + StoredLogs.SINCE_SNAPSHOT;
    admin
        .alterConsumerGroupOffsets("app", Map.of(partition(INTAKE), new OffsetAndMetadata(offset)))
        .all()
        .get();
  }

  private static long start(Admin admin, String topic) throws Exception {
    return admin
        .listOffsets(Map.of(partition(topic), OffsetSpec.earliest()))
        .partitionResult(partition(topic))
        .get()
        .offset();
  }
}
