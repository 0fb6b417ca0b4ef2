package io.ticks.gateway.swat;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Keeps clients that try again and again from flooding the log. */
final class QuietLog implements Consumer<String> {
  private static final long PERIOD_MILLIS = 10_000;
  private static final int MAX_LINES = 300;

  private final Consumer<String> log;
  private final Set<String> said = new HashSet<>();
  private long periodEndMillis = Long.MIN_VALUE;
  private long leftOut;

  QuietLog(Consumer<String> log) {
    this.log = log;
  }

  @Override
  public void accept(String line) {
    if (said.size() < MAX_LINES && said.add(line)) {
      log.accept(line);
    } else {
      leftOut++;
    }
  }

  void advanceTo(long nowMillis) {
    if (nowMillis >= periodEndMillis) {
      if (leftOut > 0) {
        log.accept(leftOut + " more such lines in the last 10 s were left out.");
      }
      said.clear();
      leftOut = 0;
      periodEndMillis = nowMillis + PERIOD_MILLIS;
    }
  }
}
