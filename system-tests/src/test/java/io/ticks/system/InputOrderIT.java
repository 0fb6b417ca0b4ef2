package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Topics;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One live run's log, copied in other shapes for a new app. It must find the same. */
class InputOrderIT {
  private static Site live;
  private static Traffic traffic;
  private static List<ConsumerRecord<String, byte[]>> input;

  @BeforeAll
  static void runLive() throws Exception {
    live = Site.of(3).batches(Scale.BATCHES);
    try (Site site = live) {
      Recorder recorder = site.start();
      traffic = site.send(Scale.BOARD_RATE_HZ);
      traffic.runFor(Scale.BACKLOG);
      Eventually.losesNothing(traffic, recorder);
      input = RawTopics.read(site, site.cluster().topics().intake());
    }
  }

  @AfterAll
  static void forgetTheRecords() {
    input = null;
    traffic = null;
  }

  @Test
  void aLogThatConnectMadeWithMorePartitionsGivesTheLiveCoincidences() throws Exception {
    try (Site site = copy();
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      admin
          .createTopics(List.of(new NewTopic(site.cluster().topics().intake(), 3, (short) 1)))
          .all()
          .get();
      site.createTopics();
      RawTopics.write(site, input.stream().map(r -> moved(r, site)).toList());
      site.startApp();

      Eventually.findsExactly(traffic.truth(), site.record());
    }
  }

  @Test
  void recordsSentTwiceMakeNoSecondCoincidence() throws Exception {
    try (Site site = copy()) {
      site.createTopics();
      List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
      // As a producer without idempotence would: every other stretch is sent again.
      for (int from = 0; from < input.size(); from += 10) {
        var stretch =
            input.subList(from, Math.min(input.size(), from + 10)).stream()
                .map(r -> moved(r, site))
                .toList();
        records.addAll(stretch);
        if (from % 20 == 0) {
          records.addAll(stretch);
        }
      }
      RawTopics.write(site, records);
      site.startApp();
      Recorder recorder = site.record();

      Eventually.findsExactly(traffic.truth(), recorder);
      await("the report").until(() -> !recorder.incidents("duplicate").isEmpty());
    }
  }

  @Test
  void aRecordThatIsNotOursIsReportedAndSkipped() throws Exception {
    try (Site site = copy()) {
      site.createTopics();
      Topics topics = site.cluster().topics();
      byte[] ours = input.get(0).value();
      List<ProducerRecord<String, byte[]>> foreign = new ArrayList<>();
      for (String topic : List.of(topics.intake(), topics.pointing(), topics.observations())) {
        foreign.add(
            new ProducerRecord<>(topic, "1", "{\"hello\": 1}".getBytes(StandardCharsets.UTF_8)));
        foreign.add(new ProducerRecord<>(topic, null, new byte[] {0, 0, 0, 99, 99, 2}));
        foreign.add(new ProducerRecord<>(topic, "x", Arrays.copyOf(ours, 7)));
      }
      List<ProducerRecord<String, byte[]>> records =
          new ArrayList<>(input.stream().map(r -> moved(r, site)).toList());
      // Not foreign: Confluent's writers can put the schema id in a header.
      for (int i = 0; i < records.size(); i += 2) {
        records.set(i, withIdInHeader(records.get(i)));
      }
      records.addAll(records.size() / 2, foreign);
      RawTopics.write(site, records);
      site.startApp();
      Recorder recorder = site.record();

      Eventually.findsExactly(traffic.truth(), recorder);
      await("the report")
          .untilAsserted(
              () ->
                  assertThat(recorder.incidents("rejected"))
                      .anyMatch(i -> i.getMessage().toString().contains(site.name() + ".")));
    }
  }

  private static ProducerRecord<String, byte[]> withIdInHeader(ProducerRecord<String, byte[]> old) {
    byte[] value = old.value();
    byte[] bare = Arrays.copyOfRange(value, 5, value.length);
    var record =
        new ProducerRecord<>(old.topic(), old.partition(), old.timestamp(), old.key(), bare);
    record.headers().add("__value_schema_id", Arrays.copyOf(value, 5));
    return record;
  }

  @Test
  void aWindowWithNoQuietGapIsReportedAndGivesTheSameWithAnyNumberOfThreads() throws Exception {
    try (Site one = copy().windowNanos(10_000_000).partitions(1, 1);
        Site three = copy().windowNanos(10_000_000).partitions(3, 3)) {
      for (Site site : List.of(one, three)) {
        site.createTopics();
        RawTopics.write(site, input.stream().map(r -> moved(r, site)).toList());
        site.startApp();
      }
      Recorder reference = one.record();
      long lastNanos = traffic.truth().get(traffic.truth().size() - 1).taiNanos();
      await("the last coincidence")
          .during(Duration.ofSeconds(1))
          .until(() -> reference.newestEventNanos() >= lastNanos - 20_000_000);
      Recorder shared = three.record();

      Eventually.findsExactly(reference.events(), shared);
      await("the reports")
          .until(
              () ->
                  !reference.incidents("no_gap").isEmpty()
                      && !shared.incidents("no_gap").isEmpty());
    }
  }

  private static Site copy() throws Exception {
    return new Site(live.array(), Platform.shared().properties());
  }

  private static ProducerRecord<String, byte[]> moved(
      ConsumerRecord<String, byte[]> record, Site to) {
    String topic = to.name() + record.topic().substring(live.name().length());
    return new ProducerRecord<>(topic, 0, record.timestamp(), record.key(), record.value());
  }
}
