package io.ticks.engine.model;

import io.ticks.schemas.Incident;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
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
  private final Map<Subject, Pending> pending;
  private final Set<Subject> waiting;
  private final String ending;
  private final boolean reportsShared;

  public IncidentReports(Consumer<Incident> out) {
    this(out, true);
  }

  /** Of several engines, only one is given {@code reportsShared}. */
  public IncidentReports(Consumer<Incident> out, boolean reportsShared) {
    this.out = out;
    this.reportsShared = reportsShared;
    pending = new HashMap<>();
    waiting = new HashSet<>();
    ending = "";
  }

  private IncidentReports(IncidentReports shared, String ending) {
    out = shared.out;
    reportsShared = shared.reportsShared;
    pending = shared.pending;
    waiting = shared.waiting;
    this.ending = ending;
  }

  /** These same reports, with more words at the end of each message. */
  public IncidentReports ending(String words) {
    return new IncidentReports(this, words);
  }

  /** Reports at once what every engine sees alike, and what must not be counted in with another. */
  public void addApart(String kind, String message, long hostMillis) {
    if (reportsShared) {
      out.accept(
          new Incident(
              kind, 0, 0L, message, false, 1L, hostMillis, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
    }
  }

  /** Reports what every engine sees alike. */
  public void addShared(String kind, int telescopeId, long triggers, String message) {
    if (reportsShared) {
      add(kind, telescopeId, triggers, message);
    }
  }

  public void add(String kind, int telescopeId, long triggers, String message) {
    Subject subject = new Subject(kind, telescopeId);
    Pending next = pending.computeIfAbsent(subject, key -> new Pending());
    next.triggers += triggers;
    if (next.occurrences++ == 0) {
      next.message = (telescopeId == 0 ? "" : "Telescope " + telescopeId + ": ") + message + ending;
      waiting.add(subject);
    }
  }

  /** The clock may have been set back since the last report. */
  private static boolean isDue(Pending next, long nowMillis) {
    return nowMillis >= next.dueMillis || nowMillis < next.dueMillis - 2 * INTERVAL_MILLIS;
  }

  /** Publishes those that are due, or all of them. */
  public void flush(long nowMillis, boolean all) {
    if (waiting.isEmpty()) {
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
                    nowMillis,
                    "",
                    0L,
                    0L,
                    0L,
                    "",
                    0L,
                    0,
                    0,
                    false));
            next.triggers = 0;
            next.occurrences = 0;
            next.dueMillis = nowMillis + INTERVAL_MILLIS;
            waiting.remove(subject);
          }
        });
  }
}
