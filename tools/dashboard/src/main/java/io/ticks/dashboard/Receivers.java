package io.ticks.dashboard;

import io.ticks.schemas.Status;
import java.util.Map;
import java.util.TreeMap;

/** Notices that one of several receivers has stopped, which the array's results do not show. */
final class Receivers {
  /** After this long, it is taken to have been removed on purpose. */
  private static final long FORGET_MILLIS = 3_600_000;

  private static final int MOST = 16;

  private final Map<String, Long> seenMillis = new TreeMap<>();

  void heard(Status status, long millis) {
    String name = status.getReceiver().toString();
    if (!name.isEmpty() && (seenMillis.size() < MOST || seenMillis.containsKey(name))) {
      seenMillis.merge(name, millis, Math::max);
    }
  }

  void addProblems(HealthLine line, long nowMillis) {
    seenMillis.values().removeIf(millis -> nowMillis - millis > FORGET_MILLIS);
    seenMillis.forEach(
        (name, millis) -> {
          if (nowMillis - millis >= BoardMonitor.STALE_MILLIS) {
            line.problem(Level.WARNING, "Receiver " + name + " has stopped.");
          }
        });
  }
}
