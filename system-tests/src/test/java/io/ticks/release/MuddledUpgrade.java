package io.ticks.release;

import static io.ticks.release.StoredNight.DEPLOYED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.ticks.array.ArrayFile;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * An upgrade with every step out of turn: the new plugin runs first, the conversion is cut short,
 * and an old plugin comes back. The old plugin is played by copying what the release's one stored.
 */
final class MuddledUpgrade implements Callable<Void> {
  private static final Topics TOPICS = new Topics("muddled");
  private static final String PREFIX = TOPICS.prefix();

  private final StoredNight night;
  private final Map<String, Object> client;
  private final List<ConsumerRecord<byte[], byte[]>> stored = new ArrayList<>();
  private final long secondSessionMillis;

  /** Make it before the deployed array goes on. */
  MuddledUpgrade(StoredNight night) throws Exception {
    this.night = night;
    client = Map.of("bootstrap.servers", "127.0.0.1:" + night.port("kafka"));
    try (var consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      Topics deployed = new Topics(DEPLOYED);
      List<TopicPartition> partitions =
          oldTopics(deployed).stream()
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(each -> new TopicPartition(each.topic(), each.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        consumer.poll(Duration.ofMillis(100)).forEach(stored::add);
      }
    }
    secondSessionMillis =
        night.printedByTheRelease(DEPLOYED, "progress").stream()
            .mapToLong(progress -> progress.get("session").asLong())
            .max()
            .orElseThrow();
  }

  private static List<String> oldTopics(Topics topics) {
    return List.of(topics.triggers(), topics.triggerBatches(), topics.progress());
  }

  @Override
  public Void call() throws Exception {
    try (Admin admin = Admin.create(client);
        ShowerSource boards =
            ShowerSource.after(SentLog.read(night.sentFile(DEPLOYED)), night.boardPorts(PREFIX))) {
      Map<String, String> forEver = Map.of("retention.ms", "-1");
      admin
          .createTopics(
              oldTopics(TOPICS).stream()
                  .map(name -> new NewTopic(name, 3, (short) 1).configs(forEver))
                  .toList())
          .all()
          .get();
      writeAsTheOldPlugin(0, secondSessionMillis);
      runTheNewPluginFirst(boards);
      cutAConversionShort(admin);
      assertThat(night.convert(PREFIX)).contains("Converted");
      bringTheOldPluginBack();
      assertThat(night.convert(PREFIX)).contains("Converted");

      assertThat(night.tail(PREFIX, "triggers"))
          .map(t -> t.get("telescope_id") + "/" + t.get("readout_counter"))
          .containsExactlyInAnyOrderElementsOf(
              boards.sent.stream().map(e -> e.telescopeId() + "/" + e.readoutCounter()).toList());
      assertThat(night.convert(PREFIX)).startsWith("Nothing");
    }
    return null;
  }

  private void runTheNewPluginFirst(ShowerSource boards) throws Exception {
    String connector = Files.readString(night.connectorFiles(DEPLOYED).get(0));
    night.deploy(PREFIX, connector.replace(DEPLOYED, PREFIX));
    int before = boards.sent.size();
    boards.run(100);
    Program.await(
        "the new triggers",
        () -> night.tail(PREFIX, "triggers").size() == boards.sent.size() - before);
    assertThatThrownBy(() -> night.convert(PREFIX)).hasMessageContaining("Stop every connector");
    night.call("DELETE", "connect", "/connectors/" + PREFIX, "");
  }

  /** With no registry it stands still at the worst point, when the log has just been emptied. */
  private void cutAConversionShort(Admin admin) throws Exception {
    String line = "convert " + StoredNight.cluster(PREFIX).replace("{registry}", "{closed}");
    var before =
        admin
            .describeTopics(List.of(TOPICS.intake()))
            .allTopicNames()
            .get()
            .get(TOPICS.intake())
            .topicId();
    Thread thread = new Thread(new FutureTask<>(() -> Program.eventually(() -> !isRefused(line))));
    thread.start();
    try {
      Program.await(
          "a new log",
          () ->
              admin.listTopics().listings().get().stream()
                  .anyMatch(
                      each ->
                          each.name().equals(TOPICS.intake()) && !each.topicId().equals(before)));
    } finally {
      thread.interrupt();
      thread.join();
    }
    assertThatThrownBy(() -> night.streamHere(PREFIX)).hasMessageContaining("'ticks convert'");
  }

  /** It is, until the deleted connector's task has stopped. */
  private boolean isRefused(String line) {
    return String.valueOf(catchThrowable(() -> night.command(line)))
        .contains("Stop every connector");
  }

  private void bringTheOldPluginBack() throws Exception {
    Map<String, String> properties =
        Map.of(
            "bootstrap.servers", "127.0.0.1:" + night.port("kafka"),
            "schema.registry.url", "http://127.0.0.1:" + night.port("registry"),
            "state.dir", night.folder.resolve("muddled-state").toString());
    var array = ArrayFile.read(night.arrayFile(DEPLOYED));
    try (CoincidenceApp app =
        CoincidenceApp.start(
            new AppSettings(
                array,
                Rule.DEFAULT,
                Policy.DEFAULT,
                TOPICS,
                RecordForm.BATCHES,
                3,
                1,
                properties))) {
      Program.await("a verdict", () -> !night.tail(PREFIX, "verdicts").isEmpty());
      writeAsTheOldPlugin(secondSessionMillis, Long.MAX_VALUE);
      Program.await(
          "the app's word on the old plugin",
          () -> {
            // It goes on until it is stopped, here with a record that it has sent before.
            writeAsTheOldPlugin(secondSessionMillis, secondSessionMillis + 200);
            return app.health().toString().contains("plugin from before release 0.3.0");
          });
      assertThatThrownBy(() -> night.convert(PREFIX)).hasMessageContaining("Stop every instance");
    }
    assertThat(night.tail(PREFIX, "incidents"))
        .anyMatch(incident -> incident.get("message").asText().contains("'ticks convert'"));
  }

  private void writeAsTheOldPlugin(long fromMillis, long untilMillis) {
    Map<String, Object> inTurn = new HashMap<>(client);
    inTurn.put("max.in.flight.requests.per.connection", 1);
    try (var producer =
        new KafkaProducer<>(inTurn, new ByteArraySerializer(), new ByteArraySerializer())) {
      stored.stream()
          .filter(each -> each.timestamp() >= fromMillis && each.timestamp() < untilMillis)
          .forEach(
              each ->
                  producer.send(
                      new ProducerRecord<>(
                          each.topic().replace(DEPLOYED, PREFIX),
                          each.partition(),
                          each.timestamp(),
                          each.key(),
                          each.value())));
    }
  }
}
