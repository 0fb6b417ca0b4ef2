package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.Segment;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** A board's queue as format 1 stores it: one for segments, and one for each trigger topic. */
final class Format1Queue {
  /** A backlog moves from store to store, and must not gather in the heap on its way. */
  private static final int ENTRIES_IN_MEMORY = 256;

  private final StoredQueue segments;
  private final StoredQueue singles;
  private final StoredQueue batches;
  private final long newestSession;
  private final long shiftMillis;
  private final long takenSession;
  private final long takenSequence;
  private long moved;

  Format1Queue(EngineStore store, int telescopeId, VarintReader snapshot) {
    segments = new StoredQueue(store, EngineStore.Kind.SEGMENT, telescopeId);
    singles = new StoredQueue(store, EngineStore.Kind.CHUNK, telescopeId);
    batches = new StoredQueue(store, EngineStore.Kind.CHUNK, -telescopeId);
    segments.restore(snapshot);
    singles.restore(snapshot);
    snapshot.skip(2); // how far its triggers have come
    batches.restore(snapshot);
    snapshot.skip(3); // the same, and the topic of the last one taken
    newestSession = snapshot.next();
    snapshot.skip(2); // how far progress has come
    shiftMillis = snapshot.next();
    takenSession = snapshot.next();
    takenSequence = snapshot.next();
  }

  /** {@code takenMillis} is the arrival time up to which segments had been taken. */
  void moveTo(BoardQueue queue, long takenMillis) {
    if (newestSession != 0) {
      queue.sessions.get(newestSession).shiftMillis = shiftMillis;
    }
    if (takenSession != 0) {
      Session session = queue.sessions.get(takenSession);
      session.rank = 1;
      session.hearing = true;
      session.lastSequence = takenSequence;
      session.triggers.takenSequence = takenSequence;
      session.lastMillis = takenMillis - session.shiftMillis;
      session.lastCameMillis = session.lastMillis;
      queue.choice.leading = session;
      queue.delivered.session = takenSession;
      queue.delivered.arrivalMillis = takenMillis;
    }
    for (; !segments.isEmpty(); segments.removeFirst()) {
      // Format 1 shifted arrival times as they came.
      Segment segment = Segment.read(new VarintReader(segments.first()));
      queue.addProgress(
          new RoutedProgress(segment.later(segment.session() == newestSession ? -shiftMillis : 0)));
      spill(queue);
    }
    moveChunks(singles, false, queue);
    moveChunks(batches, true, queue);
    queue.sessions.forgetUpTo(Math.max(0, takenSession - 1), takenMillis);
  }

  private void moveChunks(StoredQueue chunks, boolean batched, BoardQueue queue) {
    for (; !chunks.isEmpty(); chunks.removeFirst()) {
      VarintReader in = new VarintReader(chunks.first());
      queue.addTriggers(
          new RoutedTriggers(
              batched,
              in.next(),
              in.next(),
              in.next(),
              in.nextBytes(),
              0,
              RoutedTriggers.ANY_SHARING));
      spill(queue);
    }
  }

  private void spill(BoardQueue queue) {
    if (++moved % ENTRIES_IN_MEMORY == 0) {
      queue.checkpoint(new VarintWriter());
    }
  }
}
