package io.ticks.engine.merge;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What one run of one task has published about one board. Times are its host's arrival times. */
final class Session {
  /** What a segment takes on the heap, beside its triggers. */
  private static final int SEGMENT_BYTES = 128;

  final SessionId id;
  long firstMillis;
  long lastMillis;

  /** When its last segment came, by the {@link LogClock}. */
  long seenMillis;

  /** Its last segment had heard the board, and it has not been written off since. */
  boolean hearing;

  /** It has run at the same time as another session of the board, and so may repeat that one. */
  boolean concurrent;

  /** A telescope of its connector that the app's array file lacks, or 0. */
  int unknownId;

  /** All its triggers before this number have been delivered or passed over. */
  long takenSequence;

  /** What makes its host's clock go on from the board's earlier arrival times. */
  long shiftMillis;

  /** How many of its segments in a row have shown another host clock than the leading session's. */
  long skewedSegments;

  private final Deque<LogSegment> waiting = new ArrayDeque<>();
  private long waitingBytes;
  private long lastSequence = -1;

  Session(SessionId id, long firstMillis) {
    this.id = id;
    this.firstMillis = firstMillis;
  }

  /** Whether the segment has come before, because its record was sent twice. */
  boolean isRepeat(LogSegment segment) {
    return segment.endSequence() < lastSequence
        || (segment.endSequence() == lastSequence && segment.arrivalMillis() <= lastMillis);
  }

  void add(LogSegment segment) {
    lastMillis = segment.arrivalMillis();
    lastSequence = segment.endSequence();
    hearing = segment.hearsBoard();
    queue(segment);
  }

  private void queue(LogSegment segment) {
    waiting.add(segment);
    waitingBytes += SEGMENT_BYTES + segment.packed().length;
  }

  /** The first segment that has been neither delivered nor passed over. */
  @Nullable LogSegment first() {
    return waiting.peek();
  }

  LogSegment removeFirst() {
    LogSegment first = waiting.remove();
    waitingBytes -= SEGMENT_BYTES + first.packed().length;
    takenSequence = first.endSequence();
    return first;
  }

  long waitingBytes() {
    return waitingBytes;
  }

  /** A segment's arrival time on the board's one clock. */
  long arrivalMillis(LogSegment segment) {
    return segment.arrivalMillis() + shiftMillis;
  }

  /** How far it has come, on the board's one clock. */
  long reachedMillis() {
    return lastMillis + shiftMillis;
  }

  void checkpoint(VarintWriter snapshot) {
    id.write(snapshot).put(firstMillis).put(lastMillis).put(seenMillis).put(hearing);
    snapshot.put(concurrent).put(unknownId).put(takenSequence).put(shiftMillis);
    Fields.putList(snapshot.put(skewedSegments).put(lastSequence), waiting, LogSegment::write);
  }

  static Session restore(VarintReader snapshot) {
    Session session = new Session(SessionId.read(snapshot), snapshot.next());
    session.lastMillis = snapshot.next();
    session.seenMillis = snapshot.next();
    session.hearing = snapshot.nextBoolean();
    session.concurrent = snapshot.nextBoolean();
    session.unknownId = snapshot.nextInt();
    session.takenSequence = snapshot.next();
    session.shiftMillis = snapshot.next();
    session.skewedSegments = snapshot.next();
    session.lastSequence = snapshot.next();
    Fields.list(snapshot, LogSegment::read).forEach(session::queue);
    return session;
  }
}
