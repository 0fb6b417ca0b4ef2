package io.ticks.intake.counters;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.BoardPosition;

/** A board's count from one reset to the next, and where a datagram fits in it. */
public final class CounterRun {
  /** Where a datagram fits. */
  public enum Fit {
    /** No datagram with triggers is missing before it. */
    NEXT,
    /** Something before it has not come. */
    AHEAD,
    /** The run has gone past it without seeing it. */
    STRAGGLER,
    /** It has been seen before. */
    REPEAT,
    /** It is of another run, or rubbish. */
    FOREIGN
  }

  /** Triggers are at least 200 ns apart. */
  private static final long MAX_TRIGGERS_PER_SECOND = 5_000_000;

  /** How far before the first datagram heard another may still be taken as a straggler. */
  private static final int UNHEARD_PAST = 1 << 16;

  private static final long UNHEARD_PAST_MILLIS = 1000;

  /** A counter that is behind by no more than this has stepped back, rather than come round. */
  private static final int NEAR = 2 * CounterValues.LOW_BITS_PERIOD;

  public final CounterGaps gaps = new CounterGaps();
  private final BunchNumbers numbers;
  private final RunClock clock;

  private int readout;
  private int busy;
  private boolean standby;
  private boolean resumed;
  private boolean throttleMayAct;
  private int stampedPlace;
  private long newestSecond;
  private long joinedArrivalMillis;

  private CounterRun(int readout, int busy, BunchNumbers numbers, RunClock clock) {
    this.readout = readout;
    this.busy = busy;
    this.numbers = numbers;
    this.clock = clock;
  }

  /** A run that has not begun at this time, since the board is in standby. */
  public static CounterRun inStandbyAt(long arrivalMillis, HeartbeatNumbering heartbeats) {
    return fromZero(arrivalMillis, new BunchNumbers(heartbeats, BunchNumbers.UNKNOWN));
  }

  /** The run that follows this one, after a reset that nobody saw. */
  public CounterRun successor(HeartbeatNumbering heartbeats) {
    return fromZero(clock.stampArrival().millis(), new BunchNumbers(heartbeats, numbers.newest()));
  }

  private static CounterRun fromZero(long sinceArrivalMillis, BunchNumbers numbers) {
    CounterRun run = new CounterRun(0, 0, numbers, new RunClock(sinceArrivalMillis));
    run.standby = true;
    return run;
  }

  /** A run of which this datagram is the first that is known. */
  public static CounterRun joinedAt(
      CheckedBunch bunch, long arrivalMillis, HeartbeatNumbering heartbeats) {
    CounterRun run =
        new CounterRun(
            bunch.readouts.before(),
            bunch.busies.before(),
            new BunchNumbers(heartbeats, BunchNumbers.UNKNOWN),
            new RunClock(arrivalMillis));
    run.gaps.add(run.place() - UNHEARD_PAST, run.place(), false);
    run.joinedArrivalMillis = arrivalMillis;
    return run;
  }

  /** The run that an earlier session was following. */
  public static CounterRun resumedAt(BoardPosition at, HeartbeatNumbering heartbeats) {
    CounterRun run =
        new CounterRun(
            (int) at.readoutCounter(),
            (int) at.busyCounter(),
            new BunchNumbers(heartbeats, at.bunchCounter()),
            new RunClock(at));
    run.resumed = true;
    run.standby = run.place() == 0 && !at.stamp().exists();
    run.newestSecond = Math.max(0, at.stamp().taiSeconds());
    return run;
  }

  /**
   * Settles what a datagram leaves open by itself: busy triggers' second, and an odd step's size.
   */
  public void complete(CheckedBunch bunch, long arrivalMillis) {
    if (bunch.secondUncertain()) {
      clock.date(bunch, arrivalMillis);
    }
    if (!bunch.isRegular()
        && goesOnTo(bunch, arrivalMillis)
        && !hasComeRound(bunch, arrivalMillis)) {
      bunch.readouts.continueFrom(readout, numbers.adjoins(bunch));
      bunch.busies.continueFrom(busy, numbers.adjoins(bunch));
    }
  }

