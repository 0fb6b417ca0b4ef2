package io.ticks.intake.incidents;

import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.IntakeListener;
import io.ticks.schemas.Incident;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/** One board's incidents. Those of a kind that come close together share a record. */
public final class BoardIncidents {
  private static final Duration MIN_INTERVAL = Duration.ofMillis(500);

  private static final class Account {
    long total;
    long triggers;
    long occurrences;
    ArrivalTime due = ArrivalTime.NEVER;
    String message = "";

    boolean isDue(ArrivalTime now) {
      return occurrences > 0 && !now.isBefore(due);
    }
  }

  private final int telescopeId;
  private final IntakeListener listener;
  private final Map<IncidentKind, Account> accounts = new EnumMap<>(IncidentKind.class);

  public BoardIncidents(int telescopeId, IntakeListener listener) {
    this.telescopeId = telescopeId;
    this.listener = listener;
  }

  /** Adds to the kind's next record, which carries the first message that it was given. */
  public void count(IncidentKind kind, long triggers, String message) {
    Account account = account(kind);
    account.total += triggers;
    account.triggers += triggers;
    if (account.occurrences++ == 0) {
      account.message = message;
    }
  }

  /** Publishes a record of its own, for what cannot happen often. */
  public void report(
      IncidentKind kind, long triggers, boolean upperBound, String message, ArrivalTime now) {
    account(kind).total += triggers;
    listener.incident(incident(kind, triggers, upperBound, 1, message, now));
  }

  /** Publishes what was lost between two times at which no connector was listening. */
  public void reportOutage(
      long triggers, boolean upperBound, String message, ArrivalTime since, ArrivalTime until) {
    account(IncidentKind.LOST).total += triggers;
    Incident incident = incident(IncidentKind.LOST, triggers, upperBound, 1, message, until);
    incident.setOutage(true);
    incident.setSinceMs(since.millis());
    incident.setUntilMs(until.millis());
    listener.incident(incident);
  }

  /** Publishes the records that are due, or all of them. */
  public void flush(ArrivalTime now, boolean all) {
    // A loss goes out no later than its recovery.
    if (account(IncidentKind.RECOVERED).isDue(now)) {
      account(IncidentKind.LOST).due = ArrivalTime.NEVER;
    }
    accounts.forEach(
        (kind, account) -> {
          if (all ? account.occurrences > 0 : account.isDue(now)) {
            listener.incident(
                incident(kind, account.triggers, false, account.occurrences, account.message, now));
            account.triggers = 0;
            account.occurrences = 0;
            account.due = now.plus(MIN_INTERVAL);
          }
        });
  }

  public long total(IncidentKind kind) {
    return account(kind).total;
  }

  public long unreported(IncidentKind kind) {
    return account(kind).triggers;
  }

  private Account account(IncidentKind kind) {
    return accounts.computeIfAbsent(kind, unused -> new Account());
  }

  private Incident incident(
      IncidentKind kind,
      long triggers,
      boolean upperBound,
      long occurrences,
      String text,
      ArrivalTime now) {
    String message = "Telescope " + telescopeId + ": " + text;
    return new Incident(
        kind.label(),
        telescopeId,
        triggers,
        message,
        upperBound,
        occurrences,
        now.millis(),
        "",
        0L,
        0L,
        0L,
        "",
        0L,
        0,
        0,
        false);
  }
}
