package io.ticks.intake.counters;

/** Learns whether a board's heartbeats advance its bunch counter, which its manual leaves open. */
public final class HeartbeatNumbering {
  private boolean seenToAdvance;
  private boolean seenToRepeat;
  private boolean heard;
  private boolean lastHadTriggers;
  private int lastNumber;
  private int lastPlace;

  /** Takes each datagram as it arrives. */
  public void learnFrom(CheckedBunch bunch) {
    if (heard && bunch.isHeartbeat() && bunch.placeBefore() == lastPlace) {
      seenToAdvance |= bunch.number() == lastNumber + 1;
      seenToRepeat |= bunch.number() == lastNumber && lastHadTriggers;
    }
    heard = true;
    lastHadTriggers = !bunch.isHeartbeat();
    lastNumber = bunch.number();
    lastPlace = bunch.placeAfter();
  }

  /** A lost bunch whose counter glitched can look like an advance, so a repeat outweighs it. */
  boolean advances() {
    return seenToAdvance && !seenToRepeat;
  }

  boolean repeats() {
    return seenToRepeat;
  }
}
