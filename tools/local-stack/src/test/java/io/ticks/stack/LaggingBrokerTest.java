package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import kafka.server.KafkaConfig;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.image.MetadataDelta;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.image.loader.LoaderManifest;
import org.apache.kafka.image.publisher.MetadataPublisher;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The controller confirms a change of topics before a busy broker has heard of it. */
class LaggingBrokerTest {
  private static final long LAG_MILLIS = 1500;

  @TempDir private static Path directory;
  private static String servers;
  private static KafkaNode node;
  private static Admin admin;

  @BeforeAll
  static void start() throws InterruptedException {
    int port = Ports.free();
    servers = Ports.LOOPBACK + ":" + port;
    node = new KafkaNode(KafkaConfig.apply(LocalBroker.prepare(directory, port, Map.of()), false));
    node.start();
    admin = Admin.create(Map.of("bootstrap.servers", servers));
  }

  @AfterAll
  static void stop() {
    admin.close();
    node.close();
  }

  @Test
  void theAppWaitsForTheTopicsThatItHasCreated() throws Exception {
    AppSettings app = app("own");
    lag("before-own");

    CoincidenceApp.createTopics(app);

    assertThat(admin.listTopics().names().get())
        .contains(app.topics().triggers(), app.topics().verdicts(), app.topics().observations());
  }

  @Test
  void theAppWaitsForATopicThatAnotherHasJustCreated() throws Exception {
    AppSettings app = app("shared");
    lag("before-shared");
    create(app.topics().triggers());

    CoincidenceApp.createTopics(app);

    assertThat(admin.listTopics().names().get())
        .contains(app.topics().triggers(), app.topics().intake());
  }

  @Test
  void aWorkerCannotMeetTheConnectorsThatWereForgotten() throws Exception {
    create("connect-configs");
    lag("before-forgetting");

    LocalWorker.forgetConnectors(servers);

    assertThat(admin.listTopics().names().get()).doesNotContain("connect-configs");
  }

  private static AppSettings app(String prefix) {
    Telescope telescope = Telescope.of(1, Ports.loopback(), Ports.free());
    return new AppSettings(
        new TelescopeArray(List.of(telescope)),
        Rule.DEFAULT,
        Policy.DEFAULT,
        new Topics(prefix),
        RecordForm.SINGLE,
        1,
        1,
        Map.of("bootstrap.servers", servers));
  }

  private static void create(String topic) throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
  }

  /** Returns once the broker has all changes so far, and takes no more for a while. */
  private static void lag(String marker) throws Exception {
    CountDownLatch held = new CountDownLatch(1);
    MetadataPublisher slow =
        new MetadataPublisher() {
          @Override
          public String name() {
            return marker;
          }

          @Override
          public void onMetadataUpdate(MetadataDelta delta, MetadataImage now, LoaderManifest of) {
            if (held.getCount() > 0 && now.topics().getTopic(marker) != null) {
              held.countDown();
              Utils.sleep(LAG_MILLIS);
            }
          }
        };
    node.metadata().installPublishers(List.of(slow)).get();
    create(marker);
    held.await();
  }
}
