package io.ticks.intake.ledger;

import io.ticks.intake.counters.CounterRun;
import io.ticks.intake.counters.Places;
import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.protocol.Bunch;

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

  private static final long STRAGGLING_MILLIS = 300;

  private final BoardIncidents incidents;
  private final Segments segments;
  private boolean resumedExactly = true;

  // After a kill, old datagrams that are still on their way may come before the gap shows.
  private long boundsUntilArrivalMillis;
  private long lastArrivalMillis;

  public Ledger(BoardIncidents incidents, Segments segments) {
    this.incidents = incidents;
    this.segments = segments;
  }

  /** Takes over from an earlier session, whose position may lag what it had published. */
  public void resume(BoardPosition position, boolean exact, ArrivalTime now) {
    resumedExactly = exact && !position.lagging();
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
  public void book(CounterRun run, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    lastArrivalMillis = arrivalMillis;
    if (run.resumed()) {
      boundsUntilArrivalMillis = arrivalMillis + STRAGGLING_MILLIS;
    }
    bookGap(run, bunch, arrivalMillis, heartbeatsCount);
    int unstamped = Places.placeAfter(bunch) - Places.placeBefore(bunch) - bunch.size();
    if (unstamped > 0) {
      incidents.count(IncidentKind.UNSTAMPED, unstamped, UNSTAMPED);
      segments.markIncomplete();
    }
    run.advance(bunch, arrivalMillis);
    segments.add(bunch, arrivalMillis);
  }

  private void bookGap(CounterRun run, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    int before = Places.placeBefore(bunch);
    long gap = Places.isStandby(bunch) ? 0 : Integer.toUnsignedLong(before - run.place());
    if (gap == 0) {
      return;
    }
    segments.markIncomplete();
    if (run.noBunchMissing(bunch, heartbeatsCount)) {
      incidents.count(IncidentKind.UNSTAMPED, gap, UNSTAMPED);
      return;
    }
    run.gaps.add(run.place(), before, true);
    if (mayHavePublished(run, arrivalMillis)) {
      incidents.report(
          IncidentKind.LOST,
          gap,
          true,
          "it triggered after the connector's last saved offset. Some of those triggers may have been published before the task went away.",
          new ArrivalTime(arrivalMillis));
    } else if (run.resumed()) {
      incidents.report(
          IncidentKind.LOST,
          gap,
          false,
          "it triggered while the connector's task was stopped.",
          new ArrivalTime(arrivalMillis));
    } else {
      incidents.count(IncidentKind.LOST, gap, LOST);
    }
  }

  /** Books a bunch that fills a gap. */
  public void bookStraggler(CounterRun run, Bunch bunch) {
    if (run.gaps.fill(Places.placeBefore(bunch), Places.placeAfter(bunch))) {
      incidents.count(IncidentKind.RECOVERED, bunch.size(), RECOVERED);
    } else {
      late(bunch);
    }
    run.remember(bunch);
    segments.addStraggler(bunch);
  }

  /** Books a bunch that was overtaken by its board's reset. */
  public void bookAfterReset(
      CounterRun ended, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    bookGap(ended, bunch, arrivalMillis, heartbeatsCount);
    ended.advance(bunch, arrivalMillis);
    if (bunch.size() > 0) {
      late(bunch);
      segments.addStraggler(bunch);
    }
  }

  public void bookRepeat(Bunch bunch) {
    if (bunch.size() > 0) {
      incidents.count(
          IncidentKind.DUPLICATE, bunch.size(), "triggers arrived again, and were published once.");
    }
  }

  private void late(Bunch bunch) {
    incidents.count(
        IncidentKind.LATE,
        bunch.size(),
        "triggers arrived out of turn. They are published, but join no coincidence.");
  }
}
