package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The local broker, started again after a kill. */
class BrokerRestartIT {
  private static final TopicPartition PARTITION = new TopicPartition("results", 0);
  private static final String WRITER = "writer";

  private final int port = Ports.free();
  private final String servers = Ports.LOOPBACK + ":" + port;
  @TempDir Path topics;

  /** Left open, it would block readers, or be committed along with its writer's next one. */
  @Test
  void aTransactionThatTimedOutMeanwhileIsEndedInItsPartitionsToo() throws Exception {
    try (PartProcess broker = startBroker();
        Admin admin = admin()) {
      admin.createTopics(List.of(new NewTopic(PARTITION.topic(), 1, (short) 1))).all().get();
      KafkaProducer<String, String> producer = producer();
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(PARTITION.topic(), "never committed")).get();
      assertThat(hasOpenTransaction(admin)).isTrue();
      broker.kill();
      producer.close(Duration.ZERO);
    }

    try (PartProcess broker = startBroker();
        Admin admin = admin()) {
      await("the abort")
          .until(
              () ->
                  admin.describeTransactions(List.of(WRITER)).description(WRITER).get().state()
                      == TransactionState.COMPLETE_ABORT);
      assertThat(hasOpenTransaction(admin)).as(broker.output()).isFalse();
    }
  }

  private static boolean hasOpenTransaction(Admin admin) throws Exception {
    return admin
        .describeProducers(List.of(PARTITION))
        .partitionResult(PARTITION)
        .get()
        .activeProducers()
        .stream()
        .anyMatch(producer -> producer.currentTransactionStartOffset().isPresent());
  }

  private KafkaProducer<String, String> producer() {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers", servers,
            "transactional.id", WRITER,
            "transaction.timeout.ms", 4000);
    return new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
  }

  private Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", servers));
  }

  private PartProcess startBroker() throws IOException {
    return PartProcess.broker(Checkout.log("broker"), Site.SHORT_LIVED_JVM, topics, port, Map.of());
  }
}
