package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.Periods;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.slice.Slice;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.KeepReason;
import io.ticks.schemas.internal.codec.KeptTriggers;
import java.util.List;
import java.util.Objects;

/** Lists what one camera would keep of a slice, if the timing is right. */
final class VerdictLists {
  /** A longer list might not fit in a record. */
  private static final int MAX_LISTED = 36_000;

  private VerdictLists() {}

  /** {@code doubt} says why this camera must keep all in any case, or is empty. */
  static CameraVerdict of(
      Telescope telescope,
      Slice slice,
      int place,
      SliceSearch search,
      Policy policy,
      String doubt) {
    Slice.Piece piece = Objects.requireNonNull(slice.pieces[place]);
    Slice.RowRange core = slice.core(place, telescope.delayNanos());
    KeptTriggers kept = new KeptTriggers(core.size());
    byte[] roles = search.roles(place);
    long idShiftNanos = search.idShiftNanos(place);
    long firstCounter = 0;
    int judged = 0;
    for (int row = core.from(); row < core.to(); row++) {
      int info = piece.rows.info(row);
      if (!TriggerRows.isBusy(info)) {
        long counter = piece.rows.counters(row) >>> 32;
        long stampNanos = piece.rows.stampNanos(row);
        firstCounter = judged++ == 0 ? counter : firstCounter;
        KeepReason reason = KeepRule.of(TriggerRows.spiOf(info), roles[row], policy);
        if (reason == null
            && policy.sampleLone() > 0
            && KeepRule.isSampled(telescope.id(), stampNanos, policy.sampleLone())) {
          reason = KeepReason.SAMPLE;
        }
        if (reason != null) {
          kept.add(counter, reason, search.eventId(place, row, stampNanos + idShiftNanos));
        }
      }
    }
    boolean fits = kept.size() <= MAX_LISTED;
    return new CameraVerdict(
        telescope.id(),
        Math.max(0, piece.verdictStartNanos + telescope.delayNanos()),
        slice.coreEndNanos() + telescope.delayNanos(),
        fits ? doubt : KeepAllReason.TOO_MANY.text(),
        firstCounter,
        judged,
        search.ids().obsId(),
        idShiftNanos,
        search.ids().perNanosecond(),
        fits ? kept : KeptTriggers.NONE);
  }

  /**
   * Keeps verdicts within their period. A stretch that reaches back past its start leaves an empty
   * verdict in each earlier period.
   */
  static void addCut(
      CameraVerdict verdict, Period period, Periods periods, List<CameraVerdict> out) {
    long start = verdict.startNanos();
    while (start < period.fromNanos()) {
      Period earlier = periods.at(verdict.telescopeId(), start);
      long end = Math.min(earlier.untilNanos(), period.fromNanos());
      out.add(
          new CameraVerdict(
              verdict.telescopeId(),
              start,
              end,
              verdict.keepAllReason(),
              0,
              0,
              earlier.key().obsId(),
              0,
              1,
              KeptTriggers.NONE));
      start = end;
    }
    out.add(
        verdict.with(
            start, Math.min(verdict.endNanos(), period.untilNanos()), verdict.keepAllReason()));
  }
}
