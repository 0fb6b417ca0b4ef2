package io.ticks.intake.ledger;

import io.ticks.intake.counters.CheckedBunch;
import io.ticks.intake.counters.CounterGaps;
import io.ticks.intake.counters.CounterRun;
import io.ticks.intake.counters.MissedTriggers;
import io.ticks.intake.counters.MissedTriggers.Accuracy;
import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import java.time.Duration;

/**
 * Books each datagram of one board against its run, so that every count the board makes is either
 * published or reported.
 */
public final class Ledger {
  private static final String LOST = "its counters show triggers that never arrived.";
  private static final String RECOVERED =
      "triggers that were reported lost have arrived. They join no coincidence.";
  private static final String UNSTAMPED =
      "it counted triggers without stamping them, as the throttle does.";

  private static final String READOUT = "read-out counter";
  private static final String BUSY = "busy counter";

  /** How far back in a very long gap a straggler is still known. */
  private static final long LONGEST_GAP = 1 << 29;

  private static final long STRAGGLING_MILLIS = 300;

  /** A board that is first heard later than this after a restart was silent itself. */
  private static final Duration PROMPTLY = Duration.ofSeconds(1);

  private final BoardIncidents incidents;
  private final Segments segments;
  private final CounterGlitches glitches;
  private boolean resumedExactly = true;
  private ArrivalTime accountedUntil = ArrivalTime.NEVER;
  private ArrivalTime resumedAt = ArrivalTime.NEVER;

  // After a kill, old datagrams that are still on their way may come before the gap shows.
  private long boundsUntilArrivalMillis;
  private long lastArrivalMillis;

  public Ledger(BoardIncidents incidents, Segments segments, CounterGlitches glitches) {
    this.glitches = glitches;
    this.incidents = incidents;
    this.segments = segments;
  }

  /** Takes over from an earlier session, whose position may lag what it had published. */
  public void resume(BoardPosition position, boolean exact, ArrivalTime now) {
    resumedExactly = exact && !position.lagging();
    accountedUntil = position.stampArrival();
    resumedAt = now;
    segments.resume(position);
    reportLeftOver(IncidentKind.LOST, position.unreportedLost(), LOST, now);
    // A recovery reported twice would make the loss look smaller than it was.
    reportLeftOver(
        IncidentKind.RECOVERED,
        resumedExactly ? position.unreportedRecovered() : 0,
        RECOVERED,
        now);
    reportLeftOver(IncidentKind.UNSTAMPED, position.unreportedUnstamped(), UNSTAMPED, now);
  }

  private void reportLeftOver(IncidentKind kind, long triggers, String message, ArrivalTime now) {
    if (triggers > 0) {
      incidents.report(kind, triggers, !resumedExactly, message, now);
    }
  }

  public BoardPosition position(CounterRun run) {
    return run.position(incidents, mayHavePublished(run, lastArrivalMillis));
  }

  /** Whether a killed task may have published triggers that now seem to be missing. */
  private boolean mayHavePublished(CounterRun run, long arrivalMillis) {
    return !resumedExactly && (run.resumed() || arrivalMillis < boundsUntilArrivalMillis);
  }

  /** Books a datagram in its turn, giving up on whatever is missing before it. */
  public void book(CounterRun run, CheckedBunch bunch, long arrivalMillis) {
    lastArrivalMillis = arrivalMillis;
    if (run.resumed()) {
      boundsUntilArrivalMillis = arrivalMillis + STRAGGLING_MILLIS;
    }
    segments.add(bunch, bookCounts(run, bunch, arrivalMillis), arrivalMillis);
  }

  /** Moves the run past a datagram, and says whether its triggers account for all of that. */
  private boolean bookCounts(CounterRun run, CheckedBunch bunch, long arrivalMillis) {
    boolean whole = bookGap(run, bunch, arrivalMillis);
    if (!bunch.isRegular()) {
      whole = false;
      for (int i = 1; i < bunch.size(); i++) {
        bookStep(bunch.readoutExcess(i), bunch.busyExcess(i), bunch.mayBeThrottledBefore(i), i);
      }
    }
    run.advance(bunch, arrivalMillis);
    return whole;
  }

