package io.ticks.engine.state;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A {@link StoredQueue} for many small entries. Those that wait at a checkpoint share pages, since
 * each entry of the store costs a write, a read, a delete and two records of the changelog. This is
 * a stored format.
 */
public final class PagedQueue {
  /** A page is full past this. Each queue keeps its first in memory. */
  private static final int PAGE_BYTES = 8 << 10;

  private final StoredQueue pages;
  private final Deque<byte[]> restOfPage = new ArrayDeque<>();
  private final Deque<byte[]> fresh = new ArrayDeque<>();
  private int takenOfPage;

  public PagedQueue(StoredQueue pages) {
    this.pages = pages;
  }

  public void add(byte[] entry) {
    fresh.add(entry);
  }

  public boolean isEmpty() {
    return pages.isEmpty() && fresh.isEmpty();
  }

  public byte[] first() {
    return pages.isEmpty() ? fresh.element() : restOfPage().element();
  }

  public void removeFirst() {
    if (pages.isEmpty()) {
      fresh.remove();
      return;
    }
    restOfPage().remove();
    takenOfPage++;
    if (restOfPage.isEmpty()) {
      pages.removeFirst();
      takenOfPage = 0;
    }
  }

  private Deque<byte[]> restOfPage() {
    if (restOfPage.isEmpty()) {
      VarintReader in = new VarintReader(pages.first());
      for (int taken = 0; taken < takenOfPage; taken++) {
        in.skipBytes();
      }
      while (in.remaining() > 0) {
        restOfPage.add(in.nextBytes());
      }
    }
    return restOfPage;
  }

  public void checkpoint(VarintWriter snapshot) {
    while (!fresh.isEmpty()) {
      VarintWriter page = new VarintWriter();
      while (!fresh.isEmpty() && page.length() < PAGE_BYTES) {
        byte[] entry = fresh.remove();
        page.putBytes(entry, entry.length);
      }
      pages.add(page.toArray());
    }
    pages.checkpoint(snapshot.put(takenOfPage));
  }

  public void restore(VarintReader snapshot) {
    takenOfPage = snapshot.nextInt();
    pages.restore(snapshot);
  }
}
