package io.ticks.intake.ordering;

import io.ticks.intake.counters.CheckedBunch;
import io.ticks.intake.counters.CounterRun;
import io.ticks.intake.counters.CounterRun.Fit;
import io.ticks.intake.counters.HeartbeatNumbering;
import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.ledger.Ledger;
import io.ticks.intake.ledger.Segments;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.state.BoardStateMachine;
import io.ticks.intake.state.StatusReporter;
import io.ticks.protocol.MalformedBunchException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Puts one board's datagrams back in the order in which it sent them, and notices its resets. A
 * datagram in its turn passes straight to the {@link Ledger}; any other waits for the reorder
 * window.
 */
public final class BoardSequencer {
  private static final int MAX_HELD = 16_384;

  /** Two bunch time-outs, in which a run that goes on will be heard again. */
  private static final long RUN_SILENCE_MILLIS = 20;

  private static final long ENDED_RUN_MEMORY_MILLIS = 2000;

  /** This many old heartbeats in a row are not old, but show a reset or a glitch. */
  private static final int MAX_STALE_HEARTBEATS = 20;

  /** A board whose counters are nonsense must not take the thread from the others. */
  private static final int MAX_RUNS_PER_TICK = 2;

  private static final int NEARBY_PLACES = 1000;
  private static final long NEARBY_NANOS = 1_000_000_000L;

  private final int board;
  private final long reorderMillis;
  private final IntakeListener listener;
  private final BoardIncidents incidents;
  private final Segments segments;
  private final BoardStateMachine state;
  private final StatusReporter status;
  private final Ledger ledger;
  private final HeartbeatNumbering heartbeats = new HeartbeatNumbering();
  private final CheckedBunch bunch = new CheckedBunch();
  private final PriorityQueue<HeldDatagram> ahead =
      new PriorityQueue<>(HeldDatagram::inSendingOrder);
  private final Deque<HeldDatagram> foreign = new ArrayDeque<>();

  private @Nullable CounterRun run;
  private @Nullable CounterRun ended;
  private @Nullable HeldDatagram newestForeignBunch;
  private long endedArrivalMillis;
  private long continuedArrivalMillis;
  private int staleHeartbeats;
  private int runsThisTick;

  public BoardSequencer(
      int board,
      long reorderMillis,
      IntakeListener listener,
      BoardIncidents incidents,
      Segments segments,
      Ledger ledger,
      BoardStateMachine state,
      StatusReporter status) {
    this.state = state;
    this.status = status;
    this.board = board;
    this.reorderMillis = reorderMillis;
    this.listener = listener;
    this.incidents = incidents;
    this.segments = segments;
    this.ledger = ledger;
  }

  public void resume(BoardPosition position, boolean exact, ArrivalTime now) {
    run = CounterRun.resumedAt(position, heartbeats);
    ledger.resume(position, exact, now);
  }

  public void accept(byte[] data, int offset, int length, long arrivalMillis) {
    try {
      bunch.decode(data, offset, length);
    } catch (MalformedBunchException e) {
      listener.refused(board, String.valueOf(e.getMessage()), data, offset, length);
      return;
    }
    state.heard(arrivalMillis);
    heartbeats.learnFrom(bunch);
    offer(data, offset, length, arrivalMillis);
    releaseAhead(ahead.size() > MAX_HELD ? Long.MAX_VALUE : Long.MIN_VALUE);
    if (foreign.size() > MAX_HELD) {
      settleForeign(Long.MAX_VALUE);
    }
  }

  /** Stops waiting for what should have come by now. */
  public void expire(ArrivalTime now) {
    expire(now.millis());
  }

  /** Stops waiting for anything. */
  public void expireAll() {
    expire(Long.MAX_VALUE);
  }

  private void expire(long tickArrivalMillis) {
    runsThisTick = 0;
    releaseAhead(tickArrivalMillis - reorderMillis);
    settleForeign(tickArrivalMillis - reorderMillis - RUN_SILENCE_MILLIS);
    if (tickArrivalMillis - endedArrivalMillis > ENDED_RUN_MEMORY_MILLIS) {
      ended = null;
    }
  }

  public @Nullable BoardPosition position() {
    return run == null ? null : ledger.position(run);
  }

