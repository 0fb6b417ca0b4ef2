package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The coincidences do not depend on how time and topics are cut up. */
class PartitionsIT {
  private static final long SECOND = 1_000_000_000;

  /** At this window and rate, a window is open across about a quarter of the slices' boundaries. */
  @ParameterizedTest(name = "{0} partitions")
  @ValueSource(ints = {1, 3, 12})
  void anyNumberOfPartitionsGivesTheTrueCoincidences(int partitions) throws Exception {
    try (Site site = Site.of(6).partitions(partitions, partitions).windowNanos(50_000)) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(2000);
      long second = (traffic.nowNanos() / SECOND + 2) * SECOND;
      traffic.apply(
          simulation -> {
            simulation.board(1).externalTrigger(second - 8);
            simulation.board(2).externalTrigger(second + 8);
          });
      await("that second").until(() -> traffic.nowNanos() > second + SECOND / 4);

      Eventually.losesNothing(traffic, recorder);
      assertThat(recorder.events())
          .as("a coincidence across the second's boundary")
          .anyMatch(event -> event.taiNanos() < second && event.taiNanos() > second - 50_009);
    }
  }

  /** Only one gap in eight between triggers is longer than this window. */
  @Test
  void aWindowWithFewQuietGapsGivesTheTrueCoincidences() throws Exception {
    try (Site site = Site.of(4).partitions(3, 3).windowNanos(500_000)) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(2000);
      traffic.runSeconds(1);

      Eventually.losesNothing(traffic, recorder);
      assertThat(recorder.incidents("no_gap")).isEmpty();
    }
  }
}
