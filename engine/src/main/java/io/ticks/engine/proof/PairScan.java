package io.ticks.engine.proof;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.search.Timeline;
import java.util.BitSet;

/**
 * Goes through one slice's triggers in order of time, and tells the pairs of those that are close.
 */
final class PairScan {
  /** A trigger is paired with this many before it at most, so that a large shower stays cheap. */
  private static final int MAX_PARTNERS = 8;

  /** The shapes of the peaks are learnt from a slice's <i>head</i>, its first so many triggers. */
  private static final int HEAD_TRIGGERS = 8192;

  /** Each telescope's triggers, by its place, and their sum. */
  final int[] seen;

  int total;

  /** The same for the head, and how long that is. */
  final int[] seenInHead;

  final int headNanos;

  private final Pairs pairs;
  private final Timeline timeline;
  private final BitSet active;
  private final Policy policy;
  private final boolean whole;

  // The places and times of the latest triggers, in a ring.
  private final int[] places = new int[MAX_PARTNERS];
  private final int[] times = new int[MAX_PARTNERS];

  /** {@code whole} is false if the slice may lack triggers. */
  PairScan(Pairs pairs, Timeline timeline, BitSet active, Policy policy, boolean whole) {
    this.pairs = pairs;
    this.timeline = timeline;
    this.active = active;
    this.policy = policy;
    this.whole = whole;
    seen = new int[pairs.watches.size()];
    int start = timeline.firstAtOrAfter(timeline.coreStart());
    int end = timeline.firstAtOrAfter(timeline.coreStart() + (int) Slicing.CORE_NANOS);
    int headEnd = Math.min(end, start + HEAD_TRIGGERS);
    scan(start, headEnd, 2 * pairs.windowNanos, true);
    seenInHead = seen.clone();
    headNanos =
        headEnd == end
            ? (int) Slicing.CORE_NANOS
            : timeline.time(headEnd) - timeline.coreStart() + 1;
    if (headEnd < end) {
      scan(headEnd, end, pairs.all().stream().mapToInt(Pair::peakNanos).max().orElse(0), false);
    }
  }

  private void scan(int from, int to, int reachNanos, boolean learning) {
    for (int i = from; i < to; i++) {
      int place = timeline.board(i);
      // Pedestals and the like come at fixed intervals, so they also meet when a clock is off.
      if (!active.get(place) || policy.isSpecial(timeline.spi(i))) {
        continue;
      }
      int time = timeline.time(i) - timeline.coreStart();
      seen[place]++;
      for (int j = total - 1; j >= Math.max(0, total - MAX_PARTNERS); j--) {
        int apart = time - times[j & (MAX_PARTNERS - 1)];
        if (apart > reachNanos) {
          break;
        }
        Pair pair = pairs.of(place, places[j & (MAX_PARTNERS - 1)]);
        if (pair != null && learning) {
          pair.learn(apart);
        }
        if (pair != null && apart <= pair.peakNanos()) {
          meet(pair, whole ? time : 0);
        }
      }
      places[total & (MAX_PARTNERS - 1)] = place;
      times[total++ & (MAX_PARTNERS - 1)] = time;
    }
  }

  private void meet(Pair pair, int nanos) {
    int first = seen[pair.first];
    int second = seen[pair.second];
    pair.watch.meet(first, second, nanos);
    if (pair.isLink()) {
      pairs.watches.get(pair.first).meet(first, total + 1 - first, 0);
      pairs.watches.get(pair.second).meet(second, total + 1 - second, 0);
    }
  }
}
