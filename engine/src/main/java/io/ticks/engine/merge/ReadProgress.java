package io.ticks.engine.merge;

import java.util.Arrays;

/**
 * What the routers have said about the app's own clock and its input. It is the engine's only view
 * of wall time, and decides only whether to stop waiting for records that may never come.
 */
public final class ReadProgress {
  private long[] inputReadMillis = {0};
  private long pointingsReadMillis;
  private long wallMillis;

  public void inputRead(int router, int routers, long millis) {
    if (routers != inputReadMillis.length) {
      inputReadMillis = Arrays.copyOf(inputReadMillis, routers);
    }
    inputReadMillis[router] = millis;
    saw(millis);
  }

  public void pointingsRead(long millis) {
    pointingsReadMillis = millis;
  }

  public void saw(long millis) {
    wallMillis = Math.max(wallMillis, millis);
  }

  /** The latest time that a router has shown. */
  public long wallMillis() {
    return wallMillis;
  }

  /** All that this input partition held at the returned time has reached the engine. */
  long inputReadMillis(int router) {
    return router < inputReadMillis.length ? inputReadMillis[router] : 0;
  }

  long allInputReadMillis() {
    return Arrays.stream(inputReadMillis).min().orElse(0);
  }

  long pointingsReadMillis() {
    return pointingsReadMillis;
  }
}
