package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.function.Consumer;

/** One board's records that wait for the merge, and how far it has taken them. */
public final class MergedBoard {
  final int telescopeId;
  public final BoardQueue queue;

  /** The arrival time up to which its segments have been taken. */
  long takenMillis;

  /** Its connector has gone away, so nothing waits for its progress. A new engine waits again. */
  boolean gone;

  /** How many triggers that no progress covers have been taken since its last segment. */
  long uncovered;

  public MergedBoard(int telescopeId, EngineStore store) {
    this.telescopeId = telescopeId;
    this.queue = new BoardQueue(store, telescopeId);
  }

  /** Format 1 stores the board's health in the middle of this state. */
  public void checkpoint(VarintWriter snapshot, Consumer<VarintWriter> health) {
    queue.checkpoint(snapshot);
    health.accept(snapshot);
    snapshot.put(takenMillis).put(uncovered);
  }

  public void restore(VarintReader snapshot, Consumer<VarintReader> health) {
    queue.restore(snapshot);
    health.accept(snapshot);
    takenMillis = snapshot.next();
    uncovered = snapshot.next();
  }
}
