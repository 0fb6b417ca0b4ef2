package io.ticks.engine.model;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.internal.binary.VarintWriter;

/** Some coincidences of one subarray within one second, in time order. */
public interface Coincidences {
  int subarray();

  int size();

  /** The corrected time of the first. They all lie in one slice. */
  long firstNanos();

  Coincidence record(int i);

  /** Writes one as the Avro binary of a {@code Coincidence}. */
  VarintWriter write(int i, VarintWriter out);

  /** Writes them all, at least one, as the Avro binary of a {@code CoincidenceBatch}. */
  VarintWriter writeBatch(VarintWriter out);
}
