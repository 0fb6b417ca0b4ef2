package io.ticks.engine.state;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A queue whose entries move to the store if they are still waiting at a checkpoint. So a backlog
 * takes no heap, and an entry that is used at once is never written.
 */
public final class StoredQueue {
  private final EngineStore store;
  private final EngineStore.Kind kind;
  private final int owner;
  private final Deque<byte[]> fresh = new ArrayDeque<>();
  private long head;
  private long storedEnd;

  public StoredQueue(EngineStore store, EngineStore.Kind kind, int owner) {
    this(store, kind, owner, 0);
  }

  /** Queues of the same kind and owner number their entries from far apart. */
  public StoredQueue(EngineStore store, EngineStore.Kind kind, int owner, long firstNumber) {
    this.store = store;
    this.kind = kind;
    this.owner = owner;
    head = firstNumber;
    storedEnd = firstNumber;
  }

  public void add(byte[] entry) {
    fresh.add(entry);
  }

  public boolean isEmpty() {
    return head == storedEnd && fresh.isEmpty();
  }

  public byte[] first() {
    return head < storedEnd ? store.require(kind.key(owner, head)) : fresh.element();
  }

  public void removeFirst() {
    if (head < storedEnd) {
      store.put(kind.key(owner, head++), null);
    } else {
      fresh.remove();
    }
  }

  public void checkpoint(VarintWriter snapshot) {
    while (!fresh.isEmpty()) {
      store.put(kind.key(owner, storedEnd++), fresh.remove());
    }
    snapshot.put(head).put(storedEnd);
  }

  public void restore(VarintReader snapshot) {
    head = snapshot.next();
    storedEnd = snapshot.next();
  }
}
