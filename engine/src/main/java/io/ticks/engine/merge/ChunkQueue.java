package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.RowPacker;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import org.jspecify.annotations.Nullable;

/** One board's triggers from one of the two trigger topics, with repeats dropped as they come. */
public final class ChunkQueue {
  /** Triggers numbered from {@code first} up to {@code end}, of which the engine owns some. */
  record Chunk(long session, long first, long end, RowPacker.Unpacker rows) {}

  private final StoredQueue chunks;
  private final VarintWriter scratch = new VarintWriter();
  private @Nullable Chunk first;
  private long newestSession;
  private long endSequence;

  ChunkQueue(EngineStore store, int telescopeId, boolean batches) {
    chunks = new StoredQueue(store, EngineStore.Kind.CHUNK, batches ? -telescopeId : telescopeId);
  }

  /** Returns how many of the triggers had come before, or came after their turn. */
  public long add(long session, long start, long end, byte[] packed) {
    long from =
        session < newestSession
            ? end
            : session > newestSession ? start : Math.min(end, Math.max(start, endSequence));
    if (from < end) {
      chunks.add(
          scratch
              .clear()
              .put(session)
              .put(from)
              .put(end)
              .putBytes(packed, packed.length)
              .toArray());
      newestSession = session;
      endSequence = end;
    }
    return from - start;
  }

  /** Whether triggers of this very session have come up to the sequence number. */
  boolean hasReached(long session, long sequence) {
    return newestSession == session && endSequence >= sequence;
  }

  long newestSession() {
    return newestSession;
  }

  @Nullable Chunk first() {
    if (first == null && !chunks.isEmpty()) {
      VarintReader in = new VarintReader(chunks.first());
      first = new Chunk(in.next(), in.next(), in.next(), new RowPacker.Unpacker(in.nextBytes()));
    }
    return first;
  }

  void removeFirst() {
    chunks.removeFirst();
    first = null;
  }

  void checkpoint(VarintWriter snapshot) {
    chunks.checkpoint(snapshot);
    snapshot.put(newestSession).put(endSequence);
  }

  void restore(VarintReader snapshot) {
    chunks.restore(snapshot);
    newestSession = snapshot.next();
    endSequence = snapshot.next();
  }
}
