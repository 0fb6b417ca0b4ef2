package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.slice.Slice;
import io.ticks.protocol.TriggerClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The triggers of a slice that may join a coincidence, ordered by corrected time and then by
 * telescope. Threads share a large slice by bands of its time.
 */
public final class Timeline {
  // A key is: corrected time from the origin (30 bits) | board (10 bits) | row in its piece (23
  // bits).
  private static final int ROW_BITS = 23;
  static final int TIME_SHIFT = 33;
  private static final int BOARD_MASK = (1 << (TIME_SHIFT - ROW_BITS)) - 1;

  /** Fewer triggers are sorted sooner than they are handed to another thread. */
  private static final int MIN_BAND_TRIGGERS = 4096;

  private final List<Telescope> telescopes;
  private final Slicing slicing;
  private final Set<TriggerClass> excluded;
  private final long spanNanos;
  private final SortedBand[] bands;
  private final List<Pointings.Span> spans = new ArrayList<>();
  private long[] keys = new long[0];
  private int size;
  private long originNanos;
  private int coreStart;
  private final TriggerRows[] rowsOfBoard;

  Timeline(List<Telescope> telescopes, Slicing slicing, Set<TriggerClass> excluded, int threads) {
    this.telescopes = telescopes;
    this.slicing = slicing;
    this.excluded = excluded;
    rowsOfBoard = new TriggerRows[telescopes.size()];
    spanNanos = slicing.high(0) - slicing.low(0) + 2 * slicing.geometryNanos();
    bands = new SortedBand[threads];
    Arrays.setAll(bands, band -> new SortedBand(spanNanos));
  }

  /** Returns whether several boards have triggers in it. */
  boolean load(Slice slice, Pointings pointings) {
    long low = slicing.low(slice.index);
    originNanos = low - slicing.geometryNanos();
    coreStart = (int) (slice.coreStartNanos() - originNanos);
    spans.clear();
    for (long from = low;
        from < slicing.high(slice.index);
        from = spans.get(spans.size() - 1).untilNanos()) {
      spans.add(pointings.spanAt(from));
    }
    for (int board = 0; board < slice.pieces.length; board++) {
      Slice.Piece piece = slice.pieces[board];
      if (piece != null) {
        rowsOfBoard[board] = piece.rows;
      }
    }
    int count = Math.max(1, Math.min(bands.length, slice.triggers / MIN_BAND_TRIGGERS));
    SortedBand all = bands[0];
    if (count == 1) {
      fill(all, slice, 0, spanNanos);
    } else {
      IntStream.range(0, count)
          .parallel()
          .forEach(
              band ->
                  fill(
                      bands[band],
                      slice,
                      spanNanos * band / count,
                      spanNanos * (band + 1) / count));
    }
    for (int band = 1; band < count; band++) {
      all.makeRoom(bands[band].size);
      System.arraycopy(bands[band].keys, 0, all.keys, all.size, bands[band].size);
      all.size += bands[band].size;
    }
    keys = all.keys;
    size = all.size;
    for (int i = 1; i < size; i++) {
      if (board(i) != board(0)) {
        return true;
      }
    }
    return false;
  }

  /** Sorts the triggers from one {@link #time} up to another. */
  private void fill(SortedBand band, Slice slice, long fromTime, long untilTime) {
    band.size = 0;
    for (int board = 0; board < slice.pieces.length; board++) {
      long from = slicing.low(slice.index);
      for (int i = 0; i < spans.size() && slice.pieces[board] != null; i++) {
        int leadNanos = spans.get(i).leadNanos()[board];
        long until = Math.min(slicing.high(slice.index), spans.get(i).untilNanos());
        gather(
            band,
            board,
            Math.max(from, originNanos + fromTime - leadNanos),
            Math.min(until, originNanos + untilTime - leadNanos),
            leadNanos);
        from = until;
      }
    }
    band.sort();
  }

  private void gather(SortedBand band, int board, long fromNanos, long untilNanos, int leadNanos) {
    TriggerRows rows = rowsOfBoard[board];
    long delay = telescopes.get(board).delayNanos();
    long shift = leadNanos - delay - originNanos;
    int start = rows.firstAtOrAfter(fromNanos + delay, 0, rows.size());
    int end = rows.firstAtOrAfter(untilNanos + delay, start, rows.size());
    boolean all = excluded.isEmpty();
    band.makeRoom(end - start);
    long[] into = band.keys;
    int at = band.size;
    for (int row = start; row < end; row++) {
      int info = rows.info(row);
      if (TriggerRows.isTimeValid(info)
          && (all || !excluded.contains(TriggerClass.of(TriggerRows.spiOf(info))))) {
        into[at++] = (rows.stampNanos(row) + shift) << TIME_SHIFT | (long) board << ROW_BITS | row;
      }
    }
    band.size = at;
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
    return spans.get(0).direction();
  }

  /** What the pointing adds to a board's stamps in the middle of the core. */
  int leadNanos(int board) {
    long middle = originNanos + coreStart + Slicing.CORE_NANOS / 2;
    int i = 0;
    while (spans.get(i).untilNanos() <= middle) {
      i++;
    }
    return spans.get(i).leadNanos()[board];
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
