package io.ticks.intake.ledger;

import io.ticks.intake.counters.CheckedBunch;
import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Progress;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one board's published triggers into segments. Stamps rise within a segment, so a clock
 * jump or a straggler starts a new one.
 */
public final class Segments {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final long NANOS_PER_MILLI = 1_000_000L;

  /** How far a step between two stamps may differ from the step between their arrivals. */
  private static final long JUMP_MILLIS = 500;

  /** A step that the PPS counter agrees with is a fast replay up to this length. */
  private static final long FAST_REPLAY_STEP_MILLIS = 60_000;

  /** A board with scrambled stamps must not cost a record for each trigger. */
  private static final int MAX_CUTS_PER_TICK = 16;

  /** Past this many gaps in a tick, another receiver can fill them only all at once. */
  private static final int MAX_GAP_CUTS_PER_TICK = 64;

  /** Keeps a segment within a record of the log, however fast a capture is replayed. */
  private static final int FULL_TRIGGERS = 16_384;

  private static final long COUNT_MASK = 0xFFFF_FFFFL;

  private final int telescopeId;
  private final long session;
  private final IntakeListener listener;
  private final BoardIncidents incidents;
  private final TriggerColumns triggers;
  private final TriggerCounts counts;
  private final HeartbeatClock clock = new HeartbeatClock();

  private ArrivalTime lastTick = ArrivalTime.NEVER;
  private long heardArrivalMillis;
  private int cuts;
  private boolean cutsAtGaps;
  private int gapCuts;
  private boolean gapWithin;
  private int stragglers;
  private boolean incomplete;
  private boolean timeInvalid;
  private boolean clockJump;
  private boolean unordered;

  private long stampNanos = -1;
  private int pps;
  private boolean secondUncertain;
  private boolean timeValid = true;
  private long stampArrivalMillis;

  public Segments(
      int telescopeId,
      long session,
      boolean triggerTypes,
      IntakeListener listener,
      BoardIncidents incidents) {
    this.triggers = new TriggerColumns(triggerTypes);
    this.counts = new TriggerCounts(triggerTypes);
    this.telescopeId = telescopeId;
    this.session = session;
    this.listener = listener;
    this.incidents = incidents;
  }

  /** Takes up the clock where an earlier session left it. */
  void resume(BoardPosition position) {
    stampNanos = position.stamp().taiNanos();
    pps = position.ppsCounter();
    stampArrivalMillis = position.stampArrival().millis();
  }

  /**
   * Adds a datagram that comes in its turn. Unless it is {@code whole}, cameras must keep all
   * around it.
   */
  void add(CheckedBunch bunch, boolean whole, long arrivalMillis) {
    cutIfFull();
    if (!whole) {
      markIncomplete();
    }
    heardArrivalMillis = Math.max(heardArrivalMillis, arrivalMillis);
    for (int i = 0; i < bunch.size(); i++) {
      long stamp = bunch.stampNanos(i);
      long step = stamp - stampNanos;
      boolean suspect = step <= 0 || step > JUMP_MILLIS * NANOS_PER_MILLI;
      if (suspect && stampNanos >= 0 && jumped(bunch, i, arrivalMillis)) {
        // Stamps still rise after a jump ahead, so the segment is in order even if it is not cut.
        boolean scrambled = !cut() && step <= 0;
        unordered |= scrambled;
        clockJump = true;
        // A guessed second is no sign of a faulty clock.
        if (!secondUncertain && !bunch.secondUncertain()) {
          reportJump(bunch, i, step);
        }
      } else if (unordered) {
        cut();
      }
      // A cut above has taken the mark with it.
      incomplete |= !whole;
      append(bunch, i, stamp);
      stampNanos = stamp;
      secondUncertain = bunch.secondUncertain();
      timeValid = bunch.fields().timeValid(i);
      pps = bunch.fields().ppsCounter(i);
      stampArrivalMillis = arrivalMillis;
    }
    clock.add(bunch);
  }

  private void reportJump(CheckedBunch bunch, int i, long stepNanos) {
    incidents.count(
        IncidentKind.CLOCK_JUMP,
        0,
        String.format(
            Locale.ROOT,
            "its clock jumped %s by about %.6f s, to TAI %d.%09d.",
            stepNanos <= 0 ? "back" : "ahead",
            Math.abs(stepNanos) / 1e9,
            bunch.second(i),
            bunch.fields().nanoseconds(i)));
  }

  /** Adds a bunch whose turn has passed. */
  void addStraggler(CheckedBunch bunch) {
    cutIfFull();
    if (!unordered) {
      cut();
    }
    unordered = true;
    stragglers += bunch.size();
    for (int i = 0; i < bunch.size(); i++) {
      append(bunch, i, bunch.stampNanos(i));
    }
  }

