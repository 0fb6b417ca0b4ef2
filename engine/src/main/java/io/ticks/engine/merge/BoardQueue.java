package io.ticks.engine.merge;

import io.ticks.engine.merge.ChunkQueue.Chunk;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import org.jspecify.annotations.Nullable;

/**
 * One board's progress and triggers, which come through different topics, matched up again. Records
 * that were sent twice are dropped as they come.
 */
public final class BoardQueue {
  /** How long after its progress record a segment's triggers may still reach their topic. */
  private static final long TRIGGER_PATIENCE_MILLIS = 5000;

  private final StoredQueue segments;

  // A session uses one form, and the topic of a later one may be read first.
  private final ChunkQueue singles;
  private final ChunkQueue batches;

  private final VarintWriter scratch = new VarintWriter();
  private @Nullable Segment firstSegment;

  // How far progress has come in, and triggers have been taken out.
  private long progressSession;
  private long progressSequence;
  private long progressArrivalMillis;
  private long shiftMillis;
  private long takenSession;
  private long takenSequence;
  private boolean takenFromBatches;

  BoardQueue(EngineStore store, int telescopeId) {
    segments = new StoredQueue(store, EngineStore.Kind.SEGMENT, telescopeId);
    singles = new ChunkQueue(store, telescopeId, false);
    batches = new ChunkQueue(store, telescopeId, true);
  }

  public ChunkQueue chunks(boolean batched) {
    return batched ? batches : singles;
  }

  public void addSegment(Segment published) {
    if (published.session() > progressSession) {
      // Arrival time must not go back, even if the connector's host clock was set back.
      shiftMillis = Math.max(0, progressArrivalMillis - published.arrivalMillis());
    }
    Segment segment = published.later(shiftMillis);
    boolean next =
        segment.endSequence() > progressSequence
            || (segment.endSequence() == progressSequence
                && segment.arrivalMillis() > progressArrivalMillis);
    if (segment.session() > progressSession || (segment.session() == progressSession && next)) {
      segments.add(segment.write(scratch.clear()).toArray());
      progressSession = segment.session();
      progressSequence = segment.endSequence();
      progressArrivalMillis = segment.arrivalMillis();
    }
  }

  @Nullable Segment nextSegment() {
    if (firstSegment == null && !segments.isEmpty()) {
      firstSegment = Segment.read(segments.first());
    }
    return firstSegment;
  }

  /** Whether all triggers that precede the segment's end have come, or never will. */
  boolean isReady(Segment segment, ReadProgress read) {
    long session = segment.session();
    long readSinceMillis = read.inputReadMillis(segment.router()) - segment.routedMillis();
    boolean tookTriggers = takenSequence > 0;
    // A task that was killed may have left triggers that no progress covers.
    boolean earlierSessionIsIn =
        takenSession == 0
            || takenSession >= session
            || readSinceMillis >= 0
            || (tookTriggers && chunks(takenFromBatches).newestSession() >= session);
    Chunk next = nextChunk();
    boolean overtaken =
        (next != null && next.session() == session)
            ? queueOf(next).newestSession() > session
            : (takenSession == session
                && tookTriggers
                && chunks(takenFromBatches).newestSession() > session);
    return earlierSessionIsIn
        && (segment.triggers() == 0
            || singles.hasReached(session, segment.endSequence())
            || batches.hasReached(session, segment.endSequence())
            || overtaken
            || readSinceMillis >= TRIGGER_PATIENCE_MILLIS);
  }

  /** Whether triggers wait that precede this segment, or any triggers if it is null. */
  boolean hasUncovered(@Nullable Segment segment) {
    Chunk chunk = nextChunk();
    return chunk != null
        && (segment == null
            || chunk.session() < segment.session()
            || (chunk.session() == segment.session()
                && untakenFrom(chunk) < segment.firstSequence()));
  }

  /** Takes one chunk's worth of what {@link #hasUncovered} found, and returns how many it was. */
  long takeUncovered(@Nullable Segment segment, TriggerRows into) {
    Chunk chunk = nextChunk();
    if (chunk == null) {
      return 0;
    }
    boolean sameSession = segment != null && chunk.session() == segment.session();
    return take(
        chunk, segment != null && sameSession ? segment.firstSequence() : chunk.end(), into);
  }

  /** Takes the next segment and its triggers, and returns how many of those the topic lacked. */
  long takeSegment(Segment segment, TriggerRows into) {
    long from =
        takenSession == segment.session()
            ? Math.max(takenSequence, segment.firstSequence())
            : segment.firstSequence();
    long missing = Math.max(0, segment.endSequence() - from);
    for (Chunk chunk = nextChunk();
        chunk != null
            && chunk.session() == segment.session()
            && untakenFrom(chunk) < segment.endSequence();
        chunk = nextChunk()) {
      missing -= take(chunk, segment.endSequence(), into);
    }
    if (segment.session() >= takenSession) {
      takenSequence = Math.max(from, segment.endSequence());
      takenSession = segment.session();
    }
    segments.removeFirst();
    firstSegment = null;
    return missing;
  }

  /** Whether this segment is the first of a session that follows another. */
  boolean beginsLaterSession(Segment segment) {
    return takenSession != 0 && segment.session() > takenSession;
  }

  private long take(Chunk chunk, long limit, TriggerRows into) {
    long from = untakenFrom(chunk);
    long to = Math.max(from, Math.min(limit, chunk.end()));
    chunk.rows().unpack(from, to, into);
    ChunkQueue queue = queueOf(chunk);
    if (chunk.session() >= takenSession) {
      takenSession = chunk.session();
      takenSequence = to;
      takenFromBatches = queue.equals(batches);
    }
    if (to >= chunk.end()) {
      queue.removeFirst();
    }
    return to - from;
  }

  private long untakenFrom(Chunk chunk) {
    return chunk.session() == takenSession ? Math.max(chunk.first(), takenSequence) : chunk.first();
  }

  private ChunkQueue queueOf(Chunk chunk) {
    return chunks(chunk.equals(batches.first()));
  }

  private @Nullable Chunk nextChunk() {
    while (true) {
      Chunk single = singles.first();
      Chunk batch = batches.first();
      Chunk next =
          single == null || (batch != null && batch.session() < single.session()) ? batch : single;
      if (next == null || untakenFrom(next) < next.end()) {
        return next;
      }
      // Its segments were given up and reported before it came.
      queueOf(next).removeFirst();
    }
  }

  /** The arrival time of the newest progress that has come in. */
  long newestArrivalMillis() {
    return progressArrivalMillis;
  }

  void checkpoint(VarintWriter snapshot) {
    segments.checkpoint(snapshot);
    singles.checkpoint(snapshot);
    batches.checkpoint(snapshot);
    snapshot
        .put(takenFromBatches)
        .put(progressSession)
        .put(progressSequence)
        .put(progressArrivalMillis)
        .put(shiftMillis)
        .put(takenSession)
        .put(takenSequence);
  }

  void restore(VarintReader snapshot) {
    segments.restore(snapshot);
    singles.restore(snapshot);
    batches.restore(snapshot);
    takenFromBatches = snapshot.nextBoolean();
    progressSession = snapshot.next();
    progressSequence = snapshot.next();
    progressArrivalMillis = snapshot.next();
    shiftMillis = snapshot.next();
    takenSession = snapshot.next();
    takenSequence = snapshot.next();
  }
}
