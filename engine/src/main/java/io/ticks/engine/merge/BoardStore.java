package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.state.PagedQueue;
import io.ticks.engine.state.StoredQueue;

/** Gives each of a board's queues keys of its own in the store. */
final class BoardStore {
  private static final int ENTRY_BITS = 40;

  private final EngineStore store;
  private final int telescopeId;

  /** Format 1's queues have the number 0. */
  long queuesMade;

  BoardStore(EngineStore store, int telescopeId) {
    this.store = store;
    this.telescopeId = telescopeId;
  }

  PagedQueue newQueue(EngineStore.Kind kind) {
    return new PagedQueue(new StoredQueue(store, kind, telescopeId, ++queuesMade << ENTRY_BITS));
  }
}
