package io.ticks.intake;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.ledger.CounterGlitches;
import io.ticks.intake.ledger.Ledger;
import io.ticks.intake.ledger.Segments;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.ordering.BoardSequencer;
import io.ticks.intake.state.BoardStateMachine;
import io.ticks.intake.state.StatusReporter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the datagrams of some boards into triggers, progress, status and incidents. It has no clock
 * of its own: what it publishes follows from the datagrams and ticks that it is given.
 */
public final class Intake {
  /** How often to call {@link #tick}. */
  public static final long TICK_MILLIS = 20;

  /** The usual time to wait for a datagram that was overtaken. */
  public static final int DEFAULT_REORDER_MILLIS = 30;

  /** Nothing waits on progress while no board triggers, so it is published less often. */
  private static final Duration IDLE_PROGRESS = Duration.ofMillis(100);

  /** More boards take a tick longer for each so many, so that Kafka gets fewer, fuller records. */
  private static final int BOARDS_PER_TICK = 200;

  private static final Duration IDLE_AFTER = Duration.ofSeconds(1);

  private record BoardStages(
      BoardSequencer sequencer,
      Segments segments,
      BoardIncidents incidents,
      BoardStateMachine state,
      StatusReporter status) {}

  private final BoardStages[] boards;
  private long segmentMillis;
  private @Nullable ArrivalTime firstHeard;
  private ArrivalTime lastNews = ArrivalTime.NEVER;
  private ArrivalTime lastProgress = ArrivalTime.NEVER;

  /** An intake of boards whose SPI words are trigger types. */
  public Intake(
      List<Integer> telescopeIds, long session, long reorderMillis, IntakeListener listener) {
    this(telescopeIds, session, reorderMillis, true, listener);
  }

  /**
   * Boards are known by their index in {@code telescopeIds} from here on.
   *
   * @param triggerTypes false if the cameras send something else in the SPI word
   */
  public Intake(
      List<Integer> telescopeIds,
      long session,
      long reorderMillis,
      boolean triggerTypes,
      IntakeListener listener) {
    boards = new BoardStages[telescopeIds.size()];
    segmentMillis = TICK_MILLIS * ((boards.length - 1) / BOARDS_PER_TICK + 1);
    for (int i = 0; i < boards.length; i++) {
      int id = telescopeIds.get(i);
      BoardIncidents incidents = new BoardIncidents(id, listener);
      Segments segments = new Segments(id, session, triggerTypes, listener, incidents);
      CounterGlitches glitches = new CounterGlitches(incidents);
      Ledger ledger = new Ledger(incidents, segments, glitches);
      BoardStateMachine state = new BoardStateMachine(incidents);
      StatusReporter status =
          new StatusReporter(id, session, listener, incidents, segments, glitches, state);
      boards[i] =
          new BoardStages(
              new BoardSequencer(
                  i, reorderMillis, listener, incidents, segments, ledger, state, status),
              segments,
              incidents,
              state,
              status);
    }
  }

  /** Says that another receiver hears the same boards, and may have what this one misses. */
  public void expectOtherReceivers() {
    // The app waits only a few ticks for the segment that fills a gap.
    segmentMillis = TICK_MILLIS;
    for (BoardStages board : boards) {
      board.segments().cutAtGaps();
    }
  }

  /**
   * Continues a board's account from an earlier session.
   *
   * @param exact whether that session is known to have published nothing beyond the position
   */
  public void resume(int board, BoardPosition position, boolean exact, ArrivalTime now) {
    boards[board].sequencer().resume(position, exact, now);
  }

  /** Takes a datagram from a board. The bytes are not kept. */
  public void datagram(int board, long arrivalMillis, byte[] data, int offset, int length) {
    if (firstHeard == null || arrivalMillis < firstHeard.millis()) {
      firstHeard = new ArrivalTime(arrivalMillis);
    }
    boards[board].sequencer().accept(data, offset, length, arrivalMillis);
  }

  /** Says that every datagram that arrived before this time has been given. Call it first, too. */
  public void tick(ArrivalTime now) {
    tick(now, false);
  }

  /** Ends the input: stops waiting for anything, and publishes all that is held. */
  public void finish(ArrivalTime now) {
    tick(now, true);
  }

  private boolean isProgressDue(ArrivalTime now) {
    if (!now.isBefore(lastNews.plus(IDLE_AFTER))) {
      return !now.isBefore(lastProgress.plus(IDLE_PROGRESS));
    }
    return segmentMillis == TICK_MILLIS
        || now.millis() / segmentMillis != lastProgress.millis() / segmentMillis;
  }

  private void tick(ArrivalTime now, boolean last) {
    for (BoardStages board : boards) {
      if (last) {
        board.sequencer().expireAll();
      } else {
        board.sequencer().expire(now);
      }
      if (board.segments().hasNews()) {
        lastNews = now;
      }
    }
    boolean progressDue = last || isProgressDue(now);
    boolean othersHeard =
        firstHeard != null && !now.isBefore(firstHeard.plus(BoardStateMachine.SILENCE));
    for (BoardStages board : boards) {
      board.incidents().flush(now, last);
      board.state().tick(now, othersHeard);
      board.status().tick(now);
      board.segments().tick(now);
      if (board.state().isUnlocked()) {
        board.segments().markUnlocked();
      }
      if (progressDue) {
        lastProgress = now;
        board.segments().publish(board.sequencer().position());
      }
    }
  }
}
