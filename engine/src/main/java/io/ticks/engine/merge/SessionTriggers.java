package io.ticks.engine.merge;

import io.ticks.engine.merge.ChunkQueue.Chunk;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One session's triggers of one board, by their numbers. They come through more than one partition
 * if partitions are added meanwhile, and the later one may be read first.
 */
final class SessionTriggers {
  final List<ChunkQueue> partitions = new ArrayList<>(1);

  /** All before this number have been taken or given up. */
  long takenSequence;

  /** The last {@link #take} met triggers that were shared out by another array file or rule. */
  boolean misrouted;

  private final BoardStore store;

  SessionTriggers(BoardStore store) {
    this.store = store;
  }

  /** Returns how many of the triggers had come before. */
  long add(RoutedTriggers triggers, VarintWriter scratch) {
    ChunkQueue queue = from(triggers.router(), triggers.batched());
    if (queue == null) {
      queue = new ChunkQueue(store, triggers.router(), triggers.batched());
      partitions.add(queue);
    }
    long repeated = queue.add(triggers, scratch);
    dropTaken();
    return repeated;
  }

  @Nullable ChunkQueue from(int router, boolean batched) {
    for (ChunkQueue queue : partitions) {
      if (queue.isFrom(router, batched)) {
        return queue;
      }
    }
    return null;
  }

  /** Whether the triggers of this range that are not taken yet have come, first and last. */
  boolean holds(long first, long end) {
    long reached = Math.max(first, takenSequence);
    for (int pass = 0; pass < partitions.size() && reached < end; pass++) {
      for (ChunkQueue queue : partitions) {
        Chunk chunk = queue.first();
        if (chunk != null && chunk.first() <= reached) {
          reached = Math.max(reached, queue.endSequence());
        }
      }
    }
    return reached >= end;
  }

  /** Whether they have all come through this router, and some from that number on have come. */
  boolean passed(int router, long sequence) {
    return partitions.size() == 1 && partitions.get(0).router == router && reached(sequence);
  }

  boolean reached(long sequence) {
    return partitions.stream().anyMatch(queue -> queue.endSequence() >= sequence);
  }

  boolean hasAnyBefore(long sequence) {
    ChunkQueue next = next();
    return next != null && untakenFrom(next) < sequence;
  }

  /** Takes the first chunk, as far as it lies before {@code end}, and returns how many it was. */
  long takeChunk(long end, long sharing, TriggerRows into) {
    ChunkQueue queue = next();
    Chunk chunk = queue == null ? null : queue.first();
    if (queue == null || chunk == null) {
      return 0;
    }
    long from = untakenFrom(queue);
    takenSequence = Math.max(from, Math.min(end, chunk.end()));
    chunk.rows().unpack(from, takenSequence, into);
    misrouted |= chunk.sharing() != RoutedTriggers.ANY_SHARING && chunk.sharing() != sharing;
    dropTaken();
    return takenSequence - from;
  }

  /** Takes a range, gives up all before it, and returns how many of its triggers are missing. */
  long take(long first, long end, long sharing, TriggerRows into) {
    skipTo(first);
    misrouted = false;
    long missing = Math.max(0, end - takenSequence);
    while (hasAnyBefore(end)) {
      missing -= takeChunk(end, sharing, into);
    }
    skipTo(end);
    return missing;
  }

  /** Gives up all before this number, whether or not they have come. */
  void skipTo(long sequence) {
    if (sequence > takenSequence) {
      takenSequence = sequence;
      dropTaken();
    }
  }

  private void dropTaken() {
    for (ChunkQueue queue : partitions) {
      for (Chunk chunk = queue.first();
          chunk != null && chunk.end() <= takenSequence;
          chunk = queue.first()) {
        queue.removeFirst();
      }
    }
  }

  private @Nullable ChunkQueue next() {
    ChunkQueue next = null;
    for (ChunkQueue queue : partitions) {
      if (queue.first() != null && (next == null || untakenFrom(queue) < untakenFrom(next))) {
        next = queue;
      }
    }
    return next;
  }

  private long untakenFrom(ChunkQueue queue) {
    Chunk chunk = queue.first();
    return chunk == null ? Long.MAX_VALUE : Math.max(chunk.first(), takenSequence);
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(takenSequence).put(partitions.size());
    partitions.forEach(queue -> queue.checkpoint(snapshot));
  }

  void restore(VarintReader snapshot) {
    takenSequence = snapshot.next();
    for (int count = snapshot.nextInt(); count > 0; count--) {
      partitions.add(ChunkQueue.restore(store, snapshot));
    }
  }
}
