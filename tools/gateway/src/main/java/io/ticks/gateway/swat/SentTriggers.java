package io.ticks.gateway.swat;

import io.ticks.gateway.history.ArrivalTimes;
import io.ticks.gateway.history.LongRows;
import io.ticks.protocol.internal.swat.SwatTrigger;
import java.util.function.LongPredicate;

/**
 * The records that a camera has sent of its own triggers, in order and each once. They outlast its
 * connection, since answers may be lost with it.
 */
final class SentTriggers {
  private static final int ID = 0;
  private static final int PACKET = 1;
  private static final int TIME = 2;
  private static final int DETAILS = 3;
  private static final int WIDTH = 4;

  private static final long FIRST_OF_CONNECTION = 1L << 62;

  /** More than a client flushes at once. A limit keeps one camera from taking the others' time. */
  private static final int MAX_DISPLACEMENT = 2048;

  /** More than the two hosts' socket buffers and the client's own can hold. */
  private static final int KEPT_ANSWERED = 120_000;

  private final LongRows rows = new LongRows(WIDTH);
  private final ArrivalTimes arrivals = new ArrivalTimes();
  private boolean sorted;
  private boolean newConnection;
  private long next;
  private long settled;

  /** Makes all unanswered again whose answers may not have been read. */
  void connected(boolean sorted) {
    this.sorted = sorted;
    newConnection = true;
    next = Math.max(settled, rows.first());
  }

  void add(SwatTrigger trigger, long nowMillis) {
    long place = rows.end();
    if (rows.size() > 0 && goesBefore(trigger, place - 1)) {
      place = firstWhere(row -> goesBefore(trigger, row), rows.end());
      if (rows.get(place, TIME) == trigger.time && rows.get(place, ID) == trigger.id) {
        return;
      }
      place = place < Math.max(next, rows.end() - MAX_DISPLACEMENT) ? rows.end() : place;
    }
    long last = rows.addLast();
    arrivals.add(last, nowMillis);
    for (long row = last; row > place; row--) {
      for (int column = 0; column < WIDTH; column++) {
        rows.set(row, column, rows.get(row - 1, column));
      }
    }
    rows.set(place, ID, trigger.id);
    rows.set(place, PACKET, trigger.packet);
    rows.set(place, TIME, trigger.time);
    rows.set(place, DETAILS, trigger.details | (newConnection ? FIRST_OF_CONNECTION : 0));
    newConnection = false;
  }

  /** A sorted camera's time falls only with its clock, and then its ids give the order. */
  private boolean goesBefore(SwatTrigger trigger, long row) {
    return trigger.isNoLaterThan(sorted ? rows.get(row, ID) : trigger.id, rows.get(row, TIME));
  }

  /** The first row up to {@code to} from which on a condition holds. */
  private long firstWhere(LongPredicate condition, long to) {
    long low = rows.first();
    long high = to;
    while (low < high) {
      long middle = low + (high - low) / 2;
      if (condition.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  boolean isSorted() {
    return sorted;
  }

  long unanswered() {
    return rows.end() - next;
  }

  /** Fills in the unanswered record that so many others come before. */
  SwatTrigger peek(long ahead, SwatTrigger into) {
    into.id = rows.get(next + ahead, ID);
    into.packet = rows.get(next + ahead, PACKET);
    into.time = rows.get(next + ahead, TIME);
    into.details = rows.get(next + ahead, DETAILS) & ~FIRST_OF_CONNECTION;
    return into;
  }

  /** Whether the camera may have taken triggers just before the next one that it never sent. */
  boolean nextFollowsBreak() {
    return (rows.get(next, DETAILS) & FIRST_OF_CONNECTION) != 0;
  }

  long nextArrivalMillis() {
    return arrivals.millis(next);
  }

  /** How many have been answered. */
  long position() {
    return next;
  }

  /** The answers before this {@link #position} have been read. */
  void settle(long position) {
    settled = position;
  }

  void answered() {
    next++;
  }

  boolean hasAnswered(long stampNanos) {
    long row = firstWhere(r -> SwatTrigger.stampNanos(rows.get(r, TIME)) >= stampNanos, next);
    return row < next && SwatTrigger.stampNanos(rows.get(row, TIME)) == stampNanos;
  }

  /** Forgets what came before a time. Those whose answers may be needed again stay. */
  void forget(long beforeMillis) {
    long old = arrivals.firstSince(beforeMillis, rows.first(), rows.end());
    rows.removeBefore(Math.max(next - KEPT_ANSWERED, Math.min(old, settled)));
    arrivals.removeBefore(rows.first());
  }
}
