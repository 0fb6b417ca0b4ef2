package io.ticks.gateway.swat;

/**
 * How many requests may be sent now, however fast the camera reads. Its client holds 7,142, and its
 * reader may nap for 50 ms. This allows at most 7,000 in twice that time.
 */
final class RequestPace {
  static final int MAX_HERTZ = 50_000;

  private static final int BURST = 2000;
  private static final int PER_MILLI = MAX_HERTZ / 1000;

  private long allowed = BURST;
  private long atMillis;

  RequestPace(long nowMillis) {
    atMillis = nowMillis;
  }

  int allowed(long nowMillis) {
    allowed = Math.min(BURST, allowed + (nowMillis - atMillis) * PER_MILLI);
    atMillis = nowMillis;
    return (int) allowed;
  }

  void sent(int requests) {
    allowed -= requests;
  }

  /** What waits in the socket reaches the client all at once, so the wait earns nothing. */
  void blocked(long nowMillis) {
    atMillis = nowMillis;
  }
}
