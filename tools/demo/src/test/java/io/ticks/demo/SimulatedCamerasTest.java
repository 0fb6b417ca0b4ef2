package io.ticks.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SimulatedCamerasTest {
  private static final int MONO = 0x81;
  private static final int STEREO = 0x82;

  private final SimulatedCameras cameras = new SimulatedCameras();

  @BeforeEach
  void holdAShowerAndALoneTrigger() {
    SentTrigger shower = new SentTrigger(1, 100, 100, true, false, 7, 0, 0, STEREO);
    cameras.hold(shower);
    cameras.hold(new SentTrigger(1, 500, 500, true, false, 8, 0, 0, MONO));
    cameras.coincided(new TrueCoincidence(1, 100, List.of(shower)));
  }

  @Test
  void aVerdictThatListsTheShowerDropsOnlyTheLoneTrigger() {
    assertThat(cameras.isWaiting()).isTrue();
    cameras.apply(verdict(false, 7, 7));
    assertThat(cameras.isWaiting()).isFalse();
    assertThat(cameras.tally()).isEqualTo(new CameraTally(1, 0, 1, 1, 2, 0));
    assertThat(cameras.tally().passed()).isTrue();
  }

  @Test
  void aVerdictThatLeavesOutTheShowerFailsTheDemo() {
    cameras.apply(verdict(false, 7, 8));
    assertThat(cameras.tally()).isEqualTo(new CameraTally(1, 1, 1, 0, 2, 0));
    assertThat(cameras.tally().passed()).isFalse();
  }

  @Test
  void keepAllDropsNothing() {
    cameras.apply(verdict(true, 7));
    assertThat(cameras.tally()).isEqualTo(new CameraTally(1, 0, 1, 0, 2, 0));
  }

  @Test
  void aTriggerOutsideTheJudgedCountersIsKept() {
    cameras.apply(verdict(false, 8));
    assertThat(cameras.tally()).isEqualTo(new CameraTally(1, 0, 1, 1, 2, 0));
  }

  @Test
  void aRunWithNoVerdictDoesNotPass() {
    assertThat(cameras.tally().passed()).isFalse();
  }

  private static Verdict verdict(boolean keepAll, long firstCounter, long... kept) {
    List<KeptTrigger> keep =
        LongStream.of(kept)
            .mapToObj(counter -> new KeptTrigger(counter, "coincidence", 0L))
            .toList();
    return new Verdict(1, 0L, 0, 0L, 1000, keepAll, "", firstCounter, 2, keep, 0L, 0L);
  }
}
