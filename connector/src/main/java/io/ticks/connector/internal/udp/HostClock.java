package io.ticks.connector.internal.udp;

/** The host's clock, made never to stand still or go back. All tasks of a worker share it. */
public final class HostClock {
  /** While it gives back a step, it loses one millisecond in so many. */
  private static final long SLOWING = 10;

  private static final HostClock SHARED = new HostClock();

  private long leastOffsetMillis = Long.MAX_VALUE;
  private long offsetMillis = Long.MIN_VALUE;
  private long lastPeriod;

  HostClock() {}

  /** Milliseconds since 1970, UTC. */
  public static long millis() {
    synchronized (SHARED) {
      return SHARED.at(System.currentTimeMillis(), Math.floorDiv(System.nanoTime(), 1_000_000));
    }
  }

  /**
   * Follows a step forward at once. If that step is then taken back, it runs slow until it has
   * given it back too. Any other step back it ignores.
   */
  long at(long wallMillis, long steadyMillis) {
    long wanted = wallMillis - steadyMillis;
    long period = Math.floorDiv(steadyMillis, SLOWING);
    if (leastOffsetMillis == Long.MAX_VALUE) {
      leastOffsetMillis = wanted;
    } else {
      offsetMillis = Math.max(leastOffsetMillis, offsetMillis - (period - lastPeriod));
    }
    lastPeriod = period;
    offsetMillis = Math.max(offsetMillis, wanted);
    return steadyMillis + offsetMillis;
  }
}
