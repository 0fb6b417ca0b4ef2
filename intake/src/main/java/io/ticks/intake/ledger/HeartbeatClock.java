package io.ticks.intake.ledger;

import io.ticks.intake.counters.CheckedBunch;

/**
 * How far a board's own clock has come since its last trigger. A heartbeat carries no time, but it
 * leaves 10 ms after the datagram before it. So heartbeats are counted and not timed, and a network
 * that delays them cannot make the board seem further than it is.
 */
final class HeartbeatClock {
  private static final long HEARTBEAT_MILLIS = 10;

  /** A trigger waits for its SPI word, so one from just before a heartbeat may follow it. */
  private static final long MARGIN_MILLIS = 1;

  private static final long NANOS_PER_MILLI = 1_000_000;

  private boolean counting;
  private long stampMillis;
  private int place;
  private int number;
  private long heartbeats;

  /** Takes a datagram that comes in its turn. */
  void add(CheckedBunch bunch) {
    if (!bunch.isHeartbeat()) {
      int last = bunch.size() - 1;
      counting =
          bunch.fields().timeValid(last) && !bunch.secondUncertain() && bunch.second(last) >= 0;
      stampMillis = counting ? bunch.stampNanos(last) / NANOS_PER_MILLI : 0;
      place = bunch.placeAfter();
      number = bunch.number();
      heartbeats = 0;
      return;
    }
    // Other counters mean a reset, or bunches that were lost and may have left sooner.
    counting &= bunch.placeAfter() == place;
    if (counting) {
      // If heartbeats are numbered, neither a lost one nor a repeated one upsets the count.
      int step = bunch.number() - number;
      heartbeats = step == 0 ? heartbeats + 1 : Math.max(heartbeats, step);
    }
  }

  /** The TAI millisecond before which the board has stamped nothing more, or 0 if unknown. */
  long passedTaiMillis() {
    return stampMillis + Math.max(0, heartbeats * HEARTBEAT_MILLIS - MARGIN_MILLIS);
  }
}
