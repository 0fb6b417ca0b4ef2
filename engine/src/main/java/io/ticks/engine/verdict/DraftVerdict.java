package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.slice.Slice;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * What one camera would keep of a slice, if the timing is right. This is a stored format.
 *
 * @param doubt why this camera must keep all in any case, or empty
 * @param kept for each trigger to keep, its read-out counter and then its reason's code
 * @param eventIds those of the triggers to keep
 */
record DraftVerdict(
    int telescopeId,
    long startNanos,
    long endNanos,
    String doubt,
    long firstCounter,
    int readoutCount,
    long[] kept,
    long[] eventIds,
    long obsId) {
  /** A longer list might not fit in a record. */
  private static final int MAX_LISTED = 36_000;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  static DraftVerdict of(
      Telescope telescope,
      Slice slice,
      int place,
      SliceSearch search,
      Policy policy,
      String doubt) {
    Slice.Piece piece = Objects.requireNonNull(slice.pieces[place]);
    Slice.RowRange core = slice.core(place, telescope.delayNanos());
    long[] kept = new long[core.size()];
    long[] eventIds = new long[core.size()];
    byte[] roles = search.roles(place);
    int size = 0;
    long firstCounter = 0;
    int judged = 0;
    for (int row = core.from(); row < core.to(); row++) {
      int info = piece.rows.info(row);
      if (!TriggerRows.isBusy(info)) {
        long counter = piece.rows.counters(row) >>> 32;
        firstCounter = judged++ == 0 ? counter : firstCounter;
        KeepReason reason = KeepReason.of(TriggerRows.spiOf(info), roles[row], policy);
        if (reason == null
            && policy.sampleLone() > 0
            && KeepReason.isSampled(
                telescope.id(), piece.rows.stampNanos(row), policy.sampleLone())) {
          reason = KeepReason.SAMPLE;
        }
        if (reason != null) {
          eventIds[size] = search.eventId(place, row, piece.rows.stampNanos(row));
          kept[size++] = counter << KeepReason.CODE_BITS | reason.code;
        }
      }
    }
    boolean fits = size <= MAX_LISTED;
    return new DraftVerdict(
        telescope.id(),
        Math.max(0, piece.verdictStartNanos + telescope.delayNanos()),
        slice.coreEndNanos() + telescope.delayNanos(),
        fits ? doubt : "too many triggers to list",
        firstCounter,
        judged,
        Arrays.copyOf(kept, fits ? size : 0),
        Arrays.copyOf(eventIds, fits ? size : 0),
        search.obsId());
  }

  /** This verdict with a doubt, unless it has one already. */
  DraftVerdict inDoubt(String why) {
    return doubt.isEmpty()
        ? new DraftVerdict(
            telescopeId,
            startNanos,
            endNanos,
            why,
            firstCounter,
            readoutCount,
            kept,
            eventIds,
            obsId)
        : this;
  }

  /** This verdict with another stretch, which holds all its triggers. */
  DraftVerdict within(long start, long end) {
    return new DraftVerdict(
        telescopeId, start, end, doubt, firstCounter, readoutCount, kept, eventIds, obsId);
  }

  /**
   * The verdict for a part of this one's stretch that has no trigger, and is of that observation.
   */
  DraftVerdict empty(long start, long end, long earlierObsId) {
    return new DraftVerdict(
        telescopeId, start, end, doubt, 0, 0, new long[0], new long[0], earlierObsId);
  }

  static DraftVerdict read(VarintReader in) {
    return new DraftVerdict(
        in.nextInt(),
        in.next(),
        in.next(),
        Fields.text(in),
        in.next(),
        in.nextInt(),
        Fields.numbers(in),
        Fields.numbers(in),
        in.next());
  }

  void write(VarintWriter out) {
    Fields.putText(out.put(telescopeId).put(startNanos).put(endNanos), doubt);
    Fields.putNumbers(out.put(firstCounter).put(readoutCount), kept);
    Fields.putNumbers(out, eventIds);
    out.put(obsId);
  }

  /** Publishes it as the Avro binary of a {@code Verdict}, with a doubt about the slice or none. */
  void publish(String sliceDoubt, VarintWriter out, Results results) {
    String why = sliceDoubt.isEmpty() ? doubt : sliceDoubt;
    out.clear()
        .put(telescopeId)
        .put(startNanos / NANOS_PER_SECOND)
        .put(startNanos % NANOS_PER_SECOND)
        .put(endNanos / NANOS_PER_SECOND)
        .put(endNanos % NANOS_PER_SECOND);
    Fields.putText(out.put(!why.isEmpty()), why);
    out.put(firstCounter).put(readoutCount);
    if (kept.length > 0) {
      out.put(kept.length);
    }
    for (int i = 0; i < kept.length; i++) {
      long entry = kept[i];
      byte[] label = KeepReason.ofCode((int) entry & ((1 << KeepReason.CODE_BITS) - 1)).label;
      out.put(entry >>> KeepReason.CODE_BITS).putBytes(label, label.length).put(eventIds[i]);
    }
    results.verdict(telescopeId, !why.isEmpty(), out.put(0).put(obsId));
  }
}
