package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.stack.Teardown;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.NaiveRule;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka stops taking records while the boards send on. See {@link Scale} for how long. */
class OutageIT {
  @TempDir Path topics;

  /** A worker stops its tasks 3 s after it has lost the broker, and discards what they sent. */
  @Test
  void nothingIsLostWhileTheBrokerIsDownUnderAWorkerWithDefaultSettings() throws Exception {
    killAndRestartTheBroker(
        site -> {},
        Platform.connectDefaults(1),
        (traffic, recorder) -> {
          Eventually.losesNothingButMayRepeat(traffic, recorder);
          assertThat(recorder.statuses().stream().map(Status::getSession).distinct())
              .as("the task's sessions")
              .hasSizeGreaterThan(1);
        });
  }

  /** Streams then closes the app's tasks, and revives them or gives up their thread. */
  @Test
  void theAppAndTheBridgeOutliveAnOutageThatIsLongerThanTheirClientsWait() throws Exception {
    BridgedReceiver receiver = new BridgedReceiver();
    killAndRestartTheBroker(
        site -> receiver.start(site.appSetting("producer.max.block.ms", "1000")),
        Map.of(),
        (traffic, recorder) -> {
          Eventually.losesNothingButMayRepeat(traffic, recorder);
          receiver.getsOneRecordForEachTrigger(traffic);
        });
  }

  @Test
  void anOutageThatOutlastsTheHoldIsReportedAsAGap() throws Exception {
    killAndRestartTheBroker(
        site -> site.connectorSetting("restart.hold.ms", "0"),
        Map.of(),
        (traffic, recorder) -> {
          traffic.finish();
          Eventually.reportsAtLeastWhatIsMissing(traffic, recorder);
          Eventually.findsExactly(
              NaiveRule.apply(recorder.stamps(), Rule.DEFAULT.windowNanos()), recorder);
        });
  }

  @Test
  void nothingIsLostWhileTheConnectorIsPaused() throws Exception {
    try (Site site = Site.of(Scale.BOARDS).batches(Scale.BATCHES)) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(Scale.BOARD_RATE_HZ);
      await("the first coincidences").until(() -> recorder.eventCount() > 0);

      Connectors.change(site, "pause", "PAUSED");
      long pausedNanos = traffic.nowNanos();
      traffic.runFor(Scale.OUTAGE);
      assertThat(recorder.newestStampNanos()).isLessThan(pausedNanos + 1_000_000_000);
      Connectors.change(site, "resume", "RUNNING");
      traffic.runSeconds(1);

      Eventually.losesNothing(traffic, recorder);
    }
  }

  /** The kernel's buffer covers it, and the pause does not make the triggers in there late. */
  @Test
  void nothingIsLostWhileTheWorkersJvmStandsStill() throws Exception {
    try (Site site = Site.of(4)) {
      int restPort = Ports.free();
      PartProcess worker = site.startWorkerProcess(restPort, Map.of());
      Recorder recorder = site.start(worker.awaitWorker(restPort));
      Traffic traffic = site.send(1000);
      Eventually.isLive(traffic, recorder);

      for (int i = 0; i < 2; i++) {
        signal("STOP", worker);
        traffic.runSeconds(1.2);
        signal("CONT", worker);
        Eventually.isLive(traffic, recorder);
      }

      Eventually.losesNothing(traffic, recorder);
    }
  }

  @Test
  void pastTheBuffersSizeTheLossIsReportedExactly() throws Exception {
    int bufferBytes = 200_000;
    try (Site site = Site.of(4).connectorSetting("buffer.bytes", "" + bufferBytes)) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(5000);
      await("the first coincidences").until(() -> recorder.eventCount() > 0);

      Connectors.change(site, "pause", "PAUSED");
      long pausedNanos = traffic.nowNanos();
      traffic.runSeconds(3);
      long resumedNanos = traffic.nowNanos();
      Connectors.change(site, "resume", "RUNNING");
      traffic.runSeconds(1);
      traffic.finish();

      Eventually.accountsForEveryTrigger(traffic, recorder);
      assertThat(recorder.incidents("lost")).isNotEmpty().noneMatch(Incident::getUpperBound);
      // A trigger is 12 bytes, so no more than this can have waited in the buffer.
      assertThat(
              recorder.stamps().stream()
                  .filter(
                      s -> s.taiNanos() > pausedNanos && s.taiNanos() < resumedNanos - 500_000_000)
                  .count())
          .isBetween(1L, bufferBytes / 12L);
      Eventually.findsExactly(
          NaiveRule.apply(recorder.stamps(), Rule.DEFAULT.windowNanos()), recorder);
    }
  }

  /** The boards in standby keep their share of the buffer, so the connector goes on ticking. */
  @Test
  void aBoardPastItsShareOfTheBufferIsLosingTriggersAndNotSilent() throws Exception {
    try (Site site = Site.of(4).connectorSetting("buffer.bytes", "400000")) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(30_000);
      await("the first coincidences").until(() -> recorder.eventCount() > 0);
      traffic.apply(simulation -> List.of(3, 4).forEach(id -> simulation.board(id).reset()));
      traffic.runSeconds(0.5);

      Connectors.change(site, "pause", "PAUSED");
      traffic.runSeconds(3);
      Connectors.change(site, "resume", "RUNNING");
      traffic.runSeconds(0.5);
      traffic.finish();

      Eventually.accountsForEveryTrigger(traffic, recorder);
      assertThat(recorder.reported("lost", 1)).isGreaterThan(30_000);
      assertThat(recorder.incidents("silent")).isEmpty();
    }
  }

  private void killAndRestartTheBroker(
      Consumer<Site> setUp, Map<String, String> workerSettings, BiConsumer<Traffic, Recorder> check)
      throws Exception {
    int port = Ports.free();
    var properties =
        Platform.properties(Ports.LOOPBACK + ":" + port, Platform.shared().registryUrl());
    try (Teardown brokers = new Teardown();
        Site site = new Site(Site.boards(Scale.BOARDS), properties).batches(Scale.BATCHES)) {
      PartProcess broker = brokers.add(startBroker(port));
      int restPort = Ports.free();
      ConnectRest worker = site.startWorkerProcess(restPort, workerSettings).awaitWorker(restPort);
      setUp.accept(site);
      site.startAppProcess().awaitOutput("ready");
      site.deploy(worker);
      Recorder recorder = site.record();
      Traffic traffic = site.send(Scale.BOARD_RATE_HZ);
      if (workerSettings.isEmpty()) {
        // By default, the first are stored only after a minute.
        Eventually.hasStoredOffsets(worker, site);
      }
      Eventually.isLive(traffic, recorder);

      broker.kill();
      traffic.runFor(Scale.OUTAGE);
      brokers.add(startBroker(port));
      long restartedNanos = traffic.nowNanos();
      await("the broker").until(() -> recorder.newestStampNanos() > restartedNanos);

      check.accept(traffic, recorder);
    }
  }

  private static void signal(String name, PartProcess process) throws Exception {
    String command = "kill -" + name + " " + process.handle().pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }

  private PartProcess startBroker(int port) throws Exception {
    return PartProcess.broker(Checkout.log("broker"), Site.SHORT_LIVED_JVM, topics, port, Map.of());
  }
}
