package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Overlapping;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.lang.management.ManagementFactory;
import java.net.BindException;
import java.net.DatagramSocket;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class TaskRestartIT {
  @Test
  @Overlapping
  void twentyRestartsUnderTrafficLoseAndLeakNothing() throws Exception {
    ConnectRest worker = Platform.shared().worker();
    try (Site site = Site.of(4)) {
      site.createTopics();
      var app = site.startApp();
      site.deploy(worker);
      Recorder recorder = site.record();
      Traffic traffic = site.send(2000);
      await("the first coincidences").until(() -> recorder.eventCount() > 0);

      for (int i = 0; i < 20; i++) {
        long session = Connectors.session(recorder);
        if (i % 2 == 0) {
          worker.call("POST", "/connectors/" + site.name() + "/tasks/0/restart", null);
        } else {
          // Each change also moves the triggers to the other form of topic.
          site.batches(i % 4 == 3).submit(worker);
        }
        await("run " + i).until(() -> Connectors.session(recorder) > session);
      }
      traffic.runSeconds(0.5);

      assertThat(worker.failure(site.name())).isEmpty();
      Eventually.losesNothing(traffic, recorder);

      app.close();
      worker.call("DELETE", "/connectors/" + site.name(), null);
      await("the task's threads to end")
          .untilAsserted(() -> assertThat(Threads.named(site.name())).isEmpty());
      site.array().telescopes().forEach(board -> bindOnceFree(board).close());
      ObjectName beans = new ObjectName("io.ticks:type=board,*");
      assertThat(ManagementFactory.getPlatformMBeanServer().queryNames(beans, null))
          .noneMatch(
              name -> name.getKeyProperty("connector").replace("\"", "").equals(site.name()));
    }
  }

  @Test
  @Overlapping
  void whatWasBufferedAtACleanStopIsPublishedEvenAfterAFailedStart() throws Exception {
    ConnectRest worker = Platform.shared().worker();
    try (Site site = Site.of(2)) {
      site.deploy(worker);
      Recorder recorder = site.record();
      Traffic traffic = site.send(2000);
      await("the first triggers")
          .until(() -> recorder.published(1) > 0 && recorder.published(2) > 0);

      Connectors.change(site, "pause", "PAUSED");
      traffic.runSeconds(1);
      traffic.finish();
      worker.stop(site.name());
      Telescope first = site.array().telescopes().get(0);
      // With the boards gone, no later heartbeat can show the gap.
      traffic.apply(simulation -> simulation.boards().forEach(board -> board.silent(true)));
      try (DatagramSocket taken = bindOnceFree(first)) {
        worker.call("PUT", "/connectors/" + site.name() + "/resume", null);
        await("the failure on port " + taken.getLocalPort())
            .until(() -> worker.failure(site.name()).isPresent());
      }
      worker.call("POST", "/connectors/" + site.name() + "/tasks/0/restart", null);

      Eventually.accountsForEveryTrigger(traffic, recorder);
      assertThat(recorder.incidents("lost")).isEmpty();
    }
  }

  private static DatagramSocket bindOnceFree(Telescope board) {
    return await("the port")
        .ignoreException(BindException.class)
        .until(() -> new DatagramSocket(board.port(), board.address()), DatagramSocket::isBound);
  }
}
