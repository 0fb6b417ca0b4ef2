package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CommitPaceTest {
  private final CommitPace pace = new CommitPace(true);
  private final CommitPace.Task busy = pace.new Task();
  private final CommitPace.Task idle = pace.new Task();
  private long nowMillis = 1_800_000_000_000L;

  /** From the end of one commit until a task asks for the next, looking every 10 ms. */
  private long millisToCommit(long ageMillis) {
    busy.committing();
    idle.committing();
    for (long waited = 10; ; waited += 10) {
      nowMillis += 10;
      busy.read(nowMillis - ageMillis);
      if (busy.isDue(nowMillis) || idle.isDue(nowMillis)) {
        return waited;
      }
    }
  }

  @Test
  void itCommitsOftenWhileItKeepsUp() {
    assertThat(millisToCommit(30)).isEqualTo(50);
    assertThat(millisToCommit(300)).as("after a hiccup").isEqualTo(50);
    assertThat(millisToCommit(-5000)).as("a connector whose clock is ahead").isEqualTo(50);
  }

  @Test
  void theTaskThatIsFurthestBehindSetsThePaceUpToASecond() {
    assertThat(millisToCommit(900)).isEqualTo(300);
    assertThat(millisToCommit(3_600_000)).isEqualTo(1000);
  }

  @Test
  void itSpeedsUpSoonAfterItHasCaughtUp() {
    millisToCommit(3_600_000);

    assertThat(millisToCommit(30)).isLessThan(300);
    assertThat(millisToCommit(30)).isEqualTo(50);
  }
}
