package io.ticks.engine.verdict;

import io.ticks.engine.period.PeriodKey;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The draft of one of a period's slices. This is a stored format.
 *
 * @param draft none, to say that the period has ended
 */
record PeriodDraft(PeriodKey period, @Nullable SliceDraft draft) {
  static final Comparator<PeriodDraft> IN_TIME =
      Comparator.comparing(PeriodDraft::period)
          .thenComparingLong(
              each -> each.draft == null ? Long.MAX_VALUE : each.draft.slice().index());

  static PeriodDraft read(VarintReader in) {
    return new PeriodDraft(PeriodKey.read(in), in.nextBoolean() ? SliceDraft.read(in) : null);
  }

  void write(VarintWriter out) {
    period.write(out).put(draft != null);
    if (draft != null) {
      draft.write(out);
    }
  }
}
