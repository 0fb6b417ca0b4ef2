package io.ticks.coincidence.watch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ActivityTest {
  private final Activity activity = new Activity();

  @Test
  void workThatIsDoneAgainDoesNotCount() {
    assertThat(counts(7, 2000)).isTrue();
    assertThat(counts(5, 1960)).isFalse();
    assertThat(counts(7, 2000)).isFalse();
    assertThat(counts(8, 2000)).isTrue();
  }

  @Test
  void workOnALogThatHasLostItsEndCounts() {
    assertThat(counts(700, 2000)).isTrue();
    assertThat(counts(5, 9000)).isTrue();
    assertThat(counts(6, 9000)).isTrue();
  }

  private boolean counts(long offset, long timestamp) {
    long before = activity.work();
    activity.took(offset, timestamp);
    return activity.work() != before;
  }
}
