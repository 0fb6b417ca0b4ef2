package io.ticks.intake.incidents;

import java.util.Locale;

/** What the connector can report about a board. */
public enum IncidentKind {
  LOST,
  RECOVERED,
  LATE,
  UNSTAMPED,
  DUPLICATE,
  RESET,
  COUNTER_GLITCH,
  CLOCK_JUMP,
  TIME_INVALID,
  SILENT,
  FORMAT_VERSION;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
