package io.ticks.cli.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.demo.DemoBoards;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.LeapSeconds;
import org.junit.jupiter.api.Test;

class ChangeTextTest {
  private final ObservationSchedule schedule = new ObservationSchedule();

  private static long at(long seconds) {
    return (1_798_164_037 + seconds) * 1_000_000_000;
  }

  private ChangeText start(long obsId, long seconds) {
    var settings =
        new ObservationSettings(
            obsId,
            0,
            1,
            at(seconds),
            DemoBoards.grid(2).telescopes(),
            Rule.DEFAULT,
            Policy.DEFAULT);
    return new ChangeText(schedule.add(ObservationRecords.start(settings)), LeapSeconds.system());
  }

  @Test
  void aStartBeforeAnotherSaysWhereItEnds() {
    assertThat(start(1, 30).lines()).hasSize(1);

    assertThat(start(2, 0).lines())
        .containsExactly(
            "Observation 2 of subarray 1 starts with telescopes 1,2 at 2026-12-25T02:00:00.000000000Z (TAI 1798164037).",
            "Observation 2 of subarray 1 ends at the subarray's next start, at 2026-12-25T02:00:30.000000000Z (TAI 1798164067).");
  }

  @Test
  void oneWhoseEndHasPassedTooIsSaidNeverToRun() {
    ChangeText open = start(1, 30);
    ChangeText followed = start(2, 0);

    assertThat(followed.warning(at(-1))).isEmpty();
    assertThat(followed.warning(at(29)).orElseThrow()).contains("applies only from now on");
    assertThat(followed.warning(at(31)).orElseThrow()).contains("never runs");
    assertThat(open.warning(at(31)).orElseThrow()).contains("applies only from now on");
  }
}
