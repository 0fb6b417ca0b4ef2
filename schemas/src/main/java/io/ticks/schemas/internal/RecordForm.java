package io.ticks.schemas.internal;

/** In which topics triggers and results are published, beside the log. */
public enum RecordForm {
  /** A record for each trigger, coincidence and verdict. */
  SINGLE,
  /** Triggers and coincidences in batches. */
  BATCHES,
  /** Triggers only in the log, and coincidences and verdicts in batches. */
  COMPACT
}