  public Fit fit(CheckedBunch bunch, long arrivalMillis) {
    if (bunch.isStandby()) {
      return standby ? Fit.NEXT : Fit.FOREIGN;
    }
    if (numbers.hasSeen(bunch)) {
      return Fit.REPEAT;
    }
    // After a glitch, its counters need not lie in the gap that it left.
    if (!bunch.isHeartbeat() && numbers.passedOver(bunch) && clock.hasPassed(bunch)) {
      return Fit.STRAGGLER;
    }
    long readouts = readoutsBefore(bunch, arrivalMillis);
    long busies = busiesBefore(bunch, arrivalMillis);
    if (readouts == 0 && busies == 0) {
      return Fit.NEXT;
    }
    if (bunch.isHeartbeat() && numbers.isOvertaken(bunch)) {
      return Fit.REPEAT;
    }
    boolean behind = readouts < 0 || busies < 0;
    boolean counted =
        !behind
            && couldHaveCounted(readouts + busies, bunch, arrivalMillis)
            && !clock.restarted(bunch, arrivalMillis);
    if (counted || goesOnTo(bunch, arrivalMillis)) {
      // A heartbeat that is ahead may count a trigger that is still to be sent, so it waits.
      return (behind || !bunch.isHeartbeat()) && numbers.adjoins(bunch) ? Fit.NEXT : Fit.AHEAD;
    }
    return behind ? fitBehind(bunch, arrivalMillis) : Fit.FOREIGN;
  }

  /** Whether time and the bunch counter go on to this datagram, whatever its other counters say. */
  private boolean goesOnTo(CheckedBunch bunch, long arrivalMillis) {
    if (bunch.isHeartbeat()) {
      return place() == stampedPlace && numbers.adjoins(bunch) && isGlitched(bunch);
    }
    // A new run starts at a later PPS, so within one second only a glitch can lead back to 1.
    boolean sameSecond =
        bunch.fields().tailerTaiSeconds() == newestSecond
            && clock.isBefore(bunch)
            && numbers.adjoins(bunch);
    boolean countsAgainFromOne = bunch.placeBefore() == 0 && place() != 1 && !sameSecond;
    if (standby || countsAgainFromOne || !numbers.goOnTo(bunch)) {
      return false;
    }
    if (clock.isBefore(bunch) && clock.sameStartSecond(bunch)) {
      return true;
    }
    return numbers.adjoins(bunch)
        && ((clock.hasStamp() && clock.ppsStuck(bunch))
            ? clock.isBefore(bunch) && Math.abs((long) (bunch.placeBefore() - place())) <= NEAR
            : !clock.restarted(bunch, arrivalMillis));
  }

  /** Whether a heartbeat is the run's newest by all but its counters, which have glitched. */
  public boolean isGlitched(CheckedBunch heartbeat) {
    return heartbeat.placeBefore() != 0
        && numbers.goOnTo(heartbeat)
        && heartbeat.fields().tailerTaiSeconds() >= newestSecond
        && (clock.sameStartSecond(heartbeat) || clock.isRepeatedBy(heartbeat));
  }

  private Fit fitBehind(CheckedBunch bunch, long arrivalMillis) {
    if (bunch.isHeartbeat()) {
      return Fit.REPEAT;
    }
    if (arrivalMillis - joinedArrivalMillis > UNHEARD_PAST_MILLIS) {
      gaps.forgetUnreported();
    }
    // A bunch that precedes the newest trigger in the count cannot follow it in time, unless the
    // clock went back in between, which leaves the PPS counter in step with the host.
    boolean newerRun =
        clock.isBefore(bunch)
            && (clock.restarted(bunch, arrivalMillis)
                || (clock.ppsStuck(bunch)
                    && stampedPlace - bunch.placeAfter() > 0
                    && numbers.isAfterLastWithTriggers(bunch)));
    CounterGaps.Gap gap = gaps.find(bunch.placeBefore(), bunch.placeAfter());
    if (gap != null && !newerRun && (gap.reportedLost() || !clock.isBefore(bunch))) {
      return Fit.STRAGGLER;
    }
    boolean ofThisRun = place() - bunch.placeAfter() >= 0 && clock.hasPassed(bunch);
    return ofThisRun && !numbers.numberIsTaken(bunch) ? Fit.REPEAT : Fit.FOREIGN;
  }

  /** The read-out counts between the run and the datagram; negative for a step back. */
  public long readoutsBefore(CheckedBunch bunch, long arrivalMillis) {
    return distance(bunch.readouts.before() - readout, bunch, arrivalMillis);
  }

  /** The busy counts between the run and the datagram; negative for a step back. */
  public long busiesBefore(CheckedBunch bunch, long arrivalMillis) {
    return distance(bunch.busies.before() - busy, bunch, arrivalMillis);
  }

  private long distance(int difference, CheckedBunch bunch, long arrivalMillis) {
    return hasComeRound(difference, bunch, arrivalMillis)
        ? Integer.toUnsignedLong(difference)
        : difference;
  }

  private boolean hasComeRound(CheckedBunch bunch, long arrivalMillis) {
    return hasComeRound(bunch.readouts.before() - readout, bunch, arrivalMillis)
        || hasComeRound(bunch.busies.before() - busy, bunch, arrivalMillis);
  }

