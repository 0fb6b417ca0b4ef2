package io.ticks.coincidence.internal;

import io.ticks.array.Telescope;
import io.ticks.schemas.internal.VarintReader;
import io.ticks.schemas.internal.Varints;

/** All that an engine knows of one board. */
final class Board {
  final Telescope telescope;
  final Inbox inbox;
  final BoardHealth health = new BoardHealth();

  /** The arrival time up to which its segments have been taken. */
  long takenMillis;

  /** Its connector has gone away, so nothing waits for its progress. A new engine waits again. */
  boolean gone;

  /** How many triggers that no progress covers have been taken since its last segment. */
  long uncovered;

  Board(Telescope telescope, Shelf shelf) {
    this.telescope = telescope;
    this.inbox = new Inbox(shelf, telescope.id());
  }

  void checkpoint(Varints snapshot) {
    inbox.checkpoint(snapshot);
    health.checkpoint(snapshot);
    snapshot.put(takenMillis).put(uncovered);
  }

  void restore(VarintReader snapshot) {
    inbox.restore(snapshot);
    health.restore(snapshot);
    takenMillis = snapshot.next();
    uncovered = snapshot.next();
  }
}
