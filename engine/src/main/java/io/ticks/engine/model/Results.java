package io.ticks.engine.model;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.binary.VarintWriter;

/** Receives what an engine finds. Buffers are reused after each call. */
public interface Results {
  void coincidences(Coincidences found);

  /** A telescope's verdict, as the Avro binary of a {@code Verdict}. */
  void verdict(int telescopeId, boolean keepAll, VarintWriter avro);

  void incident(Incident incident);

  void summary(Summary summary);
}
