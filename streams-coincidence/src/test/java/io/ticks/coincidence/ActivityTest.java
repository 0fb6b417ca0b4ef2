package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ActivityTest {
  private static final Set<Integer> NORTH = Set.of(1);
  private static final Set<Integer> SOUTH = Set.of(2);

  private final Activity activity = new Activity();

  @Test
  void aSubarraysWorkCountsHoweverFarAheadAnothersClockHasBeen() {
    activity.engineOpened(0);
    assertThat(counts(0, Map.of(NORTH, 1000L, SOUTH, 301_000L))).isTrue();

    assertThat(counts(0, Map.of(NORTH, 2000L, SOUTH, 301_000L))).isTrue();
    assertThat(counts(0, Map.of(NORTH, 3000L))).isTrue();
    assertThat(counts(0, Map.of(NORTH, 3000L, SOUTH, 301_000L))).isFalse();
  }

  @Test
  void workThatIsDoneAgainDoesNotCount() {
    activity.engineOpened(0);
    assertThat(counts(0, Map.of(NORTH, 2000L))).isTrue();
    activity.engineClosed(0);
    activity.engineOpened(0);

    assertThat(counts(0, Map.of(NORTH, 1000L))).isFalse();
    assertThat(counts(0, Map.of(NORTH, 2000L))).isFalse();
    assertThat(counts(0, Map.of(NORTH, 2001L))).isTrue();
  }

  @Test
  void oneEngineThatStandsStillIsNotHiddenByAnother() {
    activity.engineOpened(0);
    activity.engineOpened(1);

    assertThat(counts(0, Map.of(NORTH, 1000L))).isFalse();
    assertThat(counts(1, Map.of(NORTH, 1000L))).isTrue();
    assertThat(counts(0, Map.of(NORTH, 2000L))).isFalse();
    assertThat(counts(1, Map.of(NORTH, 1000L))).isFalse();
    activity.engineClosed(1);
    assertThat(counts(0, Map.of(NORTH, 3000L))).isTrue();
  }

  private boolean counts(int partition, Map<Set<Integer>, Long> workedMillis) {
    long before = activity.work();
    activity.engineWorked(partition, workedMillis, false);
    return activity.work() != before;
  }
}