  private void offer(byte[] data, int offset, int length, long arrivalMillis) {
    CounterRun current = run;
    if (current != null) {
      current.complete(bunch, arrivalMillis);
    }
    Fit fit =
        current == null || followsForeignBunch() ? Fit.FOREIGN : current.fit(bunch, arrivalMillis);
    if (fit == Fit.REPEAT) {
      staleHeartbeats = bunch.isHeartbeat() ? staleHeartbeats + 1 : 0;
      if (current != null && staleHeartbeats > MAX_STALE_HEARTBEATS) {
        fit = current.isGlitched(bunch) ? Fit.NEXT : Fit.FOREIGN;
      }
    }
    if (current != null
        && fit != Fit.NEXT
        && fit != Fit.REPEAT
        && bookedToEndedRun(current, fit == Fit.FOREIGN, arrivalMillis)) {
      return;
    }
    if (current == null || fit == Fit.FOREIGN) {
      HeldDatagram held = HeldDatagram.of(bunch, data, offset, length, arrivalMillis);
      foreign.add(held);
      newestForeignBunch = held.heartbeat() ? newestForeignBunch : held;
    } else if (fit == Fit.AHEAD) {
      continuedArrivalMillis = Math.max(continuedArrivalMillis, arrivalMillis);
      ahead.add(HeldDatagram.of(bunch, data, offset, length, arrivalMillis));
    } else {
      book(current, fit, arrivalMillis);
    }
  }

  private void book(CounterRun current, Fit fit, long arrivalMillis) {
    switch (fit) {
      case STRAGGLER -> ledger.bookStraggler(current, bunch);
      case REPEAT, FOREIGN -> ledger.bookRepeat(bunch);
      case NEXT, AHEAD -> {
        staleHeartbeats = 0;
        state.heardInTurn(bunch.fields(), arrivalMillis);
        status.heardInTurn(bunch.fields(), arrivalMillis);
        continuedArrivalMillis = Math.max(continuedArrivalMillis, arrivalMillis);
        ledger.book(current, bunch, arrivalMillis);
      }
    }
  }

  /** A new run soon counts past a short old one, and must not be taken for it then. */
  private boolean followsForeignBunch() {
    HeldDatagram last = newestForeignBunch;
    if (last == null) {
      return false;
    }
    int places = bunch.placeBefore() - last.placeAfter();
    long stampStepNanos = bunch.isHeartbeat() ? 0 : bunch.stampNanos(0) - last.lastStampNanos();
    return bunch.isHeartbeat()
        ? places == 0
        : places >= 0
            && places <= NEARBY_PLACES
            && stampStepNanos > 0
            && stampStepNanos < NEARBY_NANOS;
  }

  /** Datagrams from just before a reset may be overtaken by it. */
  private boolean bookedToEndedRun(
      CounterRun current, boolean foreignToCurrent, long arrivalMillis) {
    CounterRun old = ended;
    if (old == null || bunch.isStandby()) {
      return false;
    }
    // A new run starts at a later PPS than the old one's newest second.
    long lastSecond = old.newestSecond() + (foreignToCurrent ? 1 : 0);
    boolean ofOldRun =
        (foreignToCurrent || current.inStandby())
            && bunch.placeBefore() != 0
            && bunch.fields().tailerTaiSeconds() <= lastSecond;
    Fit fit = ofOldRun || old.hasSeen(bunch) ? old.fit(bunch, arrivalMillis) : Fit.FOREIGN;
    switch (fit) {
      case REPEAT -> ledger.bookRepeat(bunch);
      case STRAGGLER -> ledger.bookStraggler(old, bunch);
      case NEXT, AHEAD -> ledger.bookAfterReset(old, bunch, arrivalMillis);
      case FOREIGN -> {}
    }
    return fit != Fit.FOREIGN;
  }

  /**
   * Releases the datagrams whose turn has come, and those that arrived by {@code
   * giveUpArrivalMillis}.
   */
  private void releaseAhead(long giveUpArrivalMillis) {
    CounterRun current = run;
    while (current != null && !ahead.isEmpty()) {
      HeldDatagram first = ahead.element();
      boolean waitedEnough = first.arrivalMillis() <= giveUpArrivalMillis;
      boolean mayBeNext =
          first.placeBefore() - current.place() <= 0 || current.mayAdjoin(first.bunchCounter());
      if (!waitedEnough && !mayBeNext) {
        return;
      }
      decode(first);
      current.complete(bunch, first.arrivalMillis());
      Fit fit = current.fit(bunch, first.arrivalMillis());
      if (fit == Fit.AHEAD && !waitedEnough) {
        return;
      }
      ahead.remove();
      if (fit == Fit.FOREIGN) {
        refuse(first);
      } else {
        book(current, fit, first.arrivalMillis());
      }
    }
  }

