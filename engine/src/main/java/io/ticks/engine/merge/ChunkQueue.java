package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.RowPacker;
import io.ticks.engine.state.PagedQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import org.jspecify.annotations.Nullable;

/** One session's triggers from one partition of a trigger topic, with repeats dropped. */
final class ChunkQueue {
  /** Triggers numbered from {@code first} up to {@code end}, of which the engine owns some. */
  record Chunk(long first, long end, long sharing, RowPacker.Unpacker rows) {}

  final int router;
  final boolean batched;

  /** How many chunks of other sessions the partition has had since this one's last. */
  long chunksOfOthers;

  private final PagedQueue chunks;
  private @Nullable Chunk first;
  private long endSequence;

  ChunkQueue(BoardStore store, int router, boolean batched) {
    chunks = store.newQueue(EngineStore.Kind.CHUNK);
    this.router = router;
    this.batched = batched;
  }

  boolean isFrom(int otherRouter, boolean otherBatched) {
    return router == otherRouter && batched == otherBatched;
  }

  /** Returns how many of the triggers had come before. */
  long add(RoutedTriggers triggers, VarintWriter scratch) {
    long from = Math.min(triggers.end(), Math.max(triggers.first(), endSequence));
    if (from < triggers.end()) {
      scratch.clear().put(from).put(triggers.end()).put(triggers.sharing());
      chunks.add(scratch.putBytes(triggers.rows(), triggers.rows().length).toArray());
      endSequence = triggers.end();
      chunksOfOthers = 0;
    }
    return from - triggers.first();
  }

  /** One more than the number of the last trigger that has come. */
  long endSequence() {
    return endSequence;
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
    chunks.checkpoint(snapshot.put(router).put(batched));
    snapshot.put(endSequence).put(chunksOfOthers);
  }

  static ChunkQueue restore(BoardStore store, VarintReader snapshot) {
    ChunkQueue queue = new ChunkQueue(store, snapshot.nextInt(), snapshot.nextBoolean());
    queue.chunks.restore(snapshot);
    queue.endSequence = snapshot.next();
    queue.chunksOfOthers = snapshot.next();
    return queue;
  }
}
