package io.ticks.engine.model;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.List;

/** Receives what an engine finds. Buffers are reused after each call. */
public interface Results {
  void coincidences(Coincidences found);

  /** The verdicts of one slice, each telescope's in time order. */
  void verdicts(List<CameraVerdict> verdicts);

  void incident(Incident incident);

  void summary(Summary summary);
}
