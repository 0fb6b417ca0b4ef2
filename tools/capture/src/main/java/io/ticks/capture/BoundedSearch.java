package io.ticks.capture;

import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.errors.FailureException;

/** A search of sorted triggers, which refuses those that are too dense for the heap. */
public final class BoundedSearch {
  /** A row in a slice, with room to grow, to be sorted, and for the coincidences that it is in. */
  private static final int BYTES_PER_HELD_TRIGGER = 100;

  private static final int CHECK_EVERY = 4096;

  private final SortedSearch search;
  private final long heapBytes;
  private long added;

  public BoundedSearch(SortedSearch search) {
    this(search, Runtime.getRuntime().maxMemory());
  }

  BoundedSearch(SortedSearch search, long heapBytes) {
    this.search = search;
    this.heapBytes = heapBytes;
  }

  public void add(int telescopeId, OfflineTrigger trigger) {
    search.add(telescopeId, trigger);
    if (++added % CHECK_EVERY == 0 && search.heldTriggers() * BYTES_PER_HELD_TRIGGER > heapBytes) {
      throw new FailureException(
          "the triggers at TAI %s are too dense to search with this window in %s MiB of memory; give a narrower --window, or more memory with TICKS_JAVA_OPTS=-Xmx%sm."
              .formatted(trigger.taiNanos() / 1_000_000_000, heapBytes >> 20, heapBytes >> 17));
    }
  }

  public void finish() {
    search.finish();
  }
}
