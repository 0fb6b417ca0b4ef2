package io.ticks.archive.model;

import io.ticks.engine.model.OfflineTrigger;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Verdict;

/** Takes each record of one observation once. The records of a kind come in any order. */
public interface RecordSink {
  RecordSink NONE = new RecordSink() {};

  default void verdict(Verdict verdict) {}

  default void coincidence(Coincidence coincidence) {}

  default void trigger(int telescopeId, OfflineTrigger trigger) {}

  /**
   * What became of a trigger, in the words of an export's {@code verdict} column. These come in
   * order.
   */
  default void decided(int telescopeId, long stampNanos, String verdict) {}
}
