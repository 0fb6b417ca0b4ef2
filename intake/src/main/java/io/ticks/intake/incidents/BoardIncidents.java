package io.ticks.intake.incidents;

import io.ticks.intake.model.IntakeListener;
import io.ticks.schemas.Incident;
import java.util.EnumMap;
import java.util.Map;

/** One board's incidents. Those of a kind that come close together share a record. */
public final class BoardIncidents {
  private static final long MIN_INTERVAL_MILLIS = 500;

  private static final class Account {
    long total;
    long triggers;
    long occurrences;
    long dueMillis;
    String message = "";

    boolean isDue(long nowMillis) {
      return occurrences > 0 && nowMillis >= dueMillis;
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
      IncidentKind kind, long triggers, boolean upperBound, String message, long now) {
    account(kind).total += triggers;
    publish(kind, triggers, upperBound, 1, message, now);
  }

  /** Publishes the records that are due, or all of them. */
  public void flush(long nowMillis, boolean all) {
    // A loss goes out no later than its recovery.
    if (account(IncidentKind.RECOVERED).isDue(nowMillis)) {
      account(IncidentKind.LOST).dueMillis = 0;
    }
    accounts.forEach(
        (kind, account) -> {
          if (account.isDue(all ? Long.MAX_VALUE : nowMillis)) {
            publish(kind, account.triggers, false, account.occurrences, account.message, nowMillis);
            account.triggers = 0;
            account.occurrences = 0;
            account.dueMillis = nowMillis + MIN_INTERVAL_MILLIS;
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
