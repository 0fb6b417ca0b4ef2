package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.slice.Slice;
import io.ticks.protocol.TriggerClass;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The triggers of a slice that may join a coincidence, ordered by corrected time and then by
 * telescope. It sorts by radix, so a trigger costs the same however many telescopes there are.
 */
public final class Timeline {
  // A key is: corrected time from the origin (30 bits) | board (10 bits) | row in its piece (23
  // bits).
  private static final int ROW_BITS = 23;
  private static final int TIME_SHIFT = 33;
  private static final int BOARD_MASK = (1 << (TIME_SHIFT - ROW_BITS)) - 1;
  private static final int RADIX_PASSES = 3;
  private static final int MIN_RADIX_SIZE = 128;

  private final List<Telescope> telescopes;
  private final Slicing slicing;
  private final Set<TriggerClass> excluded;
  private final int digitBits;
  private final int[][] buckets;
  private long[] keys = new long[1024];
  private long[] spare = new long[1024];
  private int size;
  private long originNanos;
  private int coreStart;
  private final TriggerRows[] rowsOfBoard;
  private @Nullable Direction pointing;

  Timeline(List<Telescope> telescopes, Slicing slicing, Set<TriggerClass> excluded) {
    this.telescopes = telescopes;
    this.slicing = slicing;
    this.excluded = excluded;
    rowsOfBoard = new TriggerRows[telescopes.size()];
    long span = slicing.high(0) - slicing.low(0) + 2 * slicing.geometryNanos();
    digitBits = (64 - Long.numberOfLeadingZeros(span) + RADIX_PASSES - 1) / RADIX_PASSES;
    buckets = new int[RADIX_PASSES][1 << digitBits];
  }

  /** Returns how many boards have triggers in it. */
  int load(Slice slice, Pointings pointings) {
    if (keys.length < slice.triggers) {
      keys = new long[slice.triggers + slice.triggers / 4];
      spare = new long[keys.length];
    }
    size = 0;
    long low = slicing.low(slice.index);
    long high = slicing.high(slice.index);
    originNanos = low - slicing.geometryNanos();
    coreStart = (int) (slice.coreStartNanos() - originNanos);
    Pointings.Span first = pointings.spanAt(low);
    pointing = first.direction();
    int boardsWithTriggers = 0;
    for (int board = 0; board < slice.pieces.length; board++) {
      Slice.Piece piece = slice.pieces[board];
      if (piece == null) {
        continue;
      }
      rowsOfBoard[board] = piece.rows;
      int sizeBefore = size;
      for (long from = low; from < high; ) {
        Pointings.Span span = from == low ? first : pointings.spanAt(from);
        long until = Math.min(high, span.untilNanos());
        gather(board, piece.rows, from, until, span.leadNanos()[board]);
        from = until;
      }
      boardsWithTriggers += size > sizeBefore ? 1 : 0;
    }
    sort();
    return boardsWithTriggers;
  }

  private void gather(int board, TriggerRows rows, long fromNanos, long untilNanos, int leadNanos) {
    long delay = telescopes.get(board).delayNanos();
    long shift = leadNanos - delay - originNanos;
    int start = rows.firstAtOrAfter(fromNanos + delay, 0, rows.size());
    int end = rows.firstAtOrAfter(untilNanos + delay, start, rows.size());
    boolean all = excluded.isEmpty();
    for (int row = start; row < end; row++) {
      int info = rows.info(row);
      if (TriggerRows.isTimeValid(info)
          && (all || !excluded.contains(TriggerClass.of(TriggerRows.spiOf(info))))) {
        keys[size++] =
            (rows.stampNanos(row) + shift) << TIME_SHIFT | (long) board << ROW_BITS | row;
      }
    }
  }

  /** Boards were gathered in the order of their ids, and each pass is stable. */
  private void sort() {
    if (size < MIN_RADIX_SIZE) {
      Arrays.sort(keys, 0, size);
      return;
    }
    int mask = (1 << digitBits) - 1;
    for (int[] counts : buckets) {
      Arrays.fill(counts, 0);
    }
    for (int i = 0; i < size; i++) {
      int time = time(i);
      buckets[0][time & mask]++;
      buckets[1][(time >>> digitBits) & mask]++;
      buckets[2][time >>> (2 * digitBits)]++;
    }
    for (int pass = 0; pass < RADIX_PASSES; pass++) {
      int[] next = buckets[pass];
      for (int digit = 0, start = 0; digit <= mask; digit++) {
        int count = next[digit];
        next[digit] = start;
        start += count;
      }
      long[] from = keys;
      long[] to = spare;
      int shift = TIME_SHIFT + pass * digitBits;
      for (int i = 0; i < size; i++) {
        to[next[(int) (from[i] >>> shift) & mask]++] = from[i];
      }
      keys = to;
      spare = from;
    }
  }

  public int size() {
    return size;
  }

  /** The time from which {@link #time} counts. */
  public long originNanos() {
    return originNanos;
  }

  public int time(int i) {
    return (int) (keys[i] >>> TIME_SHIFT);
  }

  public int board(int i) {
    return (int) (keys[i] >>> ROW_BITS) & BOARD_MASK;
  }

  /** The {@link #time} at which the slice's core starts. */
  public int coreStart() {
    return coreStart;
  }

  /** The pointing by which the slice's first times were corrected. */
  public @Nullable Direction pointing() {
    return pointing;
  }

  /** The first place whose time is at least this one, or the size. */
  public int firstAtOrAfter(int time) {
    int found = Arrays.binarySearch(keys, 0, size, (long) time << TIME_SHIFT);
    return found >= 0 ? found : -found - 1;
  }

  public int spi(int i) {
    return TriggerRows.spiOf(rowsOfBoard[board(i)].info(row(i)));
  }

  int row(int i) {
    return (int) keys[i] & ((1 << ROW_BITS) - 1);
  }
}
