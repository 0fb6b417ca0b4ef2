package io.ticks.engine.health;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogSegment;
import org.jspecify.annotations.Nullable;

/**
 * What a board's segments say about how far it has come and whether it can be relied on. Times in
 * nanoseconds are raw stamps, and times in milliseconds are arrival times.
 */
public final class BoardHealth {
  public static final long NONE = Long.MIN_VALUE;

  /** How long a clock stays in doubt after the last sign of a fault. */
  private static final long DOUBT_MILLIS = 1000;

  private static final long SILENCE_MILLIS = 1000;

  /** Boards that are started together have all been running for a second by then. */
  private static final long DORMANT_MILLIS = 2000;

  /** Datagrams that were sent together may fall either side of a connector's tick. */
  private static final long TICK_MILLIS = 20;

  /**
   * A clock that comes back within this much of where it left continues its verdicts from there.
   */
  private static final long RESUME_NANOS = 60_000_000_000L;

  /** A connector publishes progress at least twice as often as this, unless it has stalled. */
  private static final long STALL_MILLIS = 200;

  private static final long NANOS_PER_MILLI = 1_000_000;

  private long frontierNanos = NONE;
  private long frontierMillis;
  private long firstOffsetMillis;
  private long lastOffsetMillis;
  private boolean fresh;
  private long checkedMillis = NONE;
  private long beforeJumpNanos = NONE;

  private long passedTaiMillis;
  private long heardMillis;
  private long firstHeardMillis;
  private long listeningSinceMillis;
  private long progressMillis;
  private long stallEndMillis;
  private long outageEndMillis;

  private BoardFault fault = BoardFault.MISSING;
  private long faultMillis;
  private long cleanFromNanos = NONE;
  private boolean faultSinceLastTrigger;
  private BoardFault doubt = BoardFault.CLOCK;
  private long doubtSinceMillis;
  private long doubtUntilMillis;
  private long leftMillis;
  private long jumpMillis;

  final FaultEnds ends = new FaultEnds();

  /**
   * The time of the trigger after which this board's next verdict starts, given its next segment,
   * or {@link #NONE}.
   */
  public long verdictsResumeAfter(LogSegment segment) {
    if (!segment.clockJump()) {
      return frontierNanos;
    }
    long first = segment.firstNanos();
    boolean cameBack =
        beforeJumpNanos != NONE
            && first > beforeJumpNanos
            && first - beforeJumpNanos <= RESUME_NANOS;
    return cameBack ? beforeJumpNanos : NONE;
  }

  /**
   * Whether the segment goes over time that the board has been through, with no clock jump. A task
   * that resumes from an old offset cannot know a datagram that was published before.
   */
  public boolean repeats(LogSegment segment) {
    long first = segment.firstNanos();
    return !segment.clockJump() && first <= frontierNanos && frontierNanos - first <= RESUME_NANOS;
  }

  /** When its newest stamp arrived. */
  public long frontierMillis() {
    return frontierMillis;
  }

  public long frontierNanos() {
    return frontierNanos;
  }

  /** Takes in a segment. Its triggers have been placed already. */
  public void advance(LogSegment segment, long nowMillis) {
    if (nowMillis - progressMillis > STALL_MILLIS) {
      stallEndMillis = nowMillis;
      outageEndMillis = progressMillis == 0 ? 0 : nowMillis;
    }
    progressMillis = nowMillis;
    jumpMillis = segment.clockJump() ? nowMillis : jumpMillis;
    passedTaiMillis = segment.passedTaiMillis();
    moveFrontier(segment, nowMillis);
    if (segment.timeInvalid() || (segment.unordered() && segment.clockJump())) {
      doubt(segment.timeInvalid() ? BoardFault.TIME_INVALID : BoardFault.CLOCK, nowMillis);
    }
  }

  private void moveFrontier(LogSegment segment, long nowMillis) {
    if (firstHeardMillis == 0 && segment.heardMillis() != 0) {
      firstHeardMillis = nowMillis;
    }
    heardMillis = Math.max(heardMillis, segment.heardMillis());
    if (segment.triggers() == 0
        || segment.unordered()
        || (repeats(segment) && segment.lastNanos() <= frontierNanos)) {
      return;
    }
    if (segment.clockJump()) {
      boolean cameBack = verdictsResumeAfter(segment) != NONE;
      beforeJumpNanos =
          cameBack
              ? NONE
              : beforeJumpNanos == NONE || !inDoubt(nowMillis) ? frontierNanos : beforeJumpNanos;
      doubt(BoardFault.CLOCK, nowMillis);
    }
    long first = segment.firstNanos();
    frontierNanos = segment.lastNanos();
    frontierMillis = nowMillis;
    long firstOffset = first / NANOS_PER_MILLI - segment.arrivalMillis();
    firstOffsetMillis = fresh && !segment.clockJump() ? firstOffsetMillis : firstOffset;
    lastOffsetMillis = frontierNanos / NANOS_PER_MILLI - segment.arrivalMillis();
    fresh = true;
    // A fault may lie anywhere within a segment, so only a later one shows clean time.
    boolean faulty = segment.incomplete() || segment.timeInvalid() || faultMillis == nowMillis;
    if (!faulty && cleanFromNanos == Long.MAX_VALUE) {
      cleanFromNanos = first;
    }
    faultSinceLastTrigger = faulty;
  }