  /** Whether a counter only looks behind because the board was not heard for hours. */
  private boolean hasComeRound(int difference, CheckedBunch bunch, long arrivalMillis) {
    if (difference >= -NEAR || numbers.adjoins(bunch)) {
      return false;
    }
    boolean sameRun =
        standby
            || (clock.isBefore(bunch) && clock.sameStartSecond(bunch))
            || (!bunch.isHeartbeat()
                && clock.hasStamp()
                && !clock.ppsStuck(bunch)
                && !clock.restarted(bunch, arrivalMillis)
                && numbers.goOnTo(bunch));
    return sameRun && couldHaveCounted(Integer.toUnsignedLong(difference), bunch, arrivalMillis);
  }

  /** Whether the board has had the time for so many triggers before this datagram. */
  public boolean couldHaveCounted(long triggers, CheckedBunch bunch, long arrivalMillis) {
    long seconds = clock.secondsTo(bunch, arrivalMillis);
    return triggers <= seconds * MAX_TRIGGERS_PER_SECOND
        && (!standby || bunch.fields().tailerPpsCounter() <= seconds + 1);
  }

  /** The triggers that were missed before a datagram, given how far its counters are ahead. */
  public MissedTriggers missedBefore(CheckedBunch bunch, long counted, long arrivalMillis) {
    long seconds = clock.secondsTo(bunch, arrivalMillis);
    if (standby) {
      // The run is as old as its PPS counter says, but for whole wraps of that.
      seconds -= Math.max(0, seconds - bunch.fields().tailerPpsCounter() - 1) & 0xFFFF;
    }
    long known = numbers.newest();
    long bunches =
        known == BunchNumbers.UNKNOWN ? -1 : Integer.toUnsignedLong(bunch.number() - (int) known);
    return MissedTriggers.of(counted, seconds, bunches, !standby);
  }

  /** Whether a foreign datagram may be of a run that began when this one ended. */
  public boolean couldJustHaveRestarted(CheckedBunch bunch) {
    // With no PPS counter to say how young the run is, only a small count does.
    return !standby
        && !(clock.ppsStuck(bunch) && Integer.toUnsignedLong(bunch.placeBefore()) > UNHEARD_PAST);
  }

  /**
   * Whether the bunch counter shows that no bunch with triggers is missing before this datagram.
   */
  public boolean adjoins(CheckedBunch bunch) {
    return numbers.adjoins(bunch);
  }

  /** A cheap test, false only if {@link #adjoins} is false for a bunch of this number. */
  public boolean mayAdjoin(int bunchCounter) {
    return numbers.mayAdjoin(bunchCounter);
  }

  /** Whether the bunch counter shows that a datagram is missing, which may be a heartbeat. */
  public boolean skipsDatagram(CheckedBunch bunch) {
    return !standby && numbers.skipsOne(bunch);
  }

  /** Whether the throttle may have acted between the run's newest trigger and this datagram. */
  public boolean mayBeThrottledBefore(CheckedBunch bunch) {
    return throttleMayAct || bunch.mayBeThrottledBefore(0);
  }

  /** Moves past a datagram that was {@link Fit#NEXT} or {@link Fit#AHEAD}. */
  public void advance(CheckedBunch bunch, long arrivalMillis) {
    int before = place();
    numbers.advance(bunch);
    standby = bunch.isStandby();
    resumed = false;
    newestSecond = bunch.fields().tailerTaiSeconds();
    if (!standby) {
      readout = bunch.readouts.after();
      busy = bunch.busies.after();
    }
    if (!bunch.isHeartbeat()) {
      clock.advance(bunch, arrivalMillis);
      stampedPlace = place();
      throttleMayAct = bunch.mayBeThrottledBefore(bunch.size());
    }
    if ((before ^ place()) >>> 29 != 0) {
      gaps.forgetFarBehind(place());
    }
  }

  public void remember(CheckedBunch bunch) {
    numbers.remember(bunch);
  }

  public boolean hasSeen(CheckedBunch bunch) {
    return numbers.hasSeen(bunch);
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

  public BoardPosition position(BoardIncidents incidents, boolean lagging) {
    return new BoardPosition(
        Integer.toUnsignedLong(readout),
        Integer.toUnsignedLong(busy),
        numbers.newest(),
        clock.stamp(),
        clock.ppsCounter(),
        clock.stampArrival(),
        clock.readoutSecond(),
        incidents.unreported(IncidentKind.LOST),
        incidents.unreported(IncidentKind.RECOVERED),
        incidents.unreported(IncidentKind.UNSTAMPED),
        lagging);
  }
}
