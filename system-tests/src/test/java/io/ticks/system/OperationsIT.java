package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Direction;
import io.ticks.client.Cluster;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.schemas.Topics;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.SecondReceiver;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.management.ObjectName;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** What Kafka's administrators do to a running array. The deterministic nights have the rest. */
class OperationsIT {
  private static final String STALL_TIMEOUT = "ticks.stall.timeout.ms";

  @Test
  void nothingIsLostToTransactionsOnPointingsASecondConnectorOrMorePartitions() throws Exception {
    try (Site site = Site.of(4).batches(false);
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      Topics topics = site.cluster().topics();
      site.connectorSetting("producer.override.metadata.max.age.ms", "500");
      site.appSetting(STALL_TIMEOUT, "8000").appSetting("client.id", "array-trigger");
      Recorder recorder = site.start();
      Traffic traffic = site.send(500);
      try (var aborted = RawTopics.openTransaction(site, topics.pointing())) {
        aborted.abortTransaction();
      }
      try (var open = RawTopics.openTransaction(site, topics.pointing())) {
        ConnectRest worker = Platform.shared().worker();
        SecondReceiver deaf = new SecondReceiver(site, "");
        deaf.deploy(worker);
        traffic.runSeconds(1.5);
        worker.call("DELETE", "/connectors/" + deaf.name(), null);
        Eventually.isLive(traffic, recorder);
        open.abortTransaction();
      }

      NewPartitions more = NewPartitions.increaseTo(7);
      admin.createPartitions(Map.of(topics.triggers(), more, topics.verdicts(), more)).all().get();
      set(admin, topics.triggerBatches(), "cleanup.policy", "compact");
      traffic.runSeconds(1.5);
      Eventually.isLive(traffic, recorder);

      Eventually.losesNothing(traffic, recorder);
      assertThat(RawTopics.read(site, topics.triggers())).anyMatch(r -> r.partition() >= 3);
      site.appSetting(AppSettings.RESULTS_PREFIX, site.name() + "-rerun");
      await("the report").until(() -> !recorder.incidents("topic_setting").isEmpty());
      assertThat(recorder.incidents("topic_setting").get(0).getMessage().toString())
          .contains(topics.triggerBatches(), "cleanup.policy=delete");
      assertThatThrownBy(site::createTopics).hasMessageContaining("cleanup.policy=compact");

      set(admin, topics.triggerBatches(), "cleanup.policy", "delete");
      await("the setting")
          .ignoreException(IllegalStateException.class)
          .untilAsserted(site::createTopics);
      site.startApp();
      Cluster rerun = new Cluster(new Topics(site.name() + "-rerun"), site.cluster().properties());
      Eventually.findsExactly(traffic.truth(), site.own(new Recorder(rerun)));
      assertThat(recorder.eventCount()).isEqualTo(traffic.truth().size());
    }
  }

  @Test
  void aNewAppMayBeginAtTheNewestTriggersAndReportsInputThatWasDeletedUnread() throws Exception {
    try (Site site = Site.of(3).partitions(1, 1).appSetting("auto.offset.reset", "latest");
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      site.createTopics();
      assertThat(Command.run(site.command("point", "30,0")).status()).isZero();
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Scenario scenario = new Scenario(site.array()).rateHz(500).pointing(new Direction(30, 0));
      Traffic traffic = site.send(scenario, UnaryOperator.identity());
      traffic.runSeconds(1);
      CoincidenceApp app = site.startApp();
      // Without the pointing, telescopes 200 m apart would not coincide.
      await("coincidences").until(() -> recorder.eventCount() > 100);
      app.close();

      traffic.runSeconds(0.5);
      TopicPartition log = new TopicPartition(site.cluster().topics().intake(), 0);
      long end = admin.listOffsets(Map.of(log, OffsetSpec.latest())).all().get().get(log).offset();
      admin.deleteRecords(Map.of(log, RecordsToDelete.beforeOffset(end))).all().get();
      site.startApp();
      Eventually.isLive(traffic, recorder);
      await("the report")
          .until(
              () ->
                  recorder.incidents("input_lost").stream()
                      .anyMatch(i -> i.getMessage().toString().contains(log.toString())));
    }
  }

