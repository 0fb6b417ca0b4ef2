package io.ticks.engine;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.List;

/** Passes results on, once it is told to. */
final class MutedResults implements Results {
  private final Results out;
  private boolean muted = true;

  MutedResults(Results out) {
    this.out = out;
  }

  void unmute() {
    muted = false;
  }

  @Override
  public void coincidences(Coincidences found) {
    if (!muted) {
      out.coincidences(found);
    }
  }

  @Override
  public void verdicts(List<CameraVerdict> verdicts) {
    if (!muted) {
      out.verdicts(verdicts);
    }
  }

  @Override
  public void incident(Incident incident) {
    if (!muted) {
      out.incident(incident);
    }
  }

  @Override
  public void summary(Summary summary) {
    if (!muted) {
      out.summary(summary);
    }
  }
}
