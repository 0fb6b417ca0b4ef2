package io.ticks.coincidence.internal;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.Varints;

/** Receives what an engine finds. Buffers are reused after each call. */
public interface Results {
  void coincidences(Coincidences found);

  /** A telescope's verdict, as the Avro binary of a {@code Verdict}. */
  void verdict(int telescopeId, boolean keepAll, Varints avro);

  void incident(Incident incident);

  void summary(Summary summary);
}