  /** Makes each gap begin a segment, so that another receiver's segments can fill it. */
  public void cutAtGaps() {
    cutsAtGaps = true;
  }

  /** Notes that triggers are missing at this point, or may be. */
  public void markIncomplete() {
    if (cutsAtGaps && triggers.size() > 0 && gapCuts++ < MAX_GAP_CUTS_PER_TICK) {
      publish(null);
    }
    gapWithin |= triggers.size() > 0;
    incomplete = true;
  }

  private boolean jumped(CheckedBunch bunch, int i, long arrivalMillis) {
    long stepNanos = bunch.stampNanos(i) - stampNanos;
    long excessMillis = stepNanos / NANOS_PER_MILLI - (arrivalMillis - stampArrivalMillis);
    long seconds = bunch.second(i) - stampNanos / NANOS_PER_SECOND;
    boolean ppsAgrees = (short) seconds == (short) (bunch.fields().ppsCounter(i) - pps);
    return stepNanos <= 0 || excessMillis > (ppsAgrees ? FAST_REPLAY_STEP_MILLIS : JUMP_MILLIS);
  }

  private void append(CheckedBunch bunch, int i, long stamp) {
    triggers.add(
        bunch.fields(),
        i,
        stamp,
        bunch.secondUncertain(),
        bunch.readoutCounter(i),
        bunch.busyCounter(i));
    counts.add(bunch.fields().busy(i), bunch.fields().spi(i));
    if (!bunch.fields().timeValid(i)) {
      timeInvalid = true;
      incidents.count(IncidentKind.TIME_INVALID, 1, "it stamped triggers with no valid time.");
    } else if (bunch.secondUncertain()) {
      timeInvalid = true;
      incidents.count(
          IncidentKind.TIME_INVALID,
          1,
          "the second of busy triggers is uncertain, because no read-out trigger dates them.");
    }
  }

  private void cutIfFull() {
    if (triggers.size() >= FULL_TRIGGERS) {
      publish(null);
    }
  }

  /** Starts a new segment, and says whether it could. */
  private boolean cut() {
    if (triggers.size() > 0 && cuts++ < MAX_CUTS_PER_TICK) {
      // The socket is known to have been drained only up to the last tick.
      publish(null);
    }
    return triggers.size() == 0;
  }

  /** Notes that all that arrived before this time has been read. */
  public void tick(ArrivalTime now) {
    lastTick = now;
    cuts = 0;
    gapCuts = 0;
  }

  /** Notes that the board is still without lock, however long ago it stamped its last trigger. */
  public void markUnlocked() {
    timeInvalid |= !timeValid;
  }

  public boolean hasNews() {
    return triggers.size() > 0 || incomplete;
  }

  public void publish(@Nullable BoardPosition position) {
    int size = triggers.size();
    long firstStampNanos = size == 0 ? 0 : triggers.taiNanos(0);
    long lastStampNanos = size == 0 ? 0 : triggers.taiNanos(size - 1);
    listener.segment(
        new Progress(
            telescopeId,
            session,
            counts.published(),
            size,
            lastTick.millis(),
            heardArrivalMillis,
            firstStampNanos / NANOS_PER_SECOND,
            (int) (firstStampNanos % NANOS_PER_SECOND),
            lastStampNanos / NANOS_PER_SECOND,
            (int) (lastStampNanos % NANOS_PER_SECOND),
            incomplete,
            timeInvalid,
            clockJump,
            unordered,
            "",
            firstCount(position),
            "",
            clock.passedTaiMillis()),
        triggers,
        position);
    if (unordered && size > stragglers) {
      incidents.count(
          IncidentKind.LATE,
          size - stragglers,
          "its triggers are too far out of order to be searched. They are published, but join no coincidence.");
    }
    triggers.clear();
    stragglers = 0;
    gapWithin = false;
    incomplete = false;
    timeInvalid = false;
    clockJump = false;
    unordered = false;
  }

  public TriggerCounts counts() {
    return counts;
  }

  private long firstCount(@Nullable BoardPosition position) {
    int size = triggers.size();
    if (size == 0) {
      return position == null
          ? -1
          : (position.readoutCounter() + position.busyCounter()) & COUNT_MASK;
    }
    long before = triggers.readoutCounter(0) + triggers.busyCounter(0) - 1;
    long after = triggers.readoutCounter(size - 1) + triggers.busyCounter(size - 1);
    return gapWithin || unordered || (int) (after - before) != size ? -1 : before & COUNT_MASK;
  }

  public BoardTime newestStamp() {
    return new BoardTime(stampNanos);
  }

  public ArrivalTime newestStampArrival() {
    return new ArrivalTime(stampArrivalMillis);
  }
}
