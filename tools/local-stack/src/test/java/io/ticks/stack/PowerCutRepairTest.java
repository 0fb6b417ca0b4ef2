package io.ticks.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.repair.PowerCutRepair;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real broker's logs, of a job whose transaction N reads input N and writes N to "state". Every
 * third also writes it to "results", which another producer writes to as well.
 */
class PowerCutRepairTest {
  private static final int TRANSACTIONS = 18;
  private static final TopicPartition INPUT = new TopicPartition("input", 0);
  private static final List<String> LOGS =
      List.of("input", "state", "results", "__consumer_offsets", "__transaction_state");
  private static final String OTHER = "other";

  @TempDir private static Path killed;
  @TempDir private Path directory;

  @BeforeAll
  @SuppressWarnings("removal") // The job has no consumer from which to take the group's metadata.
  static void runAndKill(@TempDir Path running) throws Exception {
    try (LocalBroker broker = LocalBroker.start(running, Ports.free(), Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
        var plain = producer(broker, "client.id");
        var first = producer(broker, "transactional.id");
        var second = producer(broker, "transactional.id")) {
      admin
          .createTopics(LOGS.stream().limit(3).map(t -> new NewTopic(t, 1, (short) 1)).toList())
          .all()
          .get();
      for (int n = 0; n <= TRANSACTIONS; n++) {
        var job = n < TRANSACTIONS / 2 ? first : second;
        if (n == 0 || n == TRANSACTIONS / 2) {
          job.initTransactions();
        }
        plain.send(new ProducerRecord<>("input", "" + n)).get();
        plain.send(new ProducerRecord<>("results", OTHER)).get();
        job.beginTransaction();
        job.send(new ProducerRecord<>("state", "" + n)).get();
        if (n % 3 == 0) {
          job.send(new ProducerRecord<>("results", "" + n)).get();
        }
        job.sendOffsetsToTransaction(
            Map.of(INPUT, new OffsetAndMetadata(n + 1)), new ConsumerGroupMetadata("job"));
        if (n < TRANSACTIONS) {
          job.commitTransaction();
        }
      }
      copy(running, killed);
    }
  }

  @Test
  void aKillWithATransactionOpenNeedsNoRepair() throws IOException {
    copy(killed, directory);
    assertThat(PowerCutRepair.run(directory, INPUT, directory.resolve("attic"))).isEmpty();
  }

  @Test
  void whereverTheLogsAreCutTheyEndWithTheSameTransaction() throws IOException {
    int repaired = 0;
    for (int seed = 0; seed < 40; seed++) {
      Path logs = directory.resolve("seed" + seed);
      copy(killed, logs);
      Random random = new Random(seed);
      for (String log : LOGS) {
        if (random.nextInt(3) > 0) {
          cut(segment(logs, log), random);
        }
      }
      long others = values(logs, "results").stream().filter(OTHER::equals).count();
      Path attic = logs.resolve("attic");
      if (PowerCutRepair.run(logs, INPUT, attic).isEmpty()) {
        assertThat(values(logs, "state")).as("seed %d", seed).hasSizeGreaterThan(TRANSACTIONS - 2);
        continue;
      }
      repaired++;
      List<String> state = values(logs, "state");
      int kept = state.size();
      assertThat(state).as("seed %d", seed).isEqualTo(everyNth(1, kept));
      assertThat(values(logs, "results").stream().filter(value -> !value.equals(OTHER)))
          .as("seed %d", seed)
          .isEqualTo(everyNth(3, kept));
      assertThat(values(logs, "results")).filteredOn(OTHER::equals).hasSize((int) others);
      assertThat(values(logs, "__consumer_offsets")).as("seed %d", seed).hasSize(kept);
      assertThat(values(logs, "input")).as("seed %d", seed).hasSizeGreaterThanOrEqualTo(kept);
      assertThat(PowerCutRepair.run(logs, INPUT, attic)).as("again, seed %d", seed).isEmpty();
    }
    assertThat(repaired).isGreaterThan(30);
  }

  @Test
  void onlyWhatIsIncompleteIsUndoneAndItIsKeptAside() throws IOException {
    copy(killed, directory);
    try (RandomAccessFile results =
            new RandomAccessFile(segment(directory, "results").toFile(), "rw");
        FileRecords records = FileRecords.open(segment(killed, "results").toFile(), false)) {
      // Before it are 13 records of the other producer, and four of the job with their markers.
      results.setLength(records.searchForOffsetFromPosition(21, 0).position);
    }
    Path attic = directory.resolve("attic");

    assertThat(PowerCutRepair.run(directory, INPUT, attic)).isPresent();

    assertThat(values(directory, "state")).isEqualTo(everyNth(1, 12));
    assertThat(values(attic, "state")).containsExactly("12", "13", "14", "15", "16", "17", "18");
  }

  private static List<String> everyNth(int step, int until) {
    return IntStream.range(0, until).filter(n -> n % step == 0).mapToObj(n -> "" + n).toList();
  }

  /** Some file systems leave zeroes where the rest was. */
  private static void cut(Path segment, Random random) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(segment.toFile(), "rw")) {
      long length = file.length();
      file.setLength(random.nextLong(length));
      if (random.nextBoolean()) {
        file.setLength(length);
      }
    }
  }

  private static List<String> values(Path logs, String topic) throws IOException {
    List<String> values = new ArrayList<>();
    try (FileRecords records = FileRecords.open(segment(logs, topic).toFile(), false)) {
      for (RecordBatch batch : records.batches()) {
        batch.ensureValid();
        if (!batch.isControlBatch() && (batch.isTransactional() || !topic.startsWith("__"))) {
          batch.forEach(record -> values.add(UTF_8.decode(record.value()).toString()));
        }
      }
    } catch (CorruptRecordException end) {
      // The broker ends the log here too.
    }
    return values;
  }

  private static Path segment(Path logs, String topic) {
    return logs.resolve(topic + "-0/00000000000000000000.log");
  }

  private static void copy(Path from, Path to) throws IOException {
    for (String log : LOGS) {
      Files.createDirectories(segment(to, log).getParent());
      Files.copy(segment(from, log), segment(to, log));
    }
  }

  private static KafkaProducer<String, String> producer(LocalBroker broker, String idKey) {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", broker.bootstrapServers(), "linger.ms", 0, idKey, "job"),
        new StringSerializer(),
        new StringSerializer());
  }
}
