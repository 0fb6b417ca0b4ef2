package io.ticks.gateway.history;

/** What the topics have lately said of one telescope. */
public record TelescopeHistory(TriggerHistory triggers, VerdictHistory verdicts) {
  /** A verdict may be read this long before its triggers. */
  private static final long VERDICT_LEAD_MILLIS = 10_000;

  /** A history with room for so many triggers, of a camera that holds events for so long. */
  public TelescopeHistory(int maxTriggers, long memoryMillis) {
    this(new TriggerHistory(maxTriggers, memoryMillis), new VerdictHistory(maxTriggers));
  }

  /**
   * Forgets what came before a time, apart from the triggers from one row on and their verdicts.
   */
  public void forget(long beforeMillis, long neededRow) {
    triggers.removeBefore(Math.min(neededRow, triggers.firstSince(beforeMillis)));
    long oldestMillis =
        triggers.first() < triggers.end() ? triggers.arrivalMillis(triggers.first()) : beforeMillis;
    verdicts.removeBefore(Math.min(oldestMillis, beforeMillis) - VERDICT_LEAD_MILLIS);
  }
}
