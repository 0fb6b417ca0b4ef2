package io.ticks.conversion;

import static io.ticks.conversion.OldNight.START_MILLIS;
import static io.ticks.conversion.UndecidedTime.RUN_UP_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.util.List;
import org.junit.jupiter.api.Test;

class UndecidedTimeTest {
  private static final long HOUR = 3_600_000;

  private final UndecidedTime undecided = new UndecidedTime(2);
  private final OldNight night = new OldNight();

  private void searched(int telescopeId, long firstEngineMillis, long secondEngineMillis) {
    for (int engine = 0; engine < 2; engine++) {
      TelescopeSummary share = new TelescopeSummary();
      share.setTelescopeId(telescopeId);
      Summary summary = new Summary();
      summary.setSlicePartition(engine);
      summary.setHostTimeMs(START_MILLIS + (engine == 0 ? firstEngineMillis : secondEngineMillis));
      summary.setTelescopes(List.of(share));
      undecided.add(summary);
    }
  }

  private void triggered(int telescopeId, long millis) {
    night.store(night.segment(new StreamId(1, "", telescopeId), START_MILLIS + millis, 1, ""));
  }

  private long undecidedFromMillis() {
    night.convert();
    night.log.forEach(undecided::add);
    return undecided.rereadFromMillis() + RUN_UP_MILLIS - START_MILLIS;
  }

  @Test
  void theEngineThatWasFurthestBehindCounts() {
    searched(1, 5 * HOUR, 2 * HOUR);
    triggered(1, 9 * HOUR);
    assertThat(undecidedFromMillis()).isEqualTo(2 * HOUR);
  }

  @Test
  void aSubarrayThatWasHoursBehindCountsAndOneThatHadEndedDoesNot() {
    searched(1, HOUR, HOUR);
    searched(2, 3 * HOUR, 3 * HOUR);
    searched(3, 9 * HOUR, 9 * HOUR);
    triggered(1, HOUR - 1000);
    triggered(2, 8 * HOUR);
    assertThat(undecidedFromMillis()).isEqualTo(3 * HOUR);
  }

  @Test
  void aTelescopeThatWasNeverSearchedCountsFromItsFirstTrigger() {
    searched(1, 9 * HOUR, 9 * HOUR);
    triggered(2, 4 * HOUR);
    assertThat(undecidedFromMillis()).isEqualTo(4 * HOUR);
  }

  @Test
  void anAppThatPublishedNothingReadsAll() {
    triggered(1, HOUR);
    assertThat(undecidedFromMillis()).isNegative();
  }
}
