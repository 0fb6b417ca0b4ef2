package io.ticks.engine.merge;

import io.ticks.engine.model.TriggerRows;

/**
 * Takes some boards' segments in arrival order. A board is named by its place among them, and times
 * in milliseconds are arrival times.
 */
public interface MergeListener {
  /**
   * Puts into effect the observations that are due by this arrival time, before anything of that
   * time is taken. Returns false if the merge must wait.
   */
  boolean reach(long nowMillis);

  /**
   * Takes a board's segment. Its rows are reused after the call.
   *
   * @param late its triggers come after the merge has passed their arrival time
   */
  void segment(int place, Delivery delivery, TriggerRows rows, boolean late, long nowMillis);

  /** Every segment that began before this arrival time has been taken. */
  void advanceTo(long nowMillis);

  /** Nothing more is expected, because every connector has gone. */
  void finish(long nowMillis);
}
