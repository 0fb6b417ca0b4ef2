package io.ticks.system;

import java.time.Duration;

/**
 * The size of the outage and backlog tests. They are short by default, and {@code -Dticks.full}
 * makes them a minute at 123 kHz. They use a record per trigger unless {@code -Dticks.batches}.
 */
final class Scale {
  static final boolean FULL = Boolean.getBoolean("ticks.full");

  static final int BOARDS = 8;
  static final double BOARD_RATE_HZ = (FULL ? 123_000.0 : 16_000.0) / BOARDS;
  static final boolean BATCHES = Boolean.getBoolean("ticks.batches");

  /** Even the short one outlasts a stock worker's heartbeat and the app's transaction timeout. */
  static final Duration OUTAGE = Duration.ofSeconds(FULL ? 60 : 12);

  static final Duration BACKLOG = Duration.ofSeconds(FULL ? 60 : 5);

  private Scale() {}
}
