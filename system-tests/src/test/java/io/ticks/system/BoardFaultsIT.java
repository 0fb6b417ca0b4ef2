package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.NaiveRule;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** One run of the real stack in which each board has a fault of its own. */
class BoardFaultsIT {
  private static final long SEED = 7;
  private static final int DROPPING = 1;
  private static final int DUPLICATING = 2;
  private static final int REORDERING = 3;
  private static final int SILENT = 4;
  private static final int WILD = 5;
  private static final int FLOODED = 6;
  private static final int FLOOD_DATAGRAMS = 5000;

  @Test
  void noBoardsFaultHurtsTheOthersAndEachIsReported() throws Exception {
    try (Site site = Site.of(6).batches(false)) {
      site.createTopics();
      CoincidenceApp app = site.startApp();
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic =
          site.send(new Scenario(site.array()).seed(SEED).rateHz(1500), BoardFaultsIT::badNetwork);
      Eventually.isLive(traffic, recorder);

      traffic.apply(simulation -> simulation.board(SILENT).silent(true));
      await("the silence").until(() -> concerns(recorder.incidents("silent"), SILENT));
      Eventually.isLive(traffic, recorder);
      traffic.apply(simulation -> simulation.board(SILENT).silent(false));

      flood(site.array().telescopes().get(FLOODED - 1), traffic);

      traffic.apply(
          simulation -> simulation.board(WILD).shiftNextStamp(Duration.ofHours(2).toNanos()));
      await("the wild stamp").until(() -> concerns(recorder.incidents("clock_jump"), WILD));
      Eventually.isLive(traffic, recorder);
      app.close();
      site.startApp();
      Eventually.isLive(traffic, recorder);
      traffic.finish();

      Eventually.accountsForEveryTrigger(traffic, recorder);
      assertThat(recorder.repeats()).isZero();
      assertThat(recorder.reported("lost", DROPPING)).isPositive();
      assertThat(recorder.reported("duplicate", DUPLICATING)).isPositive();
      for (int id : List.of(DUPLICATING, REORDERING, WILD, FLOODED)) {
        assertThat(recorder.published(id)).as("telescope %d", id).isEqualTo(traffic.sent(id));
      }
      assertThat(recorder.newestStampNanos())
          .as("published as stamped")
          .isGreaterThan(traffic.nowNanos() + Duration.ofHours(1).toNanos());
      await("the count of rubbish")
          .until(
              () ->
                  recorder.incidents("rejected").stream().mapToLong(Incident::getOccurrences).sum()
                      == FLOOD_DATAGRAMS);
      assertThat(recorder.rejected()).hasSizeBetween(1, FLOOD_DATAGRAMS / 10);
      Eventually.findsExactly(
          NaiveRule.apply(recorder.stamps(), Rule.DEFAULT.windowNanos()), recorder);
    }
  }

  // A board's first datagrams pass, since what it sent before it was first heard is not a loss.
  private static DatagramSink badNetwork(DatagramSink udp) {
    DatagramSink network = NetworkFaults.drop(oneInTwenty(DROPPING), udp);
    network = NetworkFaults.duplicate(oneInTwenty(DUPLICATING), SEED, 15_000_000, network);
    return NetworkFaults.delay(oneInTwenty(REORDERING), SEED, 11_000_000, 12_000_000, network);
  }

  private static NetworkFaults.Selector oneInTwenty(int telescopeId) {
    int[] count = {0};
    return (board, taiNanos, datagram, length) -> board == telescopeId - 1 && ++count[0] % 20 == 0;
  }

  /** Paced, so that even a small socket buffer holds it and the count can be exact. */
  private static void flood(Telescope target, Traffic traffic) throws IOException {
    SplittableRandom random = new SplittableRandom(SEED);
    try (DatagramSocket socket = new DatagramSocket(0, target.address())) {
      for (int i = 0; i < FLOOD_DATAGRAMS; i++) {
        // No bunch has an odd length.
        byte[] rubbish = new byte[1 + 2 * random.nextInt(200)];
        random.nextBytes(rubbish);
        socket.send(new DatagramPacket(rubbish, rubbish.length, target.address(), target.port()));
        if (i % 125 == 0) {
          traffic.runSeconds(0.01);
        }
      }
    }
  }

  private static boolean concerns(List<Incident> incidents, int telescopeId) {
    return incidents.stream().anyMatch(incident -> incident.getTelescopeId() == telescopeId);
  }
}
