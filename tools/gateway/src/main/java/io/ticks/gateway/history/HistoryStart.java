package io.ticks.gateway.history;

import io.ticks.schemas.internal.codec.LogSegment;

/**
 * Whether a camera may still hold triggers from before the first that the gateway has of its board.
 * No gap in the counter shows those, so the segments up to that trigger must.
 */
final class HistoryStart {
  private final long memoryMillis;
  private boolean passed;
  private boolean unknown;
  private long unheardMillis;

  HistoryStart(long memoryMillis) {
    this.memoryMillis = memoryMillis;
  }

  void segment(LogSegment segment, long sessionMillis) {
    if (!passed) {
      passed = segment.triggers() > 0;
      unheardMillis =
          Math.max(unheardMillis, segment.hearsBoard() ? sessionMillis : segment.arrivalMillis());
      unknown |=
          segment.incomplete()
              || (passed && segment.arrivalMillis() - unheardMillis < memoryMillis);
    }
  }

  boolean isAfterUnknown(int firstCounter) {
    return unknown && Integer.compareUnsigned(firstCounter, 1) > 0;
  }
}
