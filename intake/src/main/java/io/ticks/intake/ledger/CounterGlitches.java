package io.ticks.intake.ledger;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;

/** Reports the moves of a board's counters that neither a trigger nor the throttle explains. */
public final class CounterGlitches {
  private final BoardIncidents incidents;
  private long drift;
  private long lastExcess;
  private long lastSequence;

  public CounterGlitches(BoardIncidents incidents) {
    this.incidents = incidents;
  }

  /**
   * Books one.
   *
   * @param excess how much too far the counter moved; negative for a repeat or a step back
   * @param sequence the number of the next trigger among those published
   */
  void book(String counter, long excess, long sequence) {
    drift += excess;
    // One odd trigger makes two odd steps.
    boolean cameBack = excess == -lastExcess && sequence - lastSequence <= 1;
    lastExcess = cameBack ? 0 : excess;
    lastSequence = sequence;
    if (!cameBack) {
      String move =
          excess > 0
              ? "skipped " + excess + " where the throttle cannot have acted"
              : excess == -1 ? "repeated a value" : "fell short by " + -excess;
      incidents.count(
          IncidentKind.COUNTER_GLITCH,
          1,
          "its "
              + counter
              + " "
              + move
              + ". The triggers are published with the values that it gave.");
    }
  }

  /** How much further the counters have moved than all triggers account for. */
  public long drift() {
    return drift;
  }
}
