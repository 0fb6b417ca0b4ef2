package io.ticks.intake.counters;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import io.ticks.protocol.Bunch;

/** A board's count from one reset to the next, and where a datagram fits in it. */
public final class CounterRun {
  /** Where a datagram fits. */
  public enum Fit {
    /** No datagram with triggers is missing before it. */
    NEXT,
    /** Something before it has not come. */
    AHEAD,
    /** It fills a stretch that was given up. */
    STRAGGLER,
    /** It has been seen before. */
    REPEAT,
    /** It is of another run, or rubbish. */
    FOREIGN
  }

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** Triggers are at least 200 ns apart. */
  private static final long MAX_TRIGGERS_PER_SECOND = 5_000_000;

  private static final int REMEMBERED_BUNCHES = 4096;

  /** How far before the first datagram heard another may still be taken as a straggler. */
  private static final int UNHEARD_PAST = 1 << 16;

  private static final long UNHEARD_PAST_MILLIS = 1000;

  public final CounterGaps gaps = new CounterGaps();
  private final long[] fingerprints = new long[REMEMBERED_BUNCHES];
  private final int[] fingerprintedBunches = new int[REMEMBERED_BUNCHES];

  private int readout;
  private int busy;
  private boolean standby;
  private boolean resumed;
  private long lastBunch = -1;
  private long lastBunchWithTriggers = -1;
  private long earliestStampNanos = Long.MAX_VALUE;
  private long stampNanos = -1;
  private int pps;
  private int stampedPlace;
  private long newestSecond;
  private long joinedArrivalMillis;
  private long stampArrivalMillis;

  private CounterRun(int readout, int busy, long arrivalMillis) {
    this.readout = readout;
    this.busy = busy;
    this.stampArrivalMillis = arrivalMillis;
  }

  /** A run that is known to have counted from zero, at the given time or later. */
  public static CounterRun fromZero(long sinceArrivalMillis) {
    CounterRun run = new CounterRun(0, 0, sinceArrivalMillis);
    run.standby = true;
    return run;
  }

  /** A run of which this datagram is the first that is known. */
  public static CounterRun joinedAt(Bunch bunch, long arrivalMillis) {
    CounterRun run =
        new CounterRun(Places.readoutBefore(bunch), Places.busyBefore(bunch), arrivalMillis);
    run.gaps.add(run.place() - UNHEARD_PAST, run.place(), false);
    run.joinedArrivalMillis = arrivalMillis;
    return run;
  }

  /** The run that an earlier session was following. */
  public static CounterRun resumedAt(BoardPosition at) {
    CounterRun run =
        new CounterRun(
            (int) at.readoutCounter(), (int) at.busyCounter(), at.stampArrival().millis());
    run.resumed = true;
    run.standby = run.place() == 0 && !at.stamp().exists();
    run.earliestStampNanos = 0;
    run.stampNanos = at.stamp().taiNanos();
    run.pps = at.ppsCounter();
    run.newestSecond = at.stamp().taiNanos() / NANOS_PER_SECOND;
    return run;
  }

  /** Judges a datagram, given whether this board's heartbeats advance its bunch counter. */
  public Fit fit(Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    if (Places.isStandby(bunch)) {
      return standby ? Fit.NEXT : Fit.FOREIGN;
    }
    if (hasSeen(bunch)) {
      return Fit.REPEAT;
    }
    int readouts = Places.readoutBefore(bunch) - readout;
    int busies = Places.busyBefore(bunch) - busy;
    if (readouts == 0 && busies == 0) {
      return Fit.NEXT;
    }
    if (readouts < 0 || busies < 0) {
      return fitBehind(bunch, arrivalMillis);
    }
    if (!couldHaveCounted((long) readouts + busies, bunch, arrivalMillis)) {
      return Fit.FOREIGN;
    }
    // A heartbeat may count a trigger that is still to be sent, so it always waits.
    return bunch.size() > 0 && noBunchMissing(bunch, heartbeatsCount) ? Fit.NEXT : Fit.AHEAD;
  }

