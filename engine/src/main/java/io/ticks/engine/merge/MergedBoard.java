package io.ticks.engine.merge;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** All that an engine knows of one board. */
public final class MergedBoard {
  public final Telescope telescope;
  public final BoardQueue inbox;
  public final BoardHealth health = new BoardHealth();

  /** The arrival time up to which its segments have been taken. */
  long takenMillis;

  /** Its connector has gone away, so nothing waits for its progress. A new engine waits again. */
  boolean gone;

  /** How many triggers that no progress covers have been taken since its last segment. */
  long uncovered;

  public MergedBoard(Telescope telescope, EngineStore shelf) {
    this.telescope = telescope;
    this.inbox = new BoardQueue(shelf, telescope.id());
  }

  public void checkpoint(VarintWriter snapshot) {
    inbox.checkpoint(snapshot);
    health.checkpoint(snapshot);
    snapshot.put(takenMillis).put(uncovered);
  }

  public void restore(VarintReader snapshot) {
    inbox.restore(snapshot);
    health.restore(snapshot);
    takenMillis = snapshot.next();
    uncovered = snapshot.next();
  }
}
