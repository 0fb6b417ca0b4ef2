package io.ticks.schemas.internal.codec;

import io.ticks.schemas.BoardSegment;
import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.model.ForeignRecordException;

/** One board's part of a record of the log. See {@link BoardSegment} for the fields. */
public record LogSegment(
    int telescopeId,
    long endSequence,
    int triggers,
    long arrivalMillis,
    long heardMillis,
    long firstNanos,
    long lastNanos,
    boolean incomplete,
    boolean timeInvalid,
    boolean clockJump,
    boolean unordered,
    long firstCount,
    long passedTaiMillis,
    boolean resumed,
    byte[] packed) {
  /** In place of {@code firstCount}: the segment has a gap within it, or its count is unknown. */
  public static final long UNCOUNTED = -1;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** A board's second has 32 bits, and a trigger may lie a little past its tailer's. */
  static final long MAX_NANOS = ((1L << 32) + (1 << 16)) * NANOS_PER_SECOND;

  /** A board sends at least every 10 ms, and a datagram may wait 30 ms for one that it overtook. */
  private static final long HEARD_MILLIS = 60;

  /** The segment that a progress record closes. */
  public static LogSegment of(Progress progress, boolean resumed, byte[] packed) {
    return new LogSegment(
        progress.getTelescopeId(),
        progress.getEndSequence(),
        progress.getTriggers(),
        progress.getArrivalMs(),
        progress.getHeardMs(),
        nanos(progress.getFirstTaiSeconds(), progress.getFirstNanoseconds()),
        nanos(progress.getLastTaiSeconds(), progress.getLastNanoseconds()),
        progress.getIncomplete(),
        progress.getTimeInvalid(),
        progress.getClockJump(),
        progress.getUnordered(),
        progress.getFirstCount(),
        progress.getPassedTaiMs(),
        resumed,
        packed);
  }

  /** This segment of that record, without its triggers. */
  public Progress progress(LogEntry entry) {
    return new Progress(
        telescopeId,
        entry.session(),
        endSequence,
        triggers,
        arrivalMillis,
        heardMillis,
        firstNanos / NANOS_PER_SECOND,
        (int) (firstNanos % NANOS_PER_SECOND),
        lastNanos / NANOS_PER_SECOND,
        (int) (lastNanos % NANOS_PER_SECOND),
        incomplete,
        timeInvalid,
        clockJump,
        unordered,
        entry.receiver(),
        firstCount,
        entry.telescopes(),
        passedTaiMillis);
  }

  /** Reads the Avro binary of a {@code BoardSegment}. */
  public static LogSegment read(VarintReader in) {
    return new LogSegment(
        in.nextInt(),
        in.next(),
        in.nextInt(),
        in.next(),
        in.next(),
        nanos(in.next(), in.next()),
        nanos(in.next(), in.next()),
        in.nextBoolean(),
        in.nextBoolean(),
        in.nextBoolean(),
        in.nextBoolean(),
        in.next(),
        in.next(),
        in.nextBoolean(),
        in.nextBytes());
  }

  public void write(VarintWriter out) {
    out.put(telescopeId).put(endSequence).put(triggers).put(arrivalMillis).put(heardMillis);
    out.put(firstNanos / NANOS_PER_SECOND).put(firstNanos % NANOS_PER_SECOND);
    out.put(lastNanos / NANOS_PER_SECOND).put(lastNanos % NANOS_PER_SECOND);
    out.put(incomplete).put(timeInvalid).put(clockJump).put(unordered);
    out.put(firstCount).put(passedTaiMillis).put(resumed).putBytes(packed, packed.length);
  }

  /** A record's time. It throws {@link ForeignRecordException} if no board can have stamped it. */
  public static long nanos(long seconds, long nanoseconds) {
    if (seconds < 0
        || seconds >= MAX_NANOS / NANOS_PER_SECOND
        || nanoseconds < 0
        || nanoseconds >= NANOS_PER_SECOND) {
      throw new ForeignRecordException("its time is impossible");
    }
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }

  boolean isPossible() {
    return triggers >= 0
        && triggers <= packed.length
        && endSequence >= triggers
        && firstCount >= UNCOUNTED
        && (unordered || firstNanos <= lastNanos)
        && isMillis(arrivalMillis)
        && isMillis(heardMillis)
        && isMillis(passedTaiMillis);
  }

  private static boolean isMillis(long millis) {
    return millis >= 0 && millis <= MAX_NANOS / 1_000_000;
  }

  public TriggerCursor cursor() {
    return new TriggerCursor(this);
  }

  public long firstSequence() {
    return endSequence - triggers;
  }

  /** Whether the board's datagrams were reaching the task. */
  public boolean hearsBoard() {
    return triggers > 0 || (heardMillis != 0 && arrivalMillis - heardMillis <= HEARD_MILLIS);
  }

  /** This segment on a host clock that is ahead by so much. */
  public LogSegment later(long millis) {
    long heard = heardMillis == 0 ? 0 : heardMillis + millis;
    return millis == 0
        ? this
        : with(triggers, arrivalMillis + millis, heard, firstNanos, incomplete, clockJump);
  }

  /** The part after that stamp, which leaves out so many triggers. Its cursor is of no use. */
  public LogSegment after(long stampNanos, int fewer) {
    return with(triggers - fewer, arrivalMillis, heardMillis, stampNanos + 1, incomplete, false);
  }

  /** This segment as it stands among those of the board's other sessions. */
  public LogSegment delivered(long atMillis, boolean afterGap) {
    return with(triggers, atMillis, heardMillis, firstNanos, afterGap, clockJump);
  }

  private LogSegment with(
      int size, long arrival, long heard, long first, boolean gap, boolean jump) {
    return new LogSegment(
        telescopeId,
        endSequence,
        size,
        arrival,
        heard,
        first,
        lastNanos,
        gap,
        timeInvalid,
        jump,
        unordered,
        firstCount,
        passedTaiMillis,
        resumed,
        packed);
  }
}