  @Test
  void aResetOfTheOffsetsIsNamedAndRepeatsNothing() throws Exception {
    try (Site site = Site.of(3).partitions(1, 1);
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      site.createTopics();
      site.deploy(Platform.shared().worker());
      List<String> observe =
          site.command("observe", "start", "--obs-id", "7", "--array", site.arrayFile().toString());
      assertThat(Command.run(observe).status()).isZero();
      Recorder recorder = site.record();
      Traffic traffic = site.send(300);
      for (OffsetSpec to : List.of(OffsetSpec.earliest(), OffsetSpec.latest())) {
        CoincidenceApp app = site.startApp();
        Eventually.isLive(traffic, recorder);
        app.close();
        traffic.runSeconds(0.3);
        TopicPartition log = new TopicPartition(site.cluster().topics().intake(), 0);
        long offset = admin.listOffsets(Map.of(log, to)).partitionResult(log).get().offset();
        admin
            .alterConsumerGroupOffsets(
                site.name() + "-coincidence", Map.of(log, new OffsetAndMetadata(offset)))
            .all()
            .get();
      }
      site.startApp();
      Eventually.isLive(traffic, recorder);

      await("the reports").until(() -> recorder.incidents("offsets_reset").size() == 2);
      assertThat(recorder.incidents("offsets_reset"))
          .extracting(incident -> incident.getMessage().toString())
          .satisfiesExactly(
              first -> assertThat(first).contains("reset to offset 0"),
              second -> assertThat(second).contains("passes over"));
      assertThat(recorder.incidents("observation")).isEmpty();
      assertThat(recorder.incidents("input_lost"))
          .noneMatch(incident -> incident.getMessage().toString().contains("deleted"));
      assertThat(recorder.events()).doesNotHaveDuplicates();
    }
  }

  @Test
  void aHangingTransactionStopsTheAppWithARemedyThatWorks() throws Exception {
    try (Site site = Site.of(3).appSetting(STALL_TIMEOUT, "1500");
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      site.createTopics();
      site.deploy(Platform.shared().worker());
      CoincidenceApp app = site.startApp();
      Recorder recorder = site.record();
      Traffic traffic = site.send(500);
      Eventually.isLive(traffic, recorder);
      String changelog = site.name() + "-coincidence-snapshot-changelog";
      site.own(RawTopics.openTransaction(site, changelog));

      await("the metric").until(() -> stalledMillis(site) > 0);
      await("the app to stop").until(() -> app.stopped().isDone());
      app.close();
      TopicPartition partition = new TopicPartition(changelog, 0);
      ProducerState hanging =
          admin
              .describeProducers(List.of(partition))
              .all()
              .get()
              .get(partition)
              .activeProducers()
              .stream()
              .filter(producer -> producer.currentTransactionStartOffset().isPresent())
              .min(
                  Comparator.comparingLong(
                      producer -> producer.currentTransactionStartOffset().getAsLong()))
              .orElseThrow();
      String remedy =
          "abort --topic %s --partition 0 --start-offset %d"
              .formatted(changelog, hanging.currentTransactionStartOffset().getAsLong());
      assertThatThrownBy(() -> app.stopped().join()).hasMessageContaining(remedy);
      await("the report")
          .until(
              () ->
                  recorder.incidents("stalled").stream()
                      .anyMatch(i -> i.getMessage().toString().contains(remedy)));

      // The request that kafka-transactions.sh makes.
      admin
          .abortTransaction(
              new AbortTransactionSpec(
                  partition,
                  hanging.producerId(),
                  (short) hanging.producerEpoch(),
                  hanging.coordinatorEpoch().orElse(0)))
          .all()
          .get();
      site.appSetting(STALL_TIMEOUT, "20000").startApp();
      Eventually.losesNothing(traffic, recorder);
    }
  }

  private static long stalledMillis(Site site) throws Exception {
    var server = ManagementFactory.getPlatformMBeanServer();
    for (ObjectName name : server.queryNames(new ObjectName("*:type=app,*"), null)) {
      if (name.toString().contains(site.name() + "-")) {
        return ((Number) server.getAttribute(name, "StalledMs")).longValue();
      }
    }
    return 0;
  }

  private static void set(Admin admin, String topic, String key, String value) throws Exception {
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    admin.incrementalAlterConfigs(Map.of(resource, List.of(change))).all().get();
  }
}
