package io.ticks.engine.proof;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.search.Timeline;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts how each pair of telescopes met in a slice, whatever the rule makes of it. */
public final class PairCounter {
  /** A trigger is paired with this many before it at most, so that a large shower stays cheap. */
  private static final int MAX_PARTNERS = 8;

  /** A slice's further pairs are passed over, so that its evidence stays small. */
  private static final int MAX_PAIRS = 4096;

  private static final class Pair {
    final int first;
    final int second;
    int centred;
    int offCentre;
    Gap head = Gap.NONE;
    Gap longest = Gap.NONE;
    // When they last met, and how many triggers each had had by then.
    int lastTime;
    long firstSeen;
    long secondSeen;

    Pair(int first, int second, int coreStart) {
      this.first = first;
      this.second = second;
      lastTime = coreStart;
    }

    void meet(int time, long[] seen) {
      if (centred++ == 0) {
        head = gapUntil(time, seen, 1);
      } else if (time - lastTime > longest.nanos()) {
        longest = gapUntil(time, seen, 1);
      }
      lastTime = time;
      firstSeen = seen[first];
      secondSeen = seen[second];
    }

    Gap gapUntil(int time, long[] seen, int closing) {
      return new Gap(
          time - lastTime,
          Math.max(0, seen[first] - firstSeen - closing),
          Math.max(0, seen[second] - secondSeen - closing));
    }
  }

  private final int boards;
  private final int windowNanos;
  private final Policy policy;
  private final @Nullable Pair[] byPlaces;
  private final List<Pair> met = new ArrayList<>();

  public PairCounter(int boards, Rule rule, Policy policy) {
    this.boards = boards;
    this.policy = policy;
    windowNanos = (int) rule.windowNanos();
    byPlaces = new Pair[boards * boards];
  }

  public SliceEvidence count(long index, Timeline timeline) {
    int coreEnd = timeline.coreStart() + (int) Slicing.CORE_NANOS;
    long[] seen = new long[boards];
    for (int i = timeline.firstAtOrAfter(timeline.coreStart()),
            end = timeline.firstAtOrAfter(coreEnd);
        i < end;
        i++) {
      seen[timeline.board(i)]++;
      if (i > 0 && timeline.time(i) - timeline.time(i - 1) <= 2 * windowNanos) {
        pairUp(timeline, i, seen);
      }
    }
    List<PairCounts> pairs = new ArrayList<>(met.size());
    for (Pair pair : met) {
      byPlaces[pair.first * boards + pair.second] = null;
      pairs.add(
          new PairCounts(
              pair.first,
              pair.second,
              pair.centred,
              pair.offCentre,
              pair.head,
              pair.longest,
              pair.gapUntil(coreEnd, seen, 0)));
    }
    met.clear();
    return new SliceEvidence(index, seen, pairs);
  }

  private void pairUp(Timeline timeline, int i, long[] seen) {
    int time = timeline.time(i);
    int board = timeline.board(i);
    // Pedestals and the like come at fixed intervals, so they also meet when a clock is off.
    boolean special = policy.isSpecial(timeline.spi(i));
    for (int j = i - 1; j >= Math.max(0, i - MAX_PARTNERS); j--) {
      int apart = time - timeline.time(j);
      if (apart > 2 * windowNanos) {
        return;
      }
      int other = timeline.board(j);
      if (other == board || (special && policy.isSpecial(timeline.spi(j)))) {
        continue;
      }
      Pair pair = pairOf(Math.min(board, other), Math.max(board, other), timeline);
      if (pair == null) {
        continue;
      }
      if (2 * apart <= windowNanos) {
        pair.meet(time, seen);
      } else {
        pair.offCentre++;
      }
    }
  }

  private @Nullable Pair pairOf(int first, int second, Timeline timeline) {
    Pair pair = byPlaces[first * boards + second];
    if (pair == null && met.size() < MAX_PAIRS) {
      pair = new Pair(first, second, timeline.coreStart());
      byPlaces[first * boards + second] = pair;
      met.add(pair);
    }
    return pair;
  }
}
