package io.ticks.engine.proof;

import io.ticks.engine.model.Slicing;
import java.util.Arrays;

/** A slice in the history, with running totals that make the sums over any stretch cheap. */
final class CountedSlice {
  final SliceEvidence evidence;

  // What all slices before it in the history held. Only differences mean anything.
  private long slicesBefore;
  private final long[] triggersBefore;

  CountedSlice(SliceEvidence evidence) {
    this.evidence = evidence;
    triggersBefore = new long[evidence.triggers().length];
  }

  long index() {
    return evidence.index();
  }

  void follow(CountedSlice previous) {
    slicesBefore = previous.slicesBefore + 1;
    Arrays.setAll(
        triggersBefore,
        place -> previous.triggersBefore[place] + previous.evidence.triggers()[place]);
  }

  /** The whole of this slice, for two telescopes. */
  Gap whole(int first, int second) {
    return new Gap(Slicing.CORE_NANOS, evidence.triggers()[first], evidence.triggers()[second]);
  }

  /** From the start of this slice to the start of a later one. */
  Gap until(CountedSlice later, int first, int second) {
    return new Gap(
        (later.slicesBefore - slicesBefore) * Slicing.CORE_NANOS,
        later.triggersBefore[first] - triggersBefore[first],
        later.triggersBefore[second] - triggersBefore[second]);
  }

  /** From the start of this slice to the end of a later one, or of itself. */
  Gap through(CountedSlice later, int first, int second) {
    return until(later, first, second).plus(later.whole(first, second));
  }

  /** From the end of this slice to the start of a later one. */
  Gap between(CountedSlice later, int first, int second) {
    Gap all = until(later, first, second);
    Gap own = whole(first, second);
    return new Gap(
        all.nanos() - own.nanos(),
        all.firstTriggers() - own.firstTriggers(),
        all.secondTriggers() - own.secondTriggers());
  }
}
