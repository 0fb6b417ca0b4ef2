package io.ticks.coincidence.internal;

import io.ticks.schemas.internal.VarintReader;
import io.ticks.schemas.internal.Varints;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A queue whose entries move to the shelf if they are still waiting at a checkpoint. So a backlog
 * takes no heap, and an entry that is used at once is never written.
 */
final class ShelvedQueue {
  private final Shelf shelf;
  private final Shelf.Kind kind;
  private final int owner;
  private final Deque<byte[]> fresh = new ArrayDeque<>();
  private long head;
  private long shelvedEnd;

  ShelvedQueue(Shelf shelf, Shelf.Kind kind, int owner) {
    this.shelf = shelf;
    this.kind = kind;
    this.owner = owner;
  }

  void add(byte[] entry) {
    fresh.add(entry);
  }

  boolean isEmpty() {
    return head == shelvedEnd && fresh.isEmpty();
  }

  byte[] first() {
    return head < shelvedEnd ? shelf.require(kind.key(owner, head)) : fresh.element();
  }

  void removeFirst() {
    if (head < shelvedEnd) {
      shelf.put(kind.key(owner, head++), null);
    } else {
      fresh.remove();
    }
  }

  void checkpoint(Varints snapshot) {
    while (!fresh.isEmpty()) {
      shelf.put(kind.key(owner, shelvedEnd++), fresh.remove());
    }
    snapshot.put(head).put(shelvedEnd);
  }

  void restore(VarintReader snapshot) {
    head = snapshot.next();
    shelvedEnd = snapshot.next();
  }
}