  public void fault(BoardFault cause, long nowMillis) {
    fault = cause;
    faultMillis = Math.max(faultMillis, nowMillis);
    cleanFromNanos = Long.MAX_VALUE;
    faultSinceLastTrigger = true;
  }

  /** A fault of the clock, after which the board's stamps do not show how far it has come. */
  public void doubt(BoardFault cause, long nowMillis) {
    fault(cause, nowMillis);
    if (!inDoubt(nowMillis)) {
      doubtSinceMillis = nowMillis;
    }
    doubt = cause;
    doubtUntilMillis = Math.max(doubtUntilMillis, nowMillis + DOUBT_MILLIS);
  }

  /** Silence counts only from the time at which a connector began to listen. */
  public void listenFrom(long nowMillis) {
    listeningSinceMillis = nowMillis;
  }

  public boolean inDoubt(long nowMillis) {
    return nowMillis < doubtUntilMillis;
  }

  public boolean faultSinceLastTrigger() {
    return faultSinceLastTrigger;
  }

  /** No earlier trigger will come from this board; {@link #NONE} if its stamps do not show that. */
  public long passedNanos(long nowMillis) {
    // An old stamp proves nothing: all clocks may have gone back since.
    return inDoubt(nowMillis) || nowMillis - frontierMillis >= DOUBT_MILLIS ? NONE : frontierNanos;
  }

  /** How far its last stamp and the heartbeats since show it to have come, or {@link #NONE}. */
  long countedNanos(long nowMillis) {
    return passedTaiMillis == 0 || inDoubt(nowMillis) ? NONE : passedTaiMillis * NANOS_PER_MILLI;
  }

  /**
   * Whether it has long sent only heartbeats, with no stamp to count them from, as in standby.
   * Nothing then shows how late its datagrams are.
   */
  boolean isDormant(long nowMillis) {
    long activeMillis = Math.max(firstHeardMillis, Math.max(frontierMillis, faultMillis));
    return passedTaiMillis == 0
        && !inDoubt(nowMillis)
        && nowMillis - activeMillis >= DORMANT_MILLIS;
  }

  long heardMillis() {
    return heardMillis;
  }

  /** Whether it has triggered since this was last asked at an earlier time. */
  boolean takeFresh(long nowMillis) {
    checkedMillis = fresh ? nowMillis : checkedMillis;
    fresh = false;
    return checkedMillis == nowMillis;
  }

  public boolean triggeredSince(long millis) {
    return frontierNanos != NONE && frontierMillis >= millis;
  }

  /** Stamp minus arrival time, at the start of its newest triggers. */
  long firstOffsetMillis() {
    return firstOffsetMillis;
  }

  /** Stamp minus arrival time, at the end of its newest triggers. */
  public long lastOffsetMillis() {
    return lastOffsetMillis;
  }

  /**
   * Why this board may have had a trigger in the slice that the engine does not hold, or null.
   *
   * @param heardByMillis a board that has not passed the slice must have been heard after this
   */
  public @Nullable BoardFault faultFor(
      SliceTimes slice, long delayNanos, long graceMillis, long heardByMillis, long nowMillis) {
    if (hadLeftBefore(slice)) {
      return null;
    }
    boolean cleanBefore = cleanFromNanos <= slice.lowNanos() + delayNanos && !inDoubt(nowMillis);
    if (faultMillis != 0
        && faultMillis >= slice.firstArrivalMillis() - graceMillis
        && !cleanBefore) {
      return fault;
    }
    boolean passed = passedNanos(nowMillis) >= slice.highNanos() + delayNanos;
    boolean knownThroughout =
        firstHeardMillis != 0 && firstHeardMillis <= slice.firstArrivalMillis() + TICK_MILLIS;
    // What a connector reads after a stall is old, and its socket may have overflowed since.
    boolean heard = heardMillis >= heardByMillis && heardMillis > stallEndMillis;
    return knownThroughout && (passed || heard) ? null : BoardFault.SILENT;
  }

  boolean hadLeftBefore(SliceTimes slice) {
    return hasLeft() && leftMillis <= slice.firstArrivalMillis();
  }

  /** Whether its clock claims to be locked, but is plainly off. */
  public boolean isAstray(long nowMillis) {
    return (inDoubt(nowMillis) || hasLeft()) && doubt != BoardFault.TIME_INVALID;
  }

