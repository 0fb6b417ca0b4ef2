package io.ticks.engine.merge;

import static io.ticks.schemas.internal.codec.LogSegment.UNCOUNTED;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;

/**
 * How far a board's segments have been delivered, from whichever sessions. Sessions number triggers
 * each in its own way, so another session's segment is placed by the board's own count and stamps.
 */
final class Delivered {
  /** Hosts' clocks that differ by more than this are not the same clock. */
  static final long SKEW_MILLIS = 1000;

  /** A stamp further back than this is of a clock that jumped, not of a receiver that lags. */
  private static final long MAX_LAG_NANOS = 600_000_000_000L;

  private static final long NANOS_PER_MILLI = 1_000_000;
  private static final long COUNT_MASK = 0xFFFF_FFFFL;

  /** The last session that heard the board. */
  SessionId session = SessionId.NONE;

  /** The board's count of the triggers so far, if it is known. */
  long count = UNCOUNTED;

  long stampNanos = -1;
  long stampArrivalMillis;
  long arrivalMillis;
  long heardMillis;

  /** Another session has filled in, and nothing has been missing since. */
  boolean filled;

  boolean isCounted(LogSegment segment) {
    return count != UNCOUNTED && segment.firstCount() != UNCOUNTED;
  }

  /** How many triggers from the segment's first on have been delivered; negative for a gap. */
  int overlap(LogSegment segment) {
    return (int) (count - segment.firstCount());
  }

  /** Whether the segment holds the very next trigger, or shows that there was none. */
  boolean isContinuedBy(LogSegment segment) {

    if (!isCounted(segment) || segment.unordered()) {
      return false;
    }
    int overlap = overlap(segment);
    return overlap == 0
        ? segment.triggers() == 0 || segment.clockJump() || segment.firstNanos() > stampNanos
        : overlap > 0 && overlap < segment.triggers() && straddles(segment);
  }

  boolean straddles(LogSegment segment) {
    return segment.triggers() > 0
        && segment.firstNanos() <= stampNanos
        && stampNanos < segment.lastNanos();
  }

  /** How far the stamps show the clock that gave a segment that arrival time to be ahead. */
  long aheadMillis(LogSegment segment, long segmentMillis) {
    long stampMillis = (segment.lastNanos() - stampNanos) / NANOS_PER_MILLI;
    return segmentMillis - stampArrivalMillis - stampMillis;
  }

  /** Whether the segment, which arrived at that time, has nothing that is still to deliver. */
  boolean covers(LogSegment segment, long segmentMillis) {

    boolean byArrival = segmentMillis <= arrivalMillis;
    if (segment.triggers() == 0 || segment.unordered()) {
      return byArrival || segment.unordered();
    }
    if (segmentMillis < heardMillis - SKEW_MILLIS
        && Math.abs(aheadMillis(segment, segmentMillis)) <= SKEW_MILLIS) {
      // Its host's clock is right, so this is a backlog, of a gap that has been given up.
      return true;
    }
    boolean byStamp = segment.lastNanos() <= stampNanos;
    if (!isCounted(segment)) {
      return byStamp
          ? byArrival || (!segment.clockJump() && stampNanos - segment.lastNanos() < MAX_LAG_NANOS)
          : segmentMillis < heardMillis - SKEW_MILLIS
              && segment.firstNanos() - stampNanos > MAX_LAG_NANOS;
    }
    // A reset sets the count back, and a clock jump the stamp. Arrival time then decides.
    boolean byCount = overlap(segment) >= segment.triggers();
    return byCount == byStamp ? byCount : byArrival && !isContinuedBy(segment);
  }

  /** Takes note of a segment, and of {@code merged}, the form in which it is delivered. */
  void advance(SessionId from, LogSegment segment, LogSegment merged) {

    arrivalMillis = Math.max(arrivalMillis, merged.arrivalMillis());
    heardMillis = Math.max(heardMillis, merged.heardMillis());
    filled &= !merged.incomplete();
    if (segment.hearsBoard() && !(segment.unordered() && !segment.clockJump())) {
      session = from;
      count =
          segment.firstCount() == UNCOUNTED
              ? UNCOUNTED
              : (segment.firstCount() + segment.triggers()) & COUNT_MASK;
      if (segment.triggers() > 0) {
        stampNanos = segment.lastNanos();
        stampArrivalMillis = merged.arrivalMillis();
      }
    }
  }

  void checkpoint(VarintWriter snapshot) {
    session.write(snapshot).put(count).put(stampNanos).put(stampArrivalMillis);
    snapshot.put(arrivalMillis).put(heardMillis).put(filled);
  }

  void restore(VarintReader snapshot) {
    session = SessionId.read(snapshot);
    count = snapshot.next();
    stampNanos = snapshot.next();
    stampArrivalMillis = snapshot.next();
    arrivalMillis = snapshot.next();
    heardMillis = snapshot.next();
    filled = snapshot.nextBoolean();
  }
}
