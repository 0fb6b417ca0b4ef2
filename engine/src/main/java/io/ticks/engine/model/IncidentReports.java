package io.ticks.engine.model;

import io.ticks.schemas.Incident;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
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

  public IncidentReports(Consumer<Incident> out) {
    this.out = out;

    pending = new LinkedHashMap<>();
    waiting = new HashSet<>();
  }

  /** A record of a fault that goes on, with no telescope yet. */
  public static Incident lasting(
      String kind, String message, long obsId, long sinceMillis, long nowMillis) {
    return new Incident(
        kind,
        0,
        0L,
        message,
        false,
        1L,
        nowMillis,
        "",
        obsId,
        sinceMillis,
        0L,
        "",
        0L,
        0,
        0,
        false);
  }

  /** The record that closes a lasting fault of this kind, which {@code what} describes. */
  public static Incident ended(
      String kind, String what, long obsId, long sinceMillis, long untilMillis, long nowMillis) {
    String message =
        String.format(
            Locale.ROOT, "Ended after %.1f s. %s.", (untilMillis - sinceMillis) / 1e3, what);
    Incident incident = lasting("ended", message, obsId, sinceMillis, nowMillis);
    incident.setEndedKind(kind);
    incident.setUntilMs(untilMillis);
    return incident;
  }

  /** Reports at once what its source takes care not to repeat. */
  public void publish(Incident incident) {
    out.accept(incident);
  }

  /** Reports at once what must not be counted in with another. */
  public void addApart(String kind, String message, long hostMillis) {
    out.accept(
        new Incident(
            kind, 0, 0L, message, false, 1L, hostMillis, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
  }

  public void add(String kind, int telescopeId, long triggers, String message) {
    Subject subject = new Subject(kind, telescopeId);
    Pending next = pending.computeIfAbsent(subject, key -> new Pending());
    next.triggers += triggers;
    if (next.occurrences++ == 0) {
      next.message = (telescopeId == 0 ? "" : "Telescope " + telescopeId + ": ") + message;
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

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(pending.size());
    pending.forEach(
        (subject, next) -> {
          snapshot
              .putText(subject.kind())
              .put(subject.telescopeId())
              .put(next.triggers)
              .put(next.occurrences)
              .put(next.dueMillis);
          snapshot.putText(next.occurrences == 0 ? "" : next.message);
        });
  }

  public void restore(VarintReader snapshot) {
    for (int count = snapshot.nextInt(); count > 0; count--) {
      Subject subject = new Subject(snapshot.nextText(), snapshot.nextInt());
      Pending next = new Pending();
      next.triggers = snapshot.next();
      next.occurrences = snapshot.next();
      next.dueMillis = snapshot.next();
      next.message = snapshot.nextText();
      pending.put(subject, next);
      if (next.occurrences > 0) {
        waiting.add(subject);
      }
    }
  }
}
