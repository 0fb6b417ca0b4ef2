package io.ticks.gateway.history;

/**
 * Whether a camera may have taken triggers just before the first that the gateway has of its board.
 * No gap in the counter shows those, so the progress records up to that trigger must.
 */
final class HistoryStart {
  /** A board whose triggers come this soon after its receiver's start was running before. */
  private static final long JUST_LISTENING_MILLIS = 250;

  private boolean passed;
  private boolean lost;
  private boolean justListening;

  void progress(int triggers, boolean incomplete, long listenedMillis) {
    if (!passed) {
      passed = triggers > 0;
      lost |= incomplete;
      justListening = passed && listenedMillis < JUST_LISTENING_MILLIS;
    }
  }

  boolean isAfterUnknown(int firstCounter) {
    return (lost || justListening) && Integer.compareUnsigned(firstCounter, 1) > 0;
  }
}
