package io.ticks.engine.merge;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Time as the log itself shows it, by which the merge waits for a connector. It runs with the steps
 * between a session's records, so every run waits alike, and neither an outage of the brokers nor a
 * step of their clock counts as waiting.
 */
public final class LogClock {
  private static final long MAX_STEP_MILLIS = 1000;

  /** Longer than the connector's buffer covers. */
  static final long FORGET_AFTER_MILLIS = 600_000;

  private record Seen(long timestamp, long clockMillis) {}

  private final Map<SessionId, Seen> sessions = new LinkedHashMap<>();
  private long millis;

  /** Takes a record's timestamp. */
  public void saw(SessionId session, long timestamp) {
    Seen last = sessions.get(session);
    if (last == null) {
      sessions.values().removeIf(seen -> millis - seen.clockMillis() > FORGET_AFTER_MILLIS);
    } else {
      long stepMillis = Math.min(MAX_STEP_MILLIS, timestamp - last.timestamp());
      millis = Math.max(millis, last.clockMillis() + stepMillis);
    }
    sessions.put(session, new Seen(timestamp, millis));
  }

  /** Counts time in which the log is known to have had no record. */
  public void idle(long idleMillis) {
    millis += idleMillis;
  }

  long millis() {
    return millis;
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(millis).put(sessions.size());
    sessions.forEach(
        (id, seen) -> id.write(snapshot).put(seen.timestamp()).put(seen.clockMillis()));
  }

  public void restore(VarintReader snapshot) {
    millis = snapshot.next();
    for (int count = snapshot.nextInt(); count > 0; count--) {
      sessions.put(SessionId.read(snapshot), new Seen(snapshot.next(), snapshot.next()));
    }
  }
}
