package io.ticks.intake;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.ledger.Segments;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.ordering.BoardSequencer;
import io.ticks.intake.state.StatusReporter;
import java.util.List;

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
  private static final long IDLE_PROGRESS_MILLIS = 100;

  private static final long IDLE_AFTER_MILLIS = 1000;

  private record Board(
      BoardSequencer sequencer,
      Segments segments,
      BoardIncidents incidents,
      StatusReporter status) {}

  private final Board[] boards;
  private long firstHeardMillis = Long.MAX_VALUE;
  private long newsMillis;
  private long progressMillis;

  /** Boards are known by their index in {@code telescopeIds} from here on. */
  public Intake(
      List<Integer> telescopeIds, long session, long reorderMillis, IntakeListener listener) {
    boards = new Board[telescopeIds.size()];
    for (int i = 0; i < boards.length; i++) {
      int id = telescopeIds.get(i);
      BoardIncidents incidents = new BoardIncidents(id, listener);
      Segments segments = new Segments(id, session, listener, incidents);
      StatusReporter status = new StatusReporter(id, session, listener, incidents, segments);
      boards[i] =
          new Board(
              new BoardSequencer(i, reorderMillis, listener, incidents, segments, status),
              segments,
              incidents,
              status);
    }
  }

  /**
   * Continues a board's account from an earlier session.
   *
   * @param exact whether that session is known to have published nothing beyond the position
   */
  public void resume(int board, BoardPosition position, boolean exact, long nowMillis) {
    boards[board].sequencer().resume(position, exact, nowMillis);
  }

  /** Takes a datagram from a board. The bytes are not kept. */
  public void datagram(int board, long arrivalMillis, byte[] data, int offset, int length) {
    firstHeardMillis = Math.min(firstHeardMillis, arrivalMillis);
    boards[board].sequencer().accept(data, offset, length, arrivalMillis);
  }

  /** Says that every datagram that arrived before this time has been given. Call it first, too. */
  public void tick(long nowMillis) {
    tick(nowMillis, false);
  }

  /** Ends the input: stops waiting for anything, and publishes all that is held. */
  public void finish(long nowMillis) {
    tick(nowMillis, true);
  }

  private void tick(long nowMillis, boolean last) {
    for (Board board : boards) {
      board.sequencer().expire(last ? Long.MAX_VALUE : nowMillis);
      if (board.segments().hasNews()) {
        newsMillis = nowMillis;
      }
    }
    boolean progressDue =
        last
            || nowMillis - newsMillis < IDLE_AFTER_MILLIS
            || nowMillis - progressMillis >= IDLE_PROGRESS_MILLIS;
    boolean expected = nowMillis - StatusReporter.SILENCE_MILLIS >= firstHeardMillis;
    for (Board board : boards) {
      board.incidents().flush(nowMillis, last);
      board.status().tick(nowMillis, expected);
      board.segments().tick(nowMillis);
      if (progressDue) {
        progressMillis = nowMillis;
        board.segments().publish(board.sequencer().position());
      }
    }
  }
}
