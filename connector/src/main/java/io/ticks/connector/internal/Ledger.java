package io.ticks.connector.internal;

import io.ticks.protocol.Bunch;

/**
 * Books each datagram of one board against its run, so that every count the board makes is either
 * published or reported.
 */
final class Ledger {
  private static final String LOST = "its counters show triggers that never arrived.";
  private static final String UNSTAMPED =
      "it counted triggers without stamping them, as the throttle does.";

  private final IncidentLog incidents;
  private final Segments segments;
  private boolean resumedExactly = true;

  Ledger(IncidentLog incidents, Segments segments) {
    this.incidents = incidents;
    this.segments = segments;
  }

  /** Takes over from an earlier session, whose position may lag what it had published. */
  void resume(BoardPosition position, boolean exact) {
    resumedExactly = exact;
    segments.resume(position);
    if (position.unreportedLost() > 0) {
      incidents.count(IncidentKind.LOST, position.unreportedLost(), LOST);
    }
    if (position.unreportedUnstamped() > 0) {
      incidents.count(IncidentKind.UNSTAMPED, position.unreportedUnstamped(), UNSTAMPED);
    }
  }

  /** Books a datagram in its turn, giving up on whatever is missing before it. */
  void book(Run run, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    bookGap(run, bunch, arrivalMillis, heartbeatsCount);
    int unstamped = Counters.placeAfter(bunch) - Counters.placeBefore(bunch) - bunch.size();
    if (unstamped > 0) {
      incidents.count(IncidentKind.UNSTAMPED, unstamped, UNSTAMPED);
      segments.markIncomplete();
    }
    run.advance(bunch, arrivalMillis);
    segments.add(bunch, arrivalMillis);
  }

  private void bookGap(Run run, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    int before = Counters.placeBefore(bunch);
    long gap = Counters.isStandby(bunch) ? 0 : Integer.toUnsignedLong(before - run.place());
    if (gap == 0) {
      return;
    }
    segments.markIncomplete();
    if (run.noBunchMissing(bunch, heartbeatsCount)) {
      incidents.count(IncidentKind.UNSTAMPED, gap, UNSTAMPED);
      return;
    }
    run.holes.add(run.place(), before, true);
    if (!run.resumed()) {
      incidents.count(IncidentKind.LOST, gap, LOST);
    } else if (resumedExactly) {
      incidents.report(
          IncidentKind.LOST,
          gap,
          false,
          "it triggered while the connector's task was stopped.",
          arrivalMillis);
    } else {
      incidents.report(
          IncidentKind.LOST,
          gap,
          true,
          "it triggered after the connector's last saved offset. Some of those triggers may have been published before the task went away.",
          arrivalMillis);
    }
  }

  /** Books a bunch that fills a hole. */
  void bookStraggler(Run run, Bunch bunch) {
    if (run.holes.fill(Counters.placeBefore(bunch), Counters.placeAfter(bunch))) {
      incidents.count(
          IncidentKind.RECOVERED,
          bunch.size(),
          "triggers that were reported lost have arrived. They join no coincidence.");
    } else {
      late(bunch);
    }
    run.remember(bunch);
    segments.addStraggler(bunch);
  }

  /** Books a bunch that was overtaken by its board's reset. */
  void bookAfterReset(Run ended, Bunch bunch, long arrivalMillis, boolean heartbeatsCount) {
    bookGap(ended, bunch, arrivalMillis, heartbeatsCount);
    ended.advance(bunch, arrivalMillis);
    late(bunch);
    segments.addStraggler(bunch);
  }

  void bookRepeat(Bunch bunch) {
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
