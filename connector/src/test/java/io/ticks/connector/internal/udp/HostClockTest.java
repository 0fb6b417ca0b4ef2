package io.ticks.connector.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HostClockTest {
  private static final long WALL = 1_800_000_000_000L;

  private final HostClock clock = new HostClock();
  private long steadyMillis;
  private long lastMillis = clock.at(WALL, 0);

  /**
   * Runs for so long on a host whose clock is ahead by so much, and says how far ahead it is then.
   */
  private long run(long millis, long aheadMillis) {
    for (long end = steadyMillis + millis; steadyMillis < end; ) {
      steadyMillis++;
      long now = clock.at(WALL + steadyMillis + aheadMillis, steadyMillis);
      if (now < lastMillis) {
        throw new AssertionError("it went back at " + steadyMillis);
      }
      lastMillis = now;
    }
    return lastMillis - WALL - steadyMillis;
  }

  @Test
  void aStepAheadThatIsPutRightIsGivenBack() {
    assertThat(run(1000, 37_000)).isEqualTo(37_000);
    assertThat(run(100_000, 0)).isEqualTo(27_000);
    assertThat(run(300_000, 0)).isZero();
  }

  @Test
  void aStepBackIsIgnored() {
    assertThat(run(100_000, -37_000)).isZero();
  }
}
