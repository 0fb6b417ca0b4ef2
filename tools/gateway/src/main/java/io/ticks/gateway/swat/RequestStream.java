package io.ticks.gateway.swat;

import io.ticks.gateway.history.LongRows;
import io.ticks.gateway.history.TriggerHistory;
import io.ticks.protocol.internal.swat.SwatPackets;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's packets of requests, at a pace that its client can take. The protocol has no
 * receipts, so a request stays owed until so much has followed it that it must have been read.
 */
final class RequestStream {
  /** More than the two hosts' socket buffers hold. */
  private static final int UNDER_WAY_REQUESTS = 5000;

  private static final long UNDER_WAY_MILLIS = 5000;

  // The columns of a mark, which says how far the answers had come at some time.
  private static final int MILLIS = 0;
  private static final int REQUESTS = 1;
  private static final int ROW = 2;
  private static final int RECORD = 3;

  private final ServedCamera camera;
  private final @Nullable SentTriggers sent;
  private final RequestWriter writer;
  private final RequestPlanner planner;
  private final RequestPace pace;
  private final LongRows marks = new LongRows(RECORD + 1);
  private long requests;

  RequestStream(ServedCamera camera, ConnectionEvents events, SwatPackets packets, long nowMillis) {
    this.camera = camera;
    sent = camera.sent();
    if (camera.owed.isCutShort()) {
      camera.say("may be owed more triggers than its share of the heap holds; raise -Xmx.");
    }
    writer = new RequestWriter(camera, packets);
    long firstRow = camera.owed.begin(events.startNanos(), nowMillis);
    planner = new RequestPlanner(camera, events, writer, sent, firstRow, nowMillis);
    pace = new RequestPace(nowMillis);
    camera.queue.interrupted();
  }

  /** The next packet, which has no bytes if nothing is due. */
  ByteBuffer next(long heardMillis, long nowMillis) {
    TriggerHistory triggers = camera.history.triggers();
    long waiting = Math.max(triggers.end() - nextRow(), sent == null ? 0 : sent.unanswered());
    long loggedMillis = nextRow() < triggers.end() ? triggers.loggedMillis(nextRow()) : nowMillis;
    int room =
        camera.queue.room(
            waiting, Math.max(lagMillis(nowMillis), nowMillis - loggedMillis), nowMillis);
    long positives = camera.positives;
    planner.heard(heardMillis);
    planner.plan(Math.min(room, pace.allowed(nowMillis)), nowMillis);
    pace.sent(writer.size());
    camera.queue.sent((int) (camera.positives - positives), nowMillis);
    requests += writer.size();
    if (!planner.isPastEnd()) {
      camera.owed.excuse(nowMillis);
      mark(nowMillis);
    }
    settle(nowMillis);
    return writer.finish();
  }

  /** The socket has no room for the last packet. */
  void blocked(long nowMillis) {
    pace.blocked(nowMillis);
    camera.queue.blocked(nowMillis);
  }

  private void mark(long nowMillis) {
    long mark = marks.addLast();
    marks.set(mark, MILLIS, nowMillis);
    marks.set(mark, REQUESTS, requests);
    marks.set(mark, ROW, nextRow());
    marks.set(mark, RECORD, sent == null ? 0 : sent.position());
  }

  private void settle(long nowMillis) {
    // A client may empty its queue when it reconnects.
    long readRequests = requests - camera.queue.level(nowMillis);
    for (long mark = marks.first(); mark < marks.end(); marks.removeBefore(++mark)) {
      long ageMillis = nowMillis - marks.get(mark, MILLIS);
      long underWay = ageMillis < camera.limits.memoryMillis() ? UNDER_WAY_REQUESTS : 0;
      if (ageMillis < UNDER_WAY_MILLIS || marks.get(mark, REQUESTS) > readRequests - underWay) {
        return;
      }
      camera.owed.startAt(marks.get(mark, ROW));
      if (sent != null) {
        sent.settle(marks.get(mark, RECORD));
      }
    }
  }

  /** The first row of the board's history that is unanswered. */
  long nextRow() {
    return planner.nextRow();
  }

  long lagMillis(long nowMillis) {
    return planner.lagMillis(nowMillis);
  }
}
