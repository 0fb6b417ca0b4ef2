package io.ticks.engine.state;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A queue whose entries move to the shelf if they are still waiting at a checkpoint. So a backlog
 * takes no heap, and an entry that is used at once is never written.
 */
public final class StoredQueue {
  private final EngineStore shelf;
  private final EngineStore.Kind kind;
  private final int owner;
  private final Deque<byte[]> fresh = new ArrayDeque<>();
  private long head;
  private long shelvedEnd;

  public StoredQueue(EngineStore shelf, EngineStore.Kind kind, int owner) {
    this.shelf = shelf;
    this.kind = kind;
    this.owner = owner;
  }

  public void add(byte[] entry) {
    fresh.add(entry);
  }

  public boolean isEmpty() {
    return head == shelvedEnd && fresh.isEmpty();
  }

  public byte[] first() {
    return head < shelvedEnd ? shelf.require(kind.key(owner, head)) : fresh.element();
  }

  public void removeFirst() {
    if (head < shelvedEnd) {
      shelf.put(kind.key(owner, head++), null);
    } else {
      fresh.remove();
    }
  }

  public void checkpoint(VarintWriter snapshot) {
    while (!fresh.isEmpty()) {
      shelf.put(kind.key(owner, shelvedEnd++), fresh.remove());
    }
    snapshot.put(head).put(shelvedEnd);
  }

  public void restore(VarintReader snapshot) {
    head = snapshot.next();
    shelvedEnd = snapshot.next();
  }
}
