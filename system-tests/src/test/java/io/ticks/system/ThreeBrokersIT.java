package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.ConnectRest;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.system.harness.BrokerCluster;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A replicated cluster, and a worker on Connect's default settings. See {@link Scale}. */
class ThreeBrokersIT {
  @Test
  void killingEachBrokerInTurnLosesNoTriggerAndRepeatsNoCoincidence() throws Exception {
    try (BrokerCluster brokers =
            new BrokerCluster(Scale.FULL ? Map.of() : BrokerCluster.PROMPT_FAILOVER);
        Site site =
            new Site(
                Site.boards(Scale.BOARDS), brokers.properties(Platform.shared().registryUrl()))) {
      brokers.awaitInSync();
      int restPort = Ports.free();
      PartProcess process = site.startWorkerProcess(restPort, BrokerCluster.workerSettings());
      ConnectRest worker = process.awaitWorker(restPort);
      // Before the app, as in the documented install, so that Connect creates the topics.
      site.deploy(worker);
      Traffic traffic = site.send(Scale.BOARD_RATE_HZ);
      await("the trigger topic")
          .until(
              () ->
                  brokers.topics().stream()
                      .anyMatch(
                          topic -> topic.name().equals(site.cluster().topics().triggerBatches())));
      site.createTopics();
      assertThat(brokers.topics())
          .allSatisfy(
              topic ->
                  assertThat(topic.partitions().get(0).replicas()).as(topic.name()).hasSize(3));
      String unreplicated = site.cluster().topics().rejected();
      brokers.keepOnTwoBrokers(unreplicated);

      site.startApp();
      Recorder recorder = site.record();
      Eventually.isLive(traffic, recorder);

      await("the warning about replicas")
          .untilAsserted(
              () ->
                  assertThat(recorder.incidents("topic_setting"))
                      .isNotEmpty()
                      .allMatch(
                          i -> i.getMessage().toString().contains(": " + unreplicated + " (2).")));

      for (int id : BrokerCluster.IDS) {
        brokers.awaitInSync();
        brokers.kill(id);
        boolean last = id == BrokerCluster.IDS.size();
        // To save time, the short run shows only once that two brokers are enough.
        if (last || Scale.FULL) {
          Eventually.isLive(traffic, recorder);
        }
        if (!last) {
          brokers.start(id);
        }
      }

      Eventually.losesNothingButMayRepeat(traffic, recorder);
    }
  }
}
