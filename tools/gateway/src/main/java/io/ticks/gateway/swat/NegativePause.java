package io.ticks.gateway.swat;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A negative request drops all before it. So while a camera may hold an event that could not be
 * asked for, it gets none.
 */
final class NegativePause {
  private final long memoryMillis;
  private final Consumer<String> log;
  private final Set<String> causes = new HashSet<>();
  private long untilMillis = Long.MIN_VALUE;

  NegativePause(long memoryMillis, Consumer<String> log) {
    this.memoryMillis = memoryMillis;
    this.log = log;
  }

  /** The camera took such an event no later than {@code takenMillis}. */
  void after(long takenMillis, String cause, long nowMillis) {
    if (!isOn(nowMillis)) {
      causes.clear();
    }
    untilMillis = Math.max(untilMillis, takenMillis + memoryMillis);
    if (nowMillis < takenMillis + memoryMillis && causes.add(cause)) {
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
