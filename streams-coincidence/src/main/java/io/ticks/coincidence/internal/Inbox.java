package io.ticks.coincidence.internal;

import org.jspecify.annotations.Nullable;

/**
 * One board's progress and triggers, which come through different topics, matched up again. Records
 * that were sent twice are dropped as they come.
 */
final class Inbox {
  /** How long after its progress record a segment's triggers may still reach their topic. */
  private static final long TRIGGER_PATIENCE_MILLIS = 5000;

  /** Triggers numbered from {@code first} up to {@code end}, of which the engine owns some. */
  private record Chunk(long session, long first, long end, RowPacker.Unpacker rows) {}

  private final ShelvedQueue segments;
  private final ShelvedQueue chunks;
  private final Varints scratch = new Varints();
  private @Nullable Segment firstSegment;
  private @Nullable Chunk firstChunk;

  // How far triggers have come in, progress has come in, and triggers have been taken out.
  private long routedSession;
  private long routedSequence;
  private long progressSession;
  private long progressSequence;
  private long progressArrivalMillis;
  private long shiftMillis;
  private long takenSession;
  private long takenSequence;

  Inbox(Shelf shelf, int telescopeId) {
    segments = new ShelvedQueue(shelf, Shelf.Kind.SEGMENT, telescopeId);
    chunks = new ShelvedQueue(shelf, Shelf.Kind.CHUNK, telescopeId);
  }

  /** Returns how many of the triggers had come before, or came after their turn. */
  long addChunk(long session, long first, long end, byte[] packed) {
    long from =
        session < routedSession
            ? end
            : session > routedSession ? first : Math.min(end, Math.max(first, routedSequence));
    if (from < end) {
      chunks.add(
          scratch
              .clear()
              .put(session)
              .put(from)
              .put(end)
              .putBytes(packed, packed.length)
              .toArray());
      routedSession = session;
      routedSequence = end;
    }
    return from - first;
  }

  void addSegment(Segment published) {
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
  boolean isReady(Segment segment, Horizon horizon) {
    if (routedSession > segment.session()
        || (routedSession == segment.session() && routedSequence >= segment.endSequence())) {
      return true;
    }
    long readSinceMillis = horizon.inputReadMillis(segment.router()) - segment.routedMillis();
    if (segment.triggers() > 0) {
      return readSinceMillis >= TRIGGER_PATIENCE_MILLIS;
    }
    // A task that was killed may have left triggers that no progress covers.
    return takenSession == 0 || takenSession == segment.session() || readSinceMillis >= 0;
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
  long takeUncovered(@Nullable Segment segment, Rows into) {
    Chunk chunk = nextChunk();
    if (chunk == null) {
      return 0;
    }
    boolean sameSession = segment != null && chunk.session() == segment.session();
    return take(
        chunk, segment != null && sameSession ? segment.firstSequence() : chunk.end(), into);
  }

  /** Takes the next segment and its triggers, and returns how many of those the topic lacked. */
  long takeSegment(Segment segment, Rows into) {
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

  private long take(Chunk chunk, long limit, Rows into) {
    long from = untakenFrom(chunk);
    long to = Math.max(from, Math.min(limit, chunk.end()));
    chunk.rows().unpack(from, to, into);
    if (chunk.session() >= takenSession) {
      takenSession = chunk.session();
      takenSequence = to;
    }
    if (to >= chunk.end()) {
      chunks.removeFirst();
      firstChunk = null;
    }
    return to - from;
  }

  private long untakenFrom(Chunk chunk) {
    return chunk.session() == takenSession ? Math.max(chunk.first(), takenSequence) : chunk.first();
  }

  private @Nullable Chunk nextChunk() {
    while (firstChunk == null && !chunks.isEmpty()) {
      VarintReader in = new VarintReader(chunks.first());
      Chunk chunk =
          new Chunk(in.next(), in.next(), in.next(), new RowPacker.Unpacker(in.nextBytes()));
      if (untakenFrom(chunk) < chunk.end()) {
        firstChunk = chunk;
      } else {
        // Its segments were given up and reported before it came.
        chunks.removeFirst();
      }
    }
    return firstChunk;
  }

  /** The arrival time of the newest progress that has come in. */
  long newestArrivalMillis() {
    return progressArrivalMillis;
  }

  void checkpoint(Varints snapshot) {
    segments.checkpoint(snapshot);
    chunks.checkpoint(snapshot);
    snapshot
        .put(routedSession)
        .put(routedSequence)
        .put(progressSession)
        .put(progressSequence)
        .put(progressArrivalMillis)
        .put(shiftMillis)
        .put(takenSession)
        .put(takenSequence);
  }

  void restore(VarintReader snapshot) {
    segments.restore(snapshot);
    chunks.restore(snapshot);
    routedSession = snapshot.next();
    routedSequence = snapshot.next();
    progressSession = snapshot.next();
    progressSequence = snapshot.next();
    progressArrivalMillis = snapshot.next();
    shiftMillis = snapshot.next();
    takenSession = snapshot.next();
    takenSequence = snapshot.next();
  }
}
