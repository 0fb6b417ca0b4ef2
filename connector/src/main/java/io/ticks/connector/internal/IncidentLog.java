package io.ticks.connector.internal;

import io.ticks.schemas.Incident;
import java.util.Arrays;

/** One board's incidents. Those of a kind that come close together share a record. */
final class IncidentLog {
  private static final long MIN_INTERVAL_MILLIS = 500;
  private static final IncidentKind[] KINDS = IncidentKind.values();

  private final int telescopeId;
  private final IntakeListener listener;
  private final long[] totals = new long[KINDS.length];
  private final long[] pendingTriggers = new long[KINDS.length];
  private final long[] pendingOccurrences = new long[KINDS.length];
  private final long[] nextDueMillis = new long[KINDS.length];
  private final String[] pendingMessages = new String[KINDS.length];

  IncidentLog(int telescopeId, IntakeListener listener) {
    this.telescopeId = telescopeId;
    this.listener = listener;
    Arrays.fill(pendingMessages, "");
  }

  /** Adds to the kind's next record, which carries the first message that it was given. */
  void count(IncidentKind kind, long triggers, String message) {
    int k = kind.ordinal();
    totals[k] += triggers;
    pendingTriggers[k] += triggers;
    if (pendingOccurrences[k]++ == 0) {
      pendingMessages[k] = message;
    }
  }

  /** Publishes a record of its own, for what cannot happen often. */
  void report(IncidentKind kind, long triggers, boolean upperBound, String message, long now) {
    totals[kind.ordinal()] += triggers;
    publish(kind, triggers, upperBound, 1, message, now);
  }

  /** Publishes the records that are due, or all of them. */
  void flush(long nowMillis, boolean all) {
    for (int k = 0; k < KINDS.length; k++) {
      // A loss goes out no later than its recovery.
      boolean due =
          nowMillis >= nextDueMillis[k]
              || (KINDS[k] == IncidentKind.LOST
                  && unreported(IncidentKind.RECOVERED) > 0
                  && due(IncidentKind.RECOVERED, nowMillis));
      if (pendingOccurrences[k] > 0 && (all || due)) {
        publish(
            KINDS[k],
            pendingTriggers[k],
            false,
            pendingOccurrences[k],
            pendingMessages[k],
            nowMillis);
        pendingTriggers[k] = 0;
        pendingOccurrences[k] = 0;
        nextDueMillis[k] = nowMillis + MIN_INTERVAL_MILLIS;
      }
    }
  }

  private boolean due(IncidentKind kind, long nowMillis) {
    return nowMillis >= nextDueMillis[kind.ordinal()];
  }

  long total(IncidentKind kind) {
    return totals[kind.ordinal()];
  }

  long unreported(IncidentKind kind) {
    return pendingTriggers[kind.ordinal()];
  }

  private void publish(
      IncidentKind kind,
      long triggers,
      boolean upperBound,
      long occurrences,
      String text,
      long now) {
    String message = "Telescope " + telescopeId + ": " + text;
    listener.incident(
        new Incident(kind.label(), telescopeId, triggers, message, upperBound, occurrences, now));
  }
}
