package io.ticks.engine.slice;

import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SliceTimes;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import org.jspecify.annotations.Nullable;

/**
 * The triggers that have come for one slice of one subarray. If a clock goes back, the same index
 * is opened again as another slice, so that nothing coincides across the jump.
 */
public final class Slice {
  /** One board's part of the slice. */
  public static final class Piece {
    public final TriggerRows rows;

    /** The board has been this far through the slice's time, less its delay. */
    long reachNanos = BoardHealth.NONE;

    /** Where the board's verdict starts, less its delay; none until a trigger is in the core. */
    public long verdictStartNanos = BoardHealth.NONE;

    /** Triggers of the board's own may be missing from the stretch of its verdict. */
    public boolean incomplete;

    Piece(int capacity) {
      rows = new TriggerRows(capacity);
    }
  }

  /** The rows from one up to another. */
  public record RowRange(int from, int to) {
    public int size() {
      return to - from;
    }
  }

  /**
   * In place of a digest, which is negative: the slice lies outside its period, and is only a
   * sample.
   */
  public static final long NEVER = 1;

  public final long index;
  final long serial;
  public final long firstArrivalMillis;

  /** It was opened by a board whose clock had just jumped, so it is no part of the time before. */
  final boolean afterJump;

  /**
   * The digest of its coincidences, if they were published before it closed; {@link #NEVER} or 0 if
   * not.
   */
  public long publishedDigest;

  long lastArrivalMillis;
  public int triggers;
  int boardsWithTriggers;

  /** By the board's place in its subarray. */
  public final @Nullable Piece[] pieces;

  /** A later slice of the same index. */
  @Nullable Slice again;

  Slice(long index, long serial, long arrivalMillis, boolean afterJump, int boards) {
    this.afterJump = afterJump;
    this.index = index;
    this.serial = serial;
    this.firstArrivalMillis = arrivalMillis;
    this.lastArrivalMillis = arrivalMillis;
    this.pieces = new Piece[boards];
  }

  Piece piece(int board, int capacity) {
    Piece piece = pieces[board];
    if (piece == null) {
      piece = new Piece(capacity);
      pieces[board] = piece;
    }

    return piece;
  }

  Piece add(int board, TriggerRows rows, int from, int to) {
    Piece piece = piece(board, 2 * (to - from));
    if (piece.rows.size() == 0 && to > from) {
      boardsWithTriggers++;
    }
    piece.rows.addAll(rows, from, to);
    triggers += to - from;
    return piece;
  }

  /** Which of a board's rows lie in the core. */
  public RowRange core(int board, long delayNanos) {
    Piece piece = pieces[board];
    if (piece == null) {
      return new RowRange(0, 0);
    }
    int from = piece.rows.firstAtOrAfter(coreStartNanos() + delayNanos, 0, piece.rows.size());
    return new RowRange(
        from, piece.rows.firstAtOrAfter(coreEndNanos() + delayNanos, from, piece.rows.size()));
  }

  public SliceTimes times(Slicing slicing) {
    return new SliceTimes(
        slicing.low(index), slicing.high(index), firstArrivalMillis, lastArrivalMillis);
  }

  public long coreStartNanos() {
    return index * Slicing.CORE_NANOS;
  }

  public long coreEndNanos() {
    return coreStartNanos() + Slicing.CORE_NANOS;
  }
}
