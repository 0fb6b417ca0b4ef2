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

  public MergedBoard(BoardQueue queue) {
    this.telescopeId = queue.telescopeId();
    this.queue = queue;
  }

  /** The board's health is stored in the middle of this state. */
  public void checkpoint(VarintWriter snapshot, Consumer<VarintWriter> health) {
    queue.checkpoint(snapshot);
    health.accept(snapshot);
    snapshot.put(takenMillis).put(uncovered);
  }

  public void restore(VarintReader snapshot, Consumer<VarintReader> health) {
    queue.restore(snapshot);
    restoreRest(snapshot, health);
  }

  /** Returns the work that is left, which writes to the store and must precede any other. */
  public Runnable restoreFormat1(
      VarintReader snapshot, Consumer<VarintReader> health, EngineStore store) {
    Format1Queue old = new Format1Queue(store, telescopeId, snapshot);
    restoreRest(snapshot, health);
    return () -> old.moveTo(queue, takenMillis);
  }

  private void restoreRest(VarintReader snapshot, Consumer<VarintReader> health) {
    health.accept(snapshot);
    takenMillis = snapshot.next();
    uncovered = snapshot.next();
  }
}
