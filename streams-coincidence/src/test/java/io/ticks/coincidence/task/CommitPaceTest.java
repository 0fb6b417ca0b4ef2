package io.ticks.coincidence.task;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
  private final CommitPace pace = new CommitPace();
  private long nowMillis = 1_800_000_000_000L;

  @BeforeEach
  void commit() {
    assertThat(pace.isDue(nowMillis, nowMillis)).isTrue();
  }

  /** From one commit until it asks for the next, with a record of that age every 10 ms. */
  private long millisToCommit(long ageMillis) {
    for (long waited = 10; ; waited += 10) {
      nowMillis += 10;
      if (pace.isDue(nowMillis - ageMillis, nowMillis)) {
        return waited;
      }
    }
  }

  @Test
  void itCommitsOftenWhileItKeepsUp() {
    assertThat(millisToCommit(30)).isEqualTo(50);
    assertThat(millisToCommit(300)).as("after a hiccup").isEqualTo(50);
    assertThat(millisToCommit(-5000)).as("a broker whose clock is ahead").isEqualTo(50);
  }

  @Test
  void itSlowsDownWhileItIsBehindAndSpeedsUpAtOnce() {
    assertThat(millisToCommit(900)).isEqualTo(300);
    assertThat(millisToCommit(30)).isEqualTo(50);
  }
}
