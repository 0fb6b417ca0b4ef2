package io.ticks.archive.tally;

import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lets each coincidence and verdict through once, though an app that has lost its offsets and state
 * publishes them again. Slices may come in any order, but a slice's coincidences come in order of
 * time.
 */
final class DistinctResults {
  private static final long SLICE_NANOS = 25_000_000;
  private static final int PAGE_SLICES = 1024;

  private record Page(int subarray, long index) {}

  private record Judged(Intervals nanos, Intervals counters) {}

  /** For each slice, how far into it coincidences have come. */
  private final Map<Page, int[]> reached = new HashMap<>();

  private final Map<Integer, Judged> judged = new HashMap<>();
  private long repeats;

  boolean isNew(Coincidence coincidence) {
    long nanos = RecordTimes.of(coincidence);
    long slice = Math.floorDiv(nanos, SLICE_NANOS);
    int[] page =
        reached.computeIfAbsent(
            new Page(coincidence.getSubarray(), Math.floorDiv(slice, PAGE_SLICES)),
            key -> new int[PAGE_SLICES]);
    int place = Math.floorMod(slice, PAGE_SLICES);
    int inSlice = (int) (nanos - slice * SLICE_NANOS);
    if (inSlice < page[place]) {
      repeats++;
      return false;
    }
    page[place] = inSlice + 1;
    return true;
  }

  /** A verdict on late triggers repeats the time of another, and one after a reset its counters. */
  boolean isNew(Verdict verdict) {
    Judged known =
        judged.computeIfAbsent(
            verdict.getTelescopeId(), id -> new Judged(new Intervals(), new Intervals()));
    Stretch stretch = RecordTimes.of(verdict);
    long first = verdict.getFirstReadoutCounter();
    long end = first + verdict.getReadoutCount();
    if (known.nanos().covers(stretch.fromNanos(), stretch.toNanos())
        && known.counters().covers(first, end)) {
      repeats += verdict.getReadoutCount() > 0 ? 1 : 0;
      return false;
    }
    known.nanos().add(stretch.fromNanos(), stretch.toNanos());
    known.counters().add(first, end);
    return true;
  }

  List<String> notes() {
    return repeats == 0
        ? List.of()
        : List.of(
            repeats
                + " coincidences and verdicts were published twice, as by an app that lost its offsets and state. Each counts once.");
  }
}
