package io.ticks.engine.model;

import io.ticks.schemas.Incident;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Incidents, at most one a second of each kind for each telescope. The others join the next. */
public final class IncidentReports {
  private static final long INTERVAL_MILLIS = 1000;

  private record Subject(String kind, int telescopeId) {}

  private static final class Pending {
    long triggers;
    long occurrences;
    long dueMillis;
    String message = "";
  }

  private final Consumer<Incident> out;
  private final Map<Subject, Pending> pending = new HashMap<>();
  private final boolean reportsShared;
  private int waiting;

  public IncidentReports(Consumer<Incident> out) {
    this(out, true);
  }

  /** Of several engines, only one is given {@code reportsShared}. */
  public IncidentReports(Consumer<Incident> out, boolean reportsShared) {
    this.out = out;
    this.reportsShared = reportsShared;
  }

  /** Reports what every engine sees alike. */
  public void addShared(String kind, int telescopeId, long triggers, String message) {
    if (reportsShared) {
      add(kind, telescopeId, triggers, message);
    }
  }

  public void add(String kind, int telescopeId, long triggers, String message) {
    Pending next =
        pending.computeIfAbsent(new Subject(kind, telescopeId), subject -> new Pending());
    next.triggers += triggers;
    if (next.occurrences++ == 0) {
      next.message = telescopeId == 0 ? message : "Telescope " + telescopeId + ": " + message;
      waiting++;
    }
  }

  /** The clock may have been set back since the last report. */
  private static boolean isDue(Pending next, long nowMillis) {
    return nowMillis >= next.dueMillis || nowMillis < next.dueMillis - 2 * INTERVAL_MILLIS;
  }

  /** Publishes those that are due, or all of them. */
  public void flush(long nowMillis, boolean all) {
    if (waiting == 0) {
      return;
    }
    pending.forEach(
        (subject, next) -> {
          if (next.occurrences > 0 && (all || isDue(next, nowMillis))) {
            out.accept(
                new Incident(
                    subject.kind(),
                    subject.telescopeId(),
                    next.triggers,
                    next.message,
                    false,
                    next.occurrences,
                    nowMillis));
            next.triggers = 0;
            next.occurrences = 0;
            next.dueMillis = nowMillis + INTERVAL_MILLIS;
            waiting--;
          }
        });
  }
}
