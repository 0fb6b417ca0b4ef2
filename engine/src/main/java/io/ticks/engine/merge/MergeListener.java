package io.ticks.engine.merge;

import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;

/**
 * Takes one subarray's segments in arrival order. A board is named by its place in the subarray,
 * times in milliseconds are arrival times, and rows are reused after each call.
 */
public interface MergeListener {
  /**
   * Puts into effect the observations that are due by this arrival time, before anything of that
   * time is taken. Returns false if the merge must wait.
   */
  boolean reach(long nowMillis);

  /** Takes a board's segment, with those of its triggers that this engine owns. */
  void segment(int place, Segment segment, TriggerRows rows, long nowMillis);

  /** Takes triggers that no progress covers, as a task leaves them when it is killed. */
  void uncovered(int place, TriggerRows rows, long nowMillis);

  /** A new task has begun to listen to the board. */
  void listening(int place, long nowMillis);

  /** The board has had triggers that the merge cannot deliver. */
  void missing(int place, long nowMillis);

  /** The board's next segment comes after the merge has passed its arrival time. */
  void late(int place, long nowMillis);

  /** Every segment that began before this arrival time has been taken. */
  void advanceTo(long nowMillis);

  /** Nothing more is expected, because every connector has gone. */
  void finish(long nowMillis);
}
