package io.ticks.archive.model;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;

/** Takes each record of one observation once. The records of a kind come in any order. */
public interface RecordSink {
  RecordSink NONE = new RecordSink() {};

  default void verdict(Verdict verdict) {}

  default void coincidence(Coincidence coincidence) {}

  default void trigger(Trigger trigger) {}
}