  private Fit fitBehind(Bunch bunch, long arrivalMillis) {
    if (bunch.size() == 0) {
      return Fit.REPEAT;
    }
    if (arrivalMillis - joinedArrivalMillis > UNHEARD_PAST_MILLIS) {
      gaps.forgetUnreported();
    }
    long stamp = bunch.taiNanos(0);
    // A bunch that precedes the newest trigger in the count cannot follow it in time, unless the
    // clock went back in between, which leaves the PPS counter in step with the host.
    boolean newerRun =
        stampNanos >= 0
            && stamp > stampNanos
            && (restarted(bunch, arrivalMillis)
                || (ppsStuck(bunch)
                    && stampedPlace - Places.placeAfter(bunch) > 0
                    && (int) (bunch.bunchCounter() - lastBunchWithTriggers) > 0));
    CounterGaps.Gap gap = gaps.find(Places.placeBefore(bunch), Places.placeAfter(bunch));
    if (gap != null && !newerRun && (gap.reportedLost() || stampNanos < 0 || stamp < stampNanos)) {
      return Fit.STRAGGLER;
    }
    int slot = slot(bunch);
    boolean anotherHadItsNumber =
        fingerprints[slot] != 0 && fingerprintedBunches[slot] == (int) bunch.bunchCounter();
    boolean ofThisRun =
        place() - Places.placeAfter(bunch) >= 0
            && stamp >= earliestStampNanos
            && stamp <= stampNanos
            && (sameStartSecond(bunch) || ppsStuck(bunch));
    return ofThisRun && !anotherHadItsNumber ? Fit.REPEAT : Fit.FOREIGN;
  }

  private boolean couldHaveCounted(long triggers, Bunch bunch, long arrivalMillis) {
    long seconds = Math.max(0, arrivalMillis - stampArrivalMillis) / 1000 + 1;
    if (standby) {
      return bunch.tailerPpsCounter() <= seconds + 1
          && triggers <= seconds * MAX_TRIGGERS_PER_SECOND;
    }
    if (stampNanos >= 0 && bunch.size() > 0 && sameStartSecond(bunch)) {
      // A replay may run faster than the host's clock.
      seconds = Math.max(seconds, (bunch.taiNanos(0) - stampNanos) / NANOS_PER_SECOND + 1);
    }
    return triggers <= seconds * MAX_TRIGGERS_PER_SECOND && !restarted(bunch, arrivalMillis);
  }

  /** Whether the PPS counter shows a reset. A clock jump moves the second but leaves it alone. */
  private boolean restarted(Bunch bunch, long arrivalMillis) {
    if (stampNanos < 0 || ppsStuck(bunch) || sameStartSecond(bunch)) {
      return false;
    }
    long elapsedSeconds = (arrivalMillis - stampArrivalMillis) / 1000;
    int counted = (bunch.tailerPpsCounter() - pps) & 0xFFFF;
    // A heartbeat's PPS counter is that of the newest trigger, however long ago that was.
    return counted > elapsedSeconds + 2
        || (bunch.size() > 0 && Math.abs((short) (elapsedSeconds - counted)) > 2);
  }

  /** Second minus PPS counter is constant in a run, as long as the clock does not jump. */
  private boolean sameStartSecond(Bunch bunch) {
    long start =
        bunch.size() == 0
            ? bunch.tailerTaiSeconds() - bunch.tailerPpsCounter()
            : bunch.taiSeconds(0) - bunch.ppsCounter(0);
    return (short) start == (short) (stampNanos / NANOS_PER_SECOND - pps);
  }

  /** Whether a foreign datagram may be of a run that began when this one ended. */
  public boolean couldJustHaveRestarted(Bunch bunch) {
    // With no PPS counter to say how young the run is, only a small count does.
    return !standby
        && !(ppsStuck(bunch) && Integer.toUnsignedLong(Places.placeBefore(bunch)) > UNHEARD_PAST);
  }

