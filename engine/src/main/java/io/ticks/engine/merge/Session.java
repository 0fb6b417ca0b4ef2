package io.ticks.engine.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.Segment;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * What one run of one task has published about one board. A progress record <em>comes</em> when a
 * router delivers it, and is <em>admitted</em> when its turn in the {@link ProgressLog} has come.
 * How far records have come depends on the order of reading, so it decides only how long to wait.
 */
final class Session {
  final long id;
  final SessionTriggers triggers;

  /** The admitted segments that have been neither taken nor passed over. */
  final SegmentQueue admitted;

  long firstCameMillis;
  long lastCameMillis;
  long firstCameNumber;
  long lastCameNumber;
  boolean cameHearing;
  long unadmitted;

  /** When its last record came, on the app's clock; 0 if that was before the engine began. */
  long touchedWallMillis;

  String receiver = "";

  /** Its place in the order in which sessions were first admitted, from 1; or 0. */
  long rank;

  long firstMillis;
  long lastMillis;
  long lastSequence;
  int lastRouter;
  boolean hearing;

  /** It has run at the same time as another session of the board. */
  boolean concurrent;

  /** Since when it has had news of the board, with no record of the leading session; or 0. */
  long aloneSinceMillis;

  /** What makes its host's clock go on from the board's earlier arrival times. */
  long shiftMillis;

  /** How many of its segments in a row have shown another host clock than the leading session's. */
  long skewedSegments;

  Session(long id, BoardStore store) {
    this.id = id;
    triggers = new SessionTriggers(store);
    admitted = new SegmentQueue(store);
  }

  /** {@code number} counts the progress records of all the board's sessions. */
  void came(Segment segment, long number) {
    firstCameNumber = firstCameNumber == 0 ? number : firstCameNumber;
    lastCameNumber = number;
    long arrivalMillis = segment.arrivalMillis();
    firstCameMillis =
        firstCameMillis == 0 ? arrivalMillis : Math.min(firstCameMillis, arrivalMillis);
    if (arrivalMillis >= lastCameMillis) {
      lastCameMillis = arrivalMillis;
      cameHearing = segment.hearsBoard();
    }
    unadmitted++;
  }

  /** Whether the segment has been admitted before, because its record was sent twice. */
  boolean isRepeat(Segment segment) {
    return rank != 0
        && (segment.endSequence() < lastSequence
            || (segment.endSequence() == lastSequence && segment.arrivalMillis() <= lastMillis));
  }

  void admit(RoutedProgress progress, byte[] bytes) {
    Segment segment = progress.segment();
    receiver = progress.receiver();
    lastMillis = segment.arrivalMillis();
    lastSequence = segment.endSequence();
    lastRouter = segment.router();
    hearing = segment.hearsBoard();
    admitted.add(progress, bytes);
  }

  /** A segment's arrival time on the board's one clock. */
  long arrivalMillis(RoutedProgress progress) {
    return progress.segment().arrivalMillis() + shiftMillis;
  }

  /** How far it has been admitted, on the board's one clock. */
  long reachedMillis() {
    return lastMillis + shiftMillis;
  }

  void passOverFirst(RoutedProgress first) {
    triggers.skipTo(first.segment().endSequence());
    admitted.removeFirst();
  }

  void checkpoint(VarintWriter snapshot) {
    byte[] name = receiver.getBytes(UTF_8);
    triggers.checkpoint(snapshot.put(id));
    admitted.checkpoint(snapshot);
    snapshot.put(firstCameNumber).put(lastCameNumber);
    snapshot.put(firstCameMillis).put(lastCameMillis).put(cameHearing).put(unadmitted);
    snapshot.putBytes(name, name.length).put(rank).put(firstMillis).put(lastMillis);
    snapshot.put(lastSequence).put(lastRouter).put(hearing).put(concurrent);
    snapshot.put(aloneSinceMillis).put(shiftMillis).put(skewedSegments);
  }

  static Session restore(BoardStore store, VarintReader snapshot) {
    Session session = new Session(snapshot.next(), store);
    session.triggers.restore(snapshot);
    session.admitted.restore(snapshot);
    session.firstCameNumber = snapshot.next();
    session.lastCameNumber = snapshot.next();
    session.firstCameMillis = snapshot.next();
    session.lastCameMillis = snapshot.next();
    session.cameHearing = snapshot.nextBoolean();
    session.unadmitted = snapshot.next();
    session.receiver = new String(snapshot.nextBytes(), UTF_8);
    session.rank = snapshot.next();
    session.firstMillis = snapshot.next();
    session.lastMillis = snapshot.next();
    session.lastSequence = snapshot.next();
    session.lastRouter = snapshot.nextInt();
    session.hearing = snapshot.nextBoolean();
    session.concurrent = snapshot.nextBoolean();
    session.aloneSinceMillis = snapshot.next();
    session.shiftMillis = snapshot.next();
    session.skewedSegments = snapshot.next();
    return session;
  }
}
