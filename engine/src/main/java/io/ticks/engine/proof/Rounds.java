package io.ticks.engine.proof;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * Cuts time into <i>rounds</i>. One ends as soon as the meetings within it connect all active
 * telescopes, and the next starts from nothing. A slice needs two rounds on each side: when two
 * clocks make the same step a moment apart, one round can link the later one to both sides.
 */
final class Rounds {
  private static final int NEEDED = 2;

  /** A telescope that meets less often than this in a slice is slow. */
  private static final double SLOW_MEETINGS = 0.25;

  /** Enough for the oldest slice that may be waiting. */
  private static final long MAX_ROUNDS = 2 * TimingProof.REACH_SLICES;

  /** The slices of a round, and the telescopes that it connected. */
  private record Round(long from, long until, BitSet connected) {
    boolean covers(BitSet places) {
      BitSet rest = (BitSet) places.clone();
      rest.andNot(connected);
      return rest.isEmpty();
    }
  }

  private final Deque<Round> newestFirst = new ArrayDeque<>();
  private long from = Long.MAX_VALUE;
  private long until = Long.MIN_VALUE;

  /** How many slices the current round has taken. */
  private long age;

  /** The groups that the longest recent round waited for, and that round's slices. */
  private List<BitSet> slowest = List.of();

  private long slowestSlices;
  private long slowestUntil;

  /** Takes a slice whose pairs have been counted, and says whether it completes a round. */
  boolean add(long index, BitSet active, List<Pair> present, Pairs pairs) {
    from = Math.min(from, index);
    until = Math.max(until, index);
    Groups groups = Agreement.among(active, present, pairs.watches);
    age++;
    if (groups.isWhole()) {
      newestFirst.addFirst(new Round(from, until, active));
      if (newestFirst.size() > MAX_ROUNDS) {
        newestFirst.removeLast();
      }
    } else if (age >= slowestSlices
        || Math.abs(index - slowestUntil) > 2 * TimingProof.REACH_SLICES) {
      slowest = groups.outsideLargest();
      slowestSlices = Math.min(age, TimingProof.REACH_SLICES / 2);
      slowestUntil = index;
    }
    if (groups.isWhole()
        || age > TimingProof.REACH_SLICES
        || until - from >= TimingProof.REACH_SLICES) {
      start(pairs);
    } else {
      awaitSlow(groups, active, pairs);
    }
    return groups.isWhole();
  }

  /**
   * While all the others agree and no slow telescope has met one, the round keeps starting again.
   * Their next meetings then count for the slices so far, as if they had been in a later round.
   */
  private void awaitSlow(Groups groups, BitSet active, Pairs pairs) {
    BitSet slow = new BitSet();
    active.stream()
        .filter(place -> pairs.watches.get(place).perSlice() < SLOW_MEETINGS)
        .forEach(slow::set);
    if (active.cardinality() - slow.cardinality() > 1
        && slow.stream().allMatch(place -> pairs.watches.get(place).roundMeetings == 0)
        && active.stream().filter(place -> !slow.get(place)).map(groups::of).distinct().count()
            == 1) {
      restart(pairs, slow);
    }
  }

  private void start(Pairs pairs) {
    age = 0;
    restart(pairs, new BitSet());
  }

  /** The chance that has built up against the {@code waiting} telescopes stays. */
  private void restart(Pairs pairs, BitSet waiting) {
    from = Long.MAX_VALUE;
    until = Long.MIN_VALUE;
    pairs.watches.forEach(watch -> watch.roundMeetings = 0);
    for (Pair pair : pairs.all()) {
      pair.watch.roundMeetings = 0;
      pair.roundChance = waiting.get(pair.first) || waiting.get(pair.second) ? pair.roundChance : 0;
    }
  }

  void clear(Pairs pairs) {
    start(pairs);
    newestFirst.clear();
  }

  /** The last slice that has enough rounds after it. */
  long confirmedSlice() {
    return newestFirst.stream()
        .skip(NEEDED - 1)
        .mapToLong(round -> round.from() - 1)
        .findFirst()
        .orElse(Long.MIN_VALUE);
  }

  /** No verdict waits for these, so they may lie twice as far away. */
  boolean precede(long index, BitSet places) {
    return enough(index - 2 * TimingProof.REACH_SLICES, index - 1, places);
  }

  boolean follow(long index, BitSet places) {
    return enough(index + 1, index + TimingProof.REACH_SLICES, places);
  }

  private boolean enough(long first, long last, BitSet places) {
    int count = 0;
    for (Round round : newestFirst) {
      if (round.from() >= first
          && round.until() <= last
          && round.covers(places)
          && ++count == NEEDED) {
        return true;
      }
    }
    return false;
  }

  /** Those of a slice's telescopes for whose sake rounds are lacking, in groups that agree. */
  List<BitSet> lagging(long index, BitSet places) {
    BitSet newcomers = (BitSet) places.clone();
    newestFirst.stream()
        .skip(NEEDED)
        .findFirst()
        .ifPresentOrElse(round -> newcomers.andNot(round.connected()), newcomers::clear);
    if (!newcomers.isEmpty()) {
      return Groups.singles(newcomers);
    }
    // If the triggers have just ended, an earlier slow round is not to blame.
    return slowestUntil < index && precede(index, places)
        ? List.of()
        : slowest.stream().filter(places::intersects).toList();
  }

  void write(VarintWriter out) {
    out.put(from).put(until).put(age).put(slowestSlices).put(slowestUntil);
    Fields.putList(out, slowest, (group, to) -> Fields.putBits(to, group));
    Fields.putList(
        out,
        newestFirst,
        (round, to) -> Fields.putBits(to.put(round.from()).put(round.until()), round.connected()));
  }

  void read(VarintReader in) {
    from = in.next();
    until = in.next();
    age = in.next();
    slowestSlices = in.next();
    slowestUntil = in.next();
    slowest = Fields.list(in, Fields::bits);
    newestFirst.addAll(
        Fields.list(in, each -> new Round(each.next(), each.next(), Fields.bits(each))));
  }
}
