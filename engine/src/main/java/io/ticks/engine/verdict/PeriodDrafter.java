package io.ticks.engine.verdict;

import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.Periods;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.slice.Slice;
import java.util.ArrayList;
import java.util.List;

/** Drafts the slices of one period, so that no verdict reaches into another. */
public final class PeriodDrafter {
  private final Periods periods;
  private final SliceDrafter drafter;
  private final Verdicts verdicts;

  public PeriodDrafter(Period period, Periods periods, SubarrayHealth health, Verdicts verdicts) {
    this.periods = periods;
    this.verdicts = verdicts;
    drafter = new SliceDrafter(health, period.telescopes(), period.setup(), period.layout());
  }

  /** Takes a slice that has just been searched. {@code doubt} says why it may lack triggers. */
  public void draft(Period period, Slice slice, SliceSearch search, String doubt, long nowMillis) {
    SliceDraft draft = drafter.draft(slice, search, doubt, nowMillis);
    for (DraftVerdict verdict : draft.slice().verdicts()) {
      if (verdict.startNanos() < period.fromNanos() || verdict.endNanos() > period.untilNanos()) {
        draft = draft.with(draft.slice().with(cut(draft.slice().verdicts(), period)));
        break;
      }
    }
    verdicts.add(new PeriodDraft(period.key(), draft));
  }

  /** Says that no more drafts of the period follow. */
  public void end(Period period) {
    verdicts.add(new PeriodDraft(period.key(), null));
  }

  /**
   * A stretch that reaches back past the period's start leaves an empty verdict in each earlier
   * period.
   */
  private List<DraftVerdict> cut(List<DraftVerdict> whole, Period period) {
    List<DraftVerdict> parts = new ArrayList<>();
    for (DraftVerdict verdict : whole) {
      long start = verdict.startNanos();
      while (start < period.fromNanos()) {
        Period earlier = periods.at(verdict.telescopeId(), start);
        long end = Math.min(earlier.untilNanos(), period.fromNanos());
        parts.add(verdict.empty(start, end, earlier.key().obsId()));
        start = end;
      }
      parts.add(verdict.within(start, Math.min(verdict.endNanos(), period.untilNanos())));
    }
    return parts;
  }
}
