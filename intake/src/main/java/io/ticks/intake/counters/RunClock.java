package io.ticks.intake.counters;

import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import io.ticks.protocol.Bunch;

/**
 * The newest trigger of a run by three clocks: its stamp, its PPS counter and its arrival. Together
 * they tell a reset from a clock jump, and date busy triggers.
 */
final class RunClock {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final int PPS_PERIOD = 1 << 16;

  /** How far the PPS counter and the host's clock may differ about a span. */
  private static final long TOLERANCE_SECONDS = 2;

  /** How long before the newest trigger a straggler's may lie. */
  private static final int STRAGGLING_SECONDS = 64;

  private long earliestStampNanos = Long.MAX_VALUE;
  private long stampNanos = -1;
  private int pps;
  private long stampArrivalMillis;
  private int stampReadout;

  /** The tailer's second at the newest trigger, unless that trigger's own second is uncertain. */
  private long readoutSecond = BoardPosition.UNKNOWN;

  /** For a run that has had no trigger up to this time. */
  RunClock(long arrivalMillis) {
    stampArrivalMillis = arrivalMillis;
  }

  RunClock(BoardPosition at) {
    earliestStampNanos = 0;
    stampNanos = at.stamp().taiNanos();
    pps = at.ppsCounter();
    stampArrivalMillis = at.stampArrival().millis();
    stampReadout = (int) at.readoutCounter();
    readoutSecond = at.readoutSecond();
  }

  void advance(CheckedBunch bunch, long arrivalMillis) {
    int last = bunch.size() - 1;
    earliestStampNanos = Math.min(earliestStampNanos, bunch.stampNanos(0));
    stampNanos = bunch.stampNanos(last);
    pps = bunch.fields().ppsCounter(last);
    stampArrivalMillis = arrivalMillis;
    stampReadout = bunch.readouts.after();
    readoutSecond =
        bunch.secondUncertain() ? BoardPosition.UNKNOWN : bunch.fields().tailerTaiSeconds();
  }

  /**
   * Dates a bunch of busy triggers, if that can be done for certain. The tailer's second is that of
   * the last read-out, however old, so the PPS counter has to say how much time has passed.
   */
  void date(CheckedBunch bunch, long arrivalMillis) {
    if (readoutSecond == BoardPosition.UNKNOWN) {
      return;
    }
    Bunch fields = bunch.fields();
    long elapsed = arrivalSecondsTo(arrivalMillis);
    long counted =
        ((fields.ppsCounter(0) - pps + STRAGGLING_SECONDS) & 0xFFFFL) - STRAGGLING_SECONDS;
    // Only the host's clock shows how often the PPS counter has wrapped.
    counted += Math.max(0, elapsed + TOLERANCE_SECONDS - counted) / PPS_PERIOD * PPS_PERIOD;
    // A replay keeps no pace with the host, but an unchanged read-out shows that it is the same
    // run.
    boolean sameReadout =
        bunch.readouts.after() == stampReadout && fields.tailerTaiSeconds() == readoutSecond;
    boolean sameRun =
        Math.abs(elapsed - counted) <= TOLERANCE_SECONDS
            || (sameReadout && stampReadout != 0 && elapsed < PPS_PERIOD / 2);
    long second = second() + counted;
    // A read-out that was missed may have come after a jump of the clock.
    long earliestReadout = bunch.readouts.after() - stampReadout > 0 ? second() : readoutSecond - 1;
    if (sameRun
        && fields.tailerTaiSeconds() >= earliestReadout
        && fields.tailerTaiSeconds() <= second
        && ((second - fields.taiSeconds(0)) & 3) == 0) {
      bunch.date(second);
    }
  }

  /** Whether the PPS counter shows a reset. A clock jump moves the second but leaves it alone. */
  boolean restarted(CheckedBunch bunch, long arrivalMillis) {
    if (!hasStamp() || ppsStuck(bunch) || sameStartSecond(bunch)) {
      return false;
    }
    long elapsed = arrivalSecondsTo(arrivalMillis);
    int counted = (bunch.fields().tailerPpsCounter() - pps) & 0xFFFF;
    // A heartbeat's PPS counter is that of the newest trigger, however long ago that was.
    return counted > elapsed + TOLERANCE_SECONDS
        || (!bunch.isHeartbeat() && Math.abs((short) (elapsed - counted)) > TOLERANCE_SECONDS);
  }

  /** Second minus PPS counter is constant in a run, as long as the clock does not jump. */
  boolean sameStartSecond(CheckedBunch bunch) {
    Bunch fields = bunch.fields();
    int ppsThen = bunch.isHeartbeat() ? fields.tailerPpsCounter() : fields.ppsCounter(0);
    return hasStamp() && (short) (secondOf(bunch) - ppsThen) == (short) (second() - pps);
  }

  /** Whether a heartbeat repeats the second and PPS counter of the newest trigger. */
  boolean isRepeatedBy(CheckedBunch heartbeat) {
    return heartbeat.fields().tailerPpsCounter() == pps
        && heartbeat.fields().tailerTaiSeconds() == readoutSecond;
  }

  /** Some sources, such as rebuilt captures, leave the PPS counter at zero. */
  boolean ppsStuck(CheckedBunch bunch) {
    return pps == 0 && bunch.fields().tailerPpsCounter() == 0;
  }

  /** The most seconds for which the board may have counted between the newest trigger and this. */
  long secondsTo(CheckedBunch bunch, long arrivalMillis) {
    // A replay may run faster than the host's clock.
    long byStamps = sameStartSecond(bunch) ? secondOf(bunch) - second() : 0;
    return Math.max(0, Math.max(byStamps, arrivalSecondsTo(arrivalMillis))) + 1;
  }

  /** Whether the datagram's first trigger, or the one that it repeats, is after the newest. */
  boolean isBefore(CheckedBunch bunch) {
    return hasStamp()
        && (bunch.isHeartbeat() ? secondOf(bunch) > second() : bunch.stampNanos(0) > stampNanos);
  }

  /** Whether the bunch begins within the time that the run has been through. */
  boolean hasPassed(CheckedBunch bunch) {
    return bunch.stampNanos(0) >= earliestStampNanos
        && bunch.stampNanos(0) <= stampNanos
        && (sameStartSecond(bunch) || ppsStuck(bunch));
  }

  boolean hasStamp() {
    return stampNanos >= 0;
  }

  BoardTime stamp() {
    return new BoardTime(stampNanos);
  }

  int ppsCounter() {
    return pps;
  }

  /** When the newest trigger arrived, or else since when there has been none. */
  ArrivalTime stampArrival() {
    return new ArrivalTime(stampArrivalMillis);
  }

  long readoutSecond() {
    return readoutSecond;
  }

  private long second() {
    return stampNanos / NANOS_PER_SECOND;
  }

  private long arrivalSecondsTo(long arrivalMillis) {
    return (arrivalMillis - stampArrivalMillis) / 1000;
  }

  private static long secondOf(CheckedBunch bunch) {
    return bunch.isHeartbeat() ? bunch.fields().tailerTaiSeconds() : bunch.second(0);
  }
}
