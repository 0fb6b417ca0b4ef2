package io.ticks.engine.slice;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.agrona.collections.Long2ObjectHashMap;

/** The slices of one subarray that have triggers and are not decided yet. */
public final class OpenSlices {
  /**
   * How some triggers came.
   *
   * @param incomplete their board may have had others since its last verdict
   * @param verdictStartNanos gives, from the start of a core, where the board's verdict starts
   */
  public record Arrival(
      long millis, boolean afterJump, boolean incomplete, LongUnaryOperator verdictStartNanos) {
    public static Arrival withoutProgress(long millis) {
      return new Arrival(millis, false, true, coreStart -> coreStart);
    }
  }

  private final List<Telescope> telescopes;
  private final Slicing slicing;

  private final List<Slice> oldestFirst = new ArrayList<>();
  private final Long2ObjectHashMap<Slice> byIndex = new Long2ObjectHashMap<>();
  private long nextSerial;
  private long triggers;

  public OpenSlices(List<Telescope> telescopes, Slicing slicing) {
    this.telescopes = telescopes;
    this.slicing = slicing;
  }

  /** Places a stretch of one board's triggers, whose stamps rise, in their slices. */
  public void place(int board, TriggerRows rows, int from, int to, Arrival arrival) {
    long delay = telescopes.get(board).delayNanos();
    long index = Long.MIN_VALUE;
    for (int start = from;
        start < to;
        start = rows.firstAtOrAfter(slicing.low(++index) + delay, start, to)) {
      index = Math.max(index, slicing.firstSliceWith(rows.stampNanos(start) - delay));

      int end = rows.firstAtOrAfter(slicing.high(index) + delay, start, to);
      Slice slice = sliceFor(index, board, rows.stampNanos(start) - delay, arrival);
      Slice.Piece piece = slice.add(board, rows, start, end);
      piece.reachNanos = rows.stampNanos(end - 1) - delay;
      piece.incomplete |= arrival.incomplete();
      slice.lastArrivalMillis = Math.max(slice.lastArrivalMillis, arrival.millis());
      triggers += end - start;
      int core = rows.firstAtOrAfter(slice.coreStartNanos() + delay, start, end);
      if (piece.verdictStartNanos == BoardHealth.NONE
          && core < end
          && rows.stampNanos(core) - delay < slice.coreEndNanos()) {
        piece.verdictStartNanos = arrival.verdictStartNanos().applyAsLong(slice.coreStartNanos());
      }
    }
  }

  /** Keeps a board whose clock now goes back out of the slices from before the jump. */
  public void leaveAll(int board) {
    for (Slice slice : oldestFirst) {
      if (!slice.afterJump) {
        slice.piece(board, 0).reachNanos = Long.MAX_VALUE;
      }
    }
  }

  /** The latest slice that the board is in the middle of, or else the first it has not been in. */
  private Slice sliceFor(long index, int board, long nanos, Arrival arrival) {
    Slice chosen = null;
    for (Slice slice = byIndex.get(index); slice != null; slice = slice.again) {
      Slice.Piece piece = slice.pieces[board];
      if (piece != null) {
        chosen = piece.reachNanos < nanos ? slice : null;
      } else if (chosen == null) {
        chosen = slice;
      }
    }
    return chosen != null
        ? chosen
        : add(
            new Slice(index, nextSerial, arrival.millis(), arrival.afterJump(), telescopes.size()));
  }

  private Slice add(Slice slice) {
    nextSerial = slice.serial + 1;
    triggers += slice.triggers;
    oldestFirst.add(slice);
    link(slice);
    return slice;
  }

  private void link(Slice slice) {
    slice.again = null;
    Slice last = byIndex.get(slice.index);
    if (last == null) {
      byIndex.put(slice.index, slice);
      return;
    }
    while (last.again != null) {
      last = last.again;
    }
    last.again = slice;
  }

  /** Removes the slices that are due, and returns them in time order. */
  public List<Slice> remove(Predicate<Slice> due) {
    List<Slice> removed = new ArrayList<>();
    oldestFirst.removeIf(slice -> due.test(slice) && removed.add(slice));
    if (!removed.isEmpty()) {
      byIndex.clear();
      oldestFirst.forEach(this::link);
      removed.forEach(slice -> triggers -= slice.triggers);
      removed.sort(Comparator.comparingLong(slice -> slice.index));
    }
    return removed;
  }

  /** Those that end by this time and whose coincidences are not published, in time order. */
  public List<Slice> unpublishedBefore(long nanos) {
    return oldestFirst.stream()
        .filter(slice -> slice.publishedDigest == 0 && slicing.high(slice.index) <= nanos)
        .sorted(Comparator.comparingLong(slice -> slice.index))
        .toList();
  }

  public List<Slice> all() {
    return oldestFirst;
  }

  public long triggers() {
    return triggers;
  }

  void checkpoint(VarintWriter snapshot) {
    Fields.putList(
        snapshot, oldestFirst, (slice, out) -> SliceSnapshots.write(slice, telescopes, out));
  }

  void restore(VarintReader snapshot) {
    List<Integer> ids = telescopes.stream().map(Telescope::id).toList();
    Fields.list(snapshot, in -> SliceSnapshots.read(in, ids)).forEach(this::add);
  }
}