  /** Some sources, such as rebuilt captures, leave the PPS counter at zero. */
  private boolean ppsStuck(Bunch bunch) {
    return pps == 0 && bunch.tailerPpsCounter() == 0;
  }

  /** Whether the bunch counter shows that any gap before this datagram was never stamped. */
  public boolean noBunchMissing(Bunch bunch, boolean heartbeatsCount) {
    int number = (int) bunch.bunchCounter();
    int step = bunch.size() == 0 ? 0 : 1;
    return (lastBunchWithTriggers >= 0 && number == (int) lastBunchWithTriggers + step)
        || (heartbeatsCount && lastBunch >= 0 && number == (int) lastBunch + 1);
  }

  /** A cheap test, false only if {@link #noBunchMissing} is false for a bunch of this number. */
  public boolean mayPrecede(int bunchCounter) {
    return bunchCounter == (int) lastBunchWithTriggers + 1 || bunchCounter == (int) lastBunch + 1;
  }

  /** Moves past a datagram that was {@link Fit#NEXT} or {@link Fit#AHEAD}. */
  public void advance(Bunch bunch, long arrivalMillis) {
    int before = place();
    if (lastBunch < 0 || bunch.size() > 0 || (int) (bunch.bunchCounter() - lastBunch) > 0) {
      lastBunch = bunch.bunchCounter();
    }
    standby = Places.isStandby(bunch);
    resumed = false;
    newestSecond = bunch.tailerTaiSeconds();
    int last = bunch.size() - 1;
    if (last >= 0) {
      readout = (int) bunch.readoutCounter(last);
      busy = (int) bunch.busyCounter(last);
      lastBunchWithTriggers = bunch.bunchCounter();
      earliestStampNanos = Math.min(earliestStampNanos, bunch.taiNanos(0));
      stampNanos = bunch.taiNanos(last);
      pps = bunch.ppsCounter(last);
      stampArrivalMillis = arrivalMillis;
      stampedPlace = place();
      remember(bunch);
    } else if (!standby) {
      readout = (int) bunch.tailerReadoutCounter();
      busy = (int) bunch.tailerBusyCounter();
    }
    if ((before ^ place()) >>> 29 != 0) {
      gaps.forgetFarBehind(place());
    }
  }

  public void remember(Bunch bunch) {
    fingerprints[slot(bunch)] = fingerprint(bunch);
    fingerprintedBunches[slot(bunch)] = (int) bunch.bunchCounter();
  }

  public boolean hasSeen(Bunch bunch) {
    return bunch.size() > 0 && fingerprints[slot(bunch)] == fingerprint(bunch);
  }

  private static int slot(Bunch bunch) {
    return (int) bunch.bunchCounter() & (REMEMBERED_BUNCHES - 1);
  }

  private static long fingerprint(Bunch bunch) {
    long hash = bunch.bunchCounter() << 32 | Integer.toUnsignedLong(Places.placeBefore(bunch));
    hash = hash * 0x9E37_79B9_7F4A_7C15L + (bunch.tailerTaiSeconds() << 32 | bunch.nanoseconds(0));
    return (hash * 0x9E37_79B9_7F4A_7C15L + bunch.size()) | Long.MIN_VALUE;
  }

  public int place() {
    return readout + busy;
  }

  public long newestSecond() {
    return newestSecond;
  }

  public boolean inStandby() {
    return standby;
  }

  /** Whether nothing has been heard of this run since an earlier session. */
  public boolean resumed() {
    return resumed;
  }

  public long lastArrivalMillis() {
    return stampArrivalMillis;
  }

  public BoardPosition position(BoardIncidents incidents, boolean lagging) {
    return new BoardPosition(
        Integer.toUnsignedLong(readout),
        Integer.toUnsignedLong(busy),
        new BoardTime(stampNanos),
        pps,
        new ArrivalTime(stampArrivalMillis),
        incidents.unreported(IncidentKind.LOST),
        incidents.unreported(IncidentKind.RECOVERED),
        incidents.unreported(IncidentKind.UNSTAMPED),
        lagging);
  }
}