  /** Whether its own stamps have just shown a jump, which no other board can have caused. */
  public boolean hasJustJumped(long nowMillis) {
    return nowMillis - jumpMillis < DOUBT_MILLIS;
  }

  /** Notes that its connector has gone, so that what it seems to lack is not its own fault. */
  public void loseConnector(long nowMillis) {
    outageEndMillis = isSilent(nowMillis) ? outageEndMillis : nowMillis;
  }

  /** Whether no connector listened to it for a while that ended at or after this time. */
  boolean hadOutageSince(long millis) {
    return outageEndMillis >= millis;
  }

  /**
   * Follows its lasting faults. A board that was never heard is silent only if others are heard.
   */
  void followFaults(long nowMillis, boolean othersHeard) {
    long quietSinceMillis = Math.max(heardMillis, Math.max(listeningSinceMillis, outageEndMillis));
    if (!isSilent(nowMillis)) {
      ends.heard(nowMillis);
    } else if (nowMillis - quietSinceMillis >= SILENCE_MILLIS
        && (heardMillis != 0 || othersHeard)) {
      ends.silent(quietSinceMillis);
    }
    long lastSignMillis = doubtUntilMillis - DOUBT_MILLIS;
    if (!inDoubt(nowMillis)) {
      ends.clockIsSound(lastSignMillis);
    } else if (doubt == BoardFault.TIME_INVALID
        || lastSignMillis - doubtSinceMillis >= DOUBT_MILLIS) {
      ends.clockIsWrong(doubt, doubtSinceMillis);
    }
  }

  private boolean isSilent(long nowMillis) {
    return nowMillis - heardMillis >= SILENCE_MILLIS;
  }

  /** Whether it has been sending for long enough that a board which has not is missed. */
  boolean isWellHeard(long nowMillis) {
    return !isSilent(nowMillis) && nowMillis - firstHeardMillis >= SILENCE_MILLIS;
  }

  public boolean hasLeft() {
    return leftMillis != 0;
  }

  /** Lets the board leave or rejoin its subarray. Returns the cause if it has just left. */
  public @Nullable BoardFault review(long nowMillis, long leaveAfterMillis) {
    if (listeningSinceMillis == 0) {
      listeningSinceMillis = nowMillis;
    }
    if (!isSilent(nowMillis) && !inDoubt(nowMillis)) {
      leftMillis = 0;
    } else if (!hasLeft()) {
      boolean silentTooLong =
          nowMillis - Math.max(heardMillis, listeningSinceMillis) >= leaveAfterMillis;
      boolean faultyTooLong =
          inDoubt(nowMillis)
              && doubtUntilMillis - DOUBT_MILLIS - doubtSinceMillis >= leaveAfterMillis;
      if (silentTooLong || faultyTooLong) {
        leftMillis = nowMillis;
        return silentTooLong ? BoardFault.SILENT : doubt;
      }
    }
    return null;
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot
        .put(frontierNanos)
        .put(frontierMillis)
        .put(firstOffsetMillis)
        .put(lastOffsetMillis)
        .put(fresh)
        .put(beforeJumpNanos);
    snapshot.put(heardMillis).put(firstHeardMillis).put(listeningSinceMillis);
    snapshot.put(fault.code).put(faultMillis).put(cleanFromNanos).put(faultSinceLastTrigger);
    snapshot.put(doubt.code).put(doubtSinceMillis).put(doubtUntilMillis).put(leftMillis);
    snapshot.put(progressMillis).put(stallEndMillis).put(passedTaiMillis).put(checkedMillis);
    ends.write(snapshot.put(jumpMillis).put(outageEndMillis));
  }

  public void restore(VarintReader snapshot) {
    frontierNanos = snapshot.next();
    frontierMillis = snapshot.next();
    firstOffsetMillis = snapshot.next();
    lastOffsetMillis = snapshot.next();
    fresh = snapshot.nextBoolean();
    beforeJumpNanos = snapshot.next();
    heardMillis = snapshot.next();
    firstHeardMillis = snapshot.next();
    listeningSinceMillis = snapshot.next();
    fault = BoardFault.ofCode(snapshot.next());
    faultMillis = snapshot.next();
    cleanFromNanos = snapshot.next();
    faultSinceLastTrigger = snapshot.nextBoolean();
    doubt = BoardFault.ofCode(snapshot.next());
    doubtSinceMillis = snapshot.next();
    doubtUntilMillis = snapshot.next();
    leftMillis = snapshot.next();
    progressMillis = snapshot.next();
    stallEndMillis = snapshot.next();
    passedTaiMillis = snapshot.next();
    checkedMillis = snapshot.next();
    jumpMillis = snapshot.next();
    outageEndMillis = snapshot.next();
    ends.read(snapshot);
  }
}
