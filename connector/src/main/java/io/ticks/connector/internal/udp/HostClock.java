package io.ticks.connector.internal.udp;

import java.util.concurrent.atomic.AtomicLong;

/** The host's clock, made never to stand still or go back. All tasks of a worker share it. */
public final class HostClock {
  private static final AtomicLong OFFSET_MILLIS = new AtomicLong(Long.MIN_VALUE);

  private HostClock() {}

  /** Milliseconds since 1970, UTC. Follows a step forward, and ignores a step back. */
  public static long millis() {
    long wallMillis = System.currentTimeMillis();
    long steadyMillis = Math.floorDiv(System.nanoTime(), 1_000_000);
    return steadyMillis + OFFSET_MILLIS.accumulateAndGet(wallMillis - steadyMillis, Math::max);
  }
}
