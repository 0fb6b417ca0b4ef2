package io.ticks.gateway.swat;

import java.util.function.Consumer;

/**
 * A negative request drops all before it. So while a camera may hold an event that could not be
 * asked for, it gets none.
 */
final class NegativePause {
  private final long memoryMillis;
  private final Consumer<String> log;
  private long untilMillis = Long.MIN_VALUE;

  NegativePause(long memoryMillis, Consumer<String> log) {
    this.memoryMillis = memoryMillis;
    this.log = log;
  }

  /** The camera took such an event no later than {@code takenMillis}. */
  void after(long takenMillis, String cause, long nowMillis) {
    boolean wasOn = isOn(nowMillis);
    untilMillis = Math.max(untilMillis, takenMillis + memoryMillis);
    if (!wasOn && isOn(nowMillis)) {
      log.accept(
          "gets no negative request for %d ms, because %s."
              .formatted(remainingMillis(nowMillis), cause));
    }
  }

  boolean isOn(long nowMillis) {
    return nowMillis < untilMillis;
  }

  long remainingMillis(long nowMillis) {
    return isOn(nowMillis) ? untilMillis - nowMillis : 0;
  }
}