  /** Books the counts between the run and a datagram, and says whether nothing lies between. */
  private boolean bookGap(CounterRun run, CheckedBunch bunch, long arrivalMillis) {
    if (bunch.isStandby()) {
      return true;
    }
    long readouts = run.readoutsBefore(bunch, arrivalMillis);
    long busies = run.busiesBefore(bunch, arrivalMillis);
    if (readouts == 0 && busies == 0) {
      // A glitch may have taken back the counts of a bunch that is missing.
      return !run.skipsDatagram(bunch);
    }
    long ahead = Math.max(0, readouts) + Math.max(0, busies);
    if (!run.couldHaveCounted(ahead, bunch, arrivalMillis)) {
      bookStep(readouts, busies, false, 0);
    } else if (run.adjoins(bunch)) {
      bookStep(readouts, busies, run.mayBeThrottledBefore(bunch), 0);
    } else {
      bookStep(Math.min(0, readouts), Math.min(0, busies), false, 0);
      if (ahead > 0) {
        int before = bunch.placeBefore();
        run.gaps.add(before - (int) Math.min(ahead, LONGEST_GAP), before, true);
        bookLoss(run, run.missedBefore(bunch, ahead, arrivalMillis), arrivalMillis);
      }
    }
    return false;
  }

  /** Books the counts with no trigger, where no datagram is missing, before a bunch's trigger. */
  private void bookStep(long readouts, long busies, boolean mayBeThrottled, int index) {
    if (mayBeThrottled && readouts >= 0 && busies >= 0 && readouts + busies > 0) {
      incidents.count(IncidentKind.UNSTAMPED, readouts + busies, UNSTAMPED);
      return;
    }
    if (readouts != 0) {
      glitches.book(READOUT, readouts, segments.counts().published() + index);
    }
    if (busies != 0) {
      glitches.book(BUSY, busies, segments.counts().published() + index);
    }
  }

  private void bookLoss(CounterRun run, MissedTriggers missed, long arrivalMillis) {
    boolean afterKill = mayHavePublished(run, arrivalMillis);
    if (!afterKill && !run.resumed() && missed.accuracy() == Accuracy.EXACT) {
      incidents.count(IncidentKind.LOST, missed.triggers(), LOST);
      return;
    }
    String message =
        afterKill
            ? "it triggered after the connector's last saved offset. Some of those triggers may have been published before the task went away."
            : run.resumed() ? "it triggered while the connector's task was stopped." : LOST;
    if (missed.accuracy() != Accuracy.EXACT) {
      message +=
          " It was not heard for so long that its counters may have wrapped, so the number may be too "
              + (missed.accuracy() == Accuracy.AT_MOST ? "high" : "low")
              + " by a multiple of 2^32.";
    }
    boolean upperBound = afterKill || missed.accuracy() == Accuracy.AT_MOST;
    ArrivalTime now = new ArrivalTime(arrivalMillis);
    if (run.resumed() && now.isBefore(resumedAt.plus(PROMPTLY))) {
      incidents.reportOutage(missed.triggers(), upperBound, message, accountedUntil, now);
    } else {
      incidents.report(IncidentKind.LOST, missed.triggers(), upperBound, message, now);
    }
  }

  /** Books a bunch that the run has gone past. */
  public void bookStraggler(CounterRun run, CheckedBunch bunch) {
    CounterGaps.Gap gap = run.gaps.fill(bunch.placeBefore(), bunch.placeAfter());
    if (gap != null && gap.reportedLost()) {
      incidents.count(IncidentKind.RECOVERED, bunch.size(), RECOVERED);
    } else {
      late(bunch);
    }
    if (gap == null) {
      // The counters around it left no room for it.
      glitches.book("count", -bunch.size(), segments.counts().published());
    }
    run.remember(bunch);
    segments.addStraggler(bunch);
  }

  /** Books a bunch that was overtaken by its board's reset. */
  public void bookAfterReset(CounterRun ended, CheckedBunch bunch, long arrivalMillis) {
    if (!bookCounts(ended, bunch, arrivalMillis)) {
      segments.markIncomplete();
    }

    if (!bunch.isHeartbeat()) {
      late(bunch);
      segments.addStraggler(bunch);
    }
  }

  public void bookRepeat(CheckedBunch bunch) {
    if (!bunch.isHeartbeat()) {
      incidents.count(
          IncidentKind.DUPLICATE, bunch.size(), "triggers arrived again, and were published once.");
    }
  }

  private void late(CheckedBunch bunch) {
    incidents.count(
        IncidentKind.LATE,
        bunch.size(),
        "triggers arrived out of turn. They are published, but join no coincidence.");
  }
}