  /**
   * Decides about foreign datagrams that arrived by {@code dueArrivalMillis}: rubbish, or a new
   * run.
   */
  private void settleForeign(long dueArrivalMillis) {
    while (!foreign.isEmpty()) {
      HeldDatagram first = foreign.element();
      if (continuedArrivalMillis
          >= first.arrivalMillis() + reorderMillis + RUN_SILENCE_MILLIS / 4) {
        refuseFirstForeign();
      } else if (first.arrivalMillis() > dueArrivalMillis) {
        return;
      } else if (runsThisTick++ < MAX_RUNS_PER_TICK) {
        beginRun();
      } else {
        refuseFirstForeign();
      }
    }
  }

  private void refuseFirstForeign() {
    HeldDatagram first = foreign.remove();
    newestForeignBunch = first.equals(newestForeignBunch) ? null : newestForeignBunch;
    refuse(first);
  }

  private void refuse(HeldDatagram held) {
    // A standby heartbeat from before the run began is only late.
    if (!held.standby()) {
      listener.refused(
          board, "its counters do not fit the board's run", held.bytes(), 0, held.bytes().length);
    }
  }

  private void beginRun() {
    releaseAhead(Long.MAX_VALUE);
    List<HeldDatagram> waiting = new ArrayList<>(foreign);
    foreign.clear();
    newestForeignBunch = null;
    HeldDatagram first = earliestOfItsRun(waiting);
    long arrivalMillis = first.arrivalMillis();

    decode(first);

    CounterRun old = run;
    CounterRun next =
        old == null || first.standby()
            ? CounterRun.inStandbyAt(arrivalMillis, heartbeats)
            : old.successor(heartbeats);
    // After a reset that nobody saw, all that the board has counted since is lost.
    boolean countsFromZero =
        first.standby()
            || (old != null
                && old.couldJustHaveRestarted(bunch)
                && next.fit(bunch, arrivalMillis) != Fit.FOREIGN);
    if (!countsFromZero) {
      next = CounterRun.joinedAt(bunch, arrivalMillis, heartbeats);
      if (!bunch.isHeartbeat() && first.placeBefore() != 0) {
        segments.markIncomplete();
      }
    }
    if (old != null && !old.inStandby()) {
      incidents.count(
          IncidentKind.RESET,
          0,
          old.resumed()
              ? "it was reset while no task was listening. What it counted between the last task's end and the reset is unknown."
              : "its counters started again, after a reset or a power cycle.");
      segments.markIncomplete();
      // Old heartbeats show a reset only long after any straggler has come.
      ended = first.heartbeat() && !first.standby() ? null : old;
      endedArrivalMillis = arrivalMillis;
    }
    run = next;
    book(next, Fit.NEXT, arrivalMillis);
    waiting.remove(first);
    for (HeldDatagram held : waiting) {
      decode(held);
      offer(held.bytes(), 0, held.bytes().length, held.arrivalMillis());
      releaseAhead(Long.MIN_VALUE);
    }
  }

  /** The first to arrive, unless it overtook another of its run. */
  private static HeldDatagram earliestOfItsRun(List<HeldDatagram> waiting) {
    HeldDatagram earliest = waiting.get(0);
    for (HeldDatagram held : waiting) {
      int places = earliest.placeBefore() - held.placeBefore();
      boolean newer =
          !held.heartbeat()
              && !earliest.heartbeat()
              && held.lastStampNanos() > earliest.lastStampNanos();
      if (!earliest.standby() && places > 0 && places < 1 << 16 && !newer) {
        earliest = held;
      }
    }
    return earliest;
  }

  private void decode(HeldDatagram held) {
    try {
      bunch.decode(held.bytes(), 0, held.bytes().length);
    } catch (MalformedBunchException e) {
      throw new IllegalStateException("a datagram that decoded once no longer does", e);
    }
  }
}
