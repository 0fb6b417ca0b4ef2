package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.client.Cluster;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.Ports;
import io.ticks.stack.registry.EmbeddedRegistry;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Overlapping;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryOutageIT {
  private static final String OTHER_SCHEMA =
      "{\"type\":\"record\",\"name\":\"Other\",\"fields\":[{\"name\":\"x\",\"type\":\"string\"}]}";

  private final int port = Ports.free();

  @TempDir Path schemas;

  @Test
  @Overlapping
  void bothProgramsWaitForARegistryThatIsDownAtTheirStart() throws Exception {
    try (Site site = site()) {
      site.createTopics();
      site.startApp();
      ConnectRest worker = Platform.shared().worker();
      site.submit(worker);
      await("the task")
          .until(() -> worker.status(site.name()).at("/tasks/0/state").asText().equals("RUNNING"));
      Traffic traffic = site.send(1000);
      traffic.runSeconds(3);

      site.own(EmbeddedRegistry.start(port, schemas));
      traffic.runSeconds(1);

      Eventually.losesNothing(traffic, site.record());
    }
  }

  @Test
  @Overlapping
  void bothProgramsWaitOutAnOutageWhenTheyMeetANewSchema() throws Exception {
    try (Site site = site()) {
      EmbeddedRegistry registry = site.own(EmbeddedRegistry.start(port, schemas));
      // No trigger has been sent yet, so neither has cached the schemas that come next.
      Recorder recorder = site.start();
      registry.close();
      Traffic traffic = site.send(1000);
      traffic.runSeconds(3);
      assertThat(recorder.published(1)).isZero();

      site.own(EmbeddedRegistry.start(port, schemas));
      traffic.runSeconds(1);

      Eventually.losesNothing(traffic, recorder);
    }
  }

  @Test
  @Overlapping
  void anAppThatStartsOnABacklogWaitsForTheRegistry() throws Exception {
    try (Site site = site()) {
      EmbeddedRegistry registry = site.own(EmbeddedRegistry.start(port, schemas));
      site.createTopics();
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic = site.send(1000);
      await("the first triggers").until(() -> recorder.published(1) > 0);
      registry.close();
      site.startApp();
      traffic.runSeconds(3);
      assertThat(recorder.eventCount()).isZero();

      site.own(EmbeddedRegistry.start(port, schemas));

      Eventually.losesNothing(traffic, recorder);
      assertThat(recorder.incidents("rejected")).isEmpty();
    }
  }

  @Test
  @Overlapping
  void anInstanceDoesNotStopWhileAnotherWaitsForTheRegistry() throws Exception {

    try (Site site = site().partitions(1, 1).appSetting("ticks.stall.timeout.ms", "1500")) {
      EmbeddedRegistry registry = site.own(EmbeddedRegistry.start(port, schemas));
      site.createTopics();
      List<CoincidenceApp> apps = List.of(site.startApp(), site.startApp());
      apps.forEach(app -> app.awaitRunning(Eventually.PATIENCE));
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic = site.send(200);
      traffic.runSeconds(1);
      Eventually.isLive(traffic, recorder);

      registry.close();
      // Only the instance with the task has to ask what this record's schema is.
      byte[] value = {0, 0, 0, 99, 99, 2};
      RawTopics.write(
          site, List.of(new ProducerRecord<>(site.cluster().topics().intake(), "1", value)));
      traffic.runSeconds(11);
      site.own(EmbeddedRegistry.start(port, schemas));

      assertThat(apps).noneMatch(app -> app.stopped().isDone());
      Eventually.losesNothing(traffic, recorder);
      assertThat(recorder.incidents("stalled"))
          .anyMatch(i -> i.getMessage().toString().contains("waiting for the schema registry"));
    }
  }

  @Test
  @Overlapping
  void anAppThatIsGivenAnEmptyRegistryStopsAndSkipsNothing() throws Exception {
    try (Site site = Site.of(3).partitions(1, 1)) {
      EmbeddedRegistry empty = site.own(EmbeddedRegistry.start(port, schemas));
      site.createTopics();
      site.deploy(Platform.shared().worker());
      Traffic traffic = site.send(200);
      CoincidenceApp misled = site.appSetting(Cluster.REGISTRY_URL, empty.url()).startApp();

      await("the app to stop").until(() -> misled.stopped().isDone());
      misled.close();
      assertThatThrownBy(() -> misled.stopped().join()).hasMessageContaining(Cluster.REGISTRY_URL);

      site.appSetting(Cluster.REGISTRY_URL, site.cluster().registryUrl()).startApp();
      Eventually.losesNothing(traffic, site.record());
    }
  }

  @ParameterizedTest
  @Overlapping
  @ValueSource(strings = {"incompatible", "missing"})
  void aWrongSchemaFailsTheConnectorAndNamesTheSubject(String problem) throws Exception {
    try (Site site = site()) {
      site.own(EmbeddedRegistry.start(port, schemas));
      if (problem.equals("missing")) {
        site.connectorSetting("value.converter.auto.register.schemas", "false");
      } else {
        registerOther(site, site.name() + ".status-value");
      }
      ConnectRest worker = Platform.shared().worker();
      site.submit(worker);

      await("the failure").until(() -> worker.failure(site.name()).isPresent());
      assertThat(worker.failure(site.name()).orElseThrow())
          .containsPattern(site.name() + "\\.[a-z]+-value");
    }
  }

  @ParameterizedTest
  @Overlapping
  @ValueSource(strings = {"incompatible", "missing"})
  void aWrongSchemaFailsTheAppAndNamesTheSubject(String problem) throws Exception {
    try (Site site = site()) {
      site.own(EmbeddedRegistry.start(port, schemas));
      if (problem.equals("missing")) {
        site.appSetting("auto.register.schemas", "false");
      } else {
        registerOther(site, site.name() + ".coincidence-batches-value");
      }
      site.createTopics();
      site.deploy(Platform.shared().worker());
      site.send(1000);

      Command stream =
          Command.run(site.command("stream", "--batches", "--array", site.arrayFile().toString()));

      assertThat(stream.status()).isEqualTo(1);
      assertThat(stream.err()).hasLineCount(1).containsPattern(site.name() + "\\.[a-z-]+-value");
    }
  }

  private Site site() throws Exception {
    String url = "http://" + Ports.LOOPBACK + ":" + port;
    return new Site(Site.boards(3), Platform.properties(Platform.shared().bootstrapServers(), url));
  }

  private static void registerOther(Site site, String subject) throws InterruptedException {
    // Both services speak plain JSON over HTTP.
    new ConnectRest(site.cluster().registryUrl())
        .call("POST", "/subjects/" + subject + "/versions", Map.of("schema", OTHER_SCHEMA));
  }
}
