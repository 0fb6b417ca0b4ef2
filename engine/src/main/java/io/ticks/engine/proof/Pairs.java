package io.ticks.engine.proof;

import io.ticks.engine.model.Policy;
import io.ticks.engine.search.Timeline;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows how a subarray's telescopes meet, slice by slice, whatever the rule makes of it. */
final class Pairs {
  /** Past this many, the pairs that have met only once make room. */
  private static final int MAX_PAIRS = 8192;

  /** Logarithms are slow, so what has been learnt is applied only in one slice of so many. */
  private static final int FIT_SLICES = 8;

  /** For each telescope, the watch on its meetings with any of its links. */
  final List<MeetingWatch> watches;

  final int windowNanos;

  private final List<Pair> all = new ArrayList<>();
  private final @Nullable Pair[] byPlaces;
  private final int boards;
  private final Policy policy;
  private int links;

  Pairs(int boards, int windowNanos, Policy policy) {
    this.boards = boards;
    this.windowNanos = windowNanos;
    this.policy = policy;
    byPlaces = new Pair[boards * boards];
    watches = Stream.generate(MeetingWatch::new).limit(boards).toList();
  }

  List<Pair> all() {
    return all;
  }

  /**
   * Takes in a slice, and returns the pairs of its active telescopes.
   *
   * @param whole false if it may lack triggers, so that a missed meeting is no cause for alarm
   */
  List<Pair> count(long index, Timeline timeline, BitSet active, boolean whole) {
    all.forEach(pair -> pair.watch.beginSlice());
    watches.forEach(MeetingWatch::beginSlice);
    PairScan scan = new PairScan(this, timeline, active, policy, whole);
    List<Pair> present = new ArrayList<>();
    double[] chance = new double[boards];
    double[] meetings = new double[boards];
    int linked = 0;
    for (Pair pair : all) {
      if (active.get(pair.first) && active.get(pair.second)) {
        present.add(pair);
        pair.endSlice(index, scan, whole);
        if (isDue(pair.watch, index + pair.second)) {
          pair.fit(links);
        }
        if (pair.isLink()) {
          linked++;
          for (int place : new int[] {pair.first, pair.second}) {
            meetings[place] += pair.watch.perSlice();
            chance[place] += pair.watch.perSlice() * pair.chanceShare();
          }
        }
      }
    }
    links = linked;
    for (int place = 0; place < boards; place++) {
      MeetingWatch watch = watches.get(place);
      if (meetings[place] == 0) {
        watch.rest();
      } else {
        // Its partners may just have paused, so only pairs raise an alarm.
        watch.endSlice(index, scan.seen[place], scan.total - scan.seen[place], 0);
        if (isDue(watch, index + place)) {
          watch.fit(Math.min(1, chance[place] / meetings[place]), boards);
        }
      }
    }
    forget(all.size() < MAX_PAIRS ? 0.3 : 1.5);
    return present;
  }

  private static boolean isDue(MeetingWatch watch, long turn) {
    return turn % FIT_SLICES == 0 || watch.hasNews();
  }

  /** The pair of two places, which is made if there is room for it. */
  @Nullable Pair of(int one, int other) {
    int first = Math.min(one, other);
    int second = Math.max(one, other);
    if (byPlaces[first * boards + second] == null && one != other && all.size() < MAX_PAIRS) {
      add(new Pair(first, second, windowNanos));
    }
    return byPlaces[first * boards + second];
  }

  private void add(Pair pair) {
    byPlaces[pair.first * boards + pair.second] = pair;
    all.add(pair);
  }

  private void forget(double leastWeight) {
    all.removeIf(
        pair -> {
          boolean gone = pair.weight() < leastWeight;
          if (gone) {
            byPlaces[pair.first * boards + pair.second] = null;
          }
          return gone;
        });
  }

  void write(VarintWriter out) {
    Fields.putList(out.put(links), all, Pair::write);
    Fields.putList(out, watches, MeetingWatch::write);
  }

  /** Forgets what it reads unless it is {@code valid}. */
  void read(VarintReader in, boolean valid) {
    links = in.nextInt();
    Fields.list(in, Pair::read).stream().filter(pair -> valid).forEach(this::add);
    for (int place = 0, count = in.nextInt(); place < count; place++) {
      (valid ? watches.get(place) : new MeetingWatch()).read(in);
    }
  }
}
