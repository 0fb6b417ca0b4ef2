package io.ticks.engine.proof;

import io.ticks.engine.model.Slicing;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * The evidence of one subarray's latest slices. A slice is proven when pairs that agree connect all
 * its telescopes both before and after it, and no pair speaks against it.
 */
public final class ProofHistory {
  /** How far from a slice its proof may lie. */
  public static final long REACH_MILLIS = 2000;

  private static final long REACH_SLICES = REACH_MILLIS * 1_000_000 / Slicing.CORE_NANOS;
  private static final long MAX_SLICES = 5 * REACH_SLICES / 2;

  private record Link(PairHistory pair, long index) {}

  private final int boards;
  private final long windowNanos;
  private final Deque<SliceEvidence> inArrivalOrder = new ArrayDeque<>();
  private final TreeMap<Long, CountedSlice> slices = new TreeMap<>();
  private final Int2ObjectHashMap<PairHistory> pairs = new Int2ObjectHashMap<>();

  /** In a large array most pairs have met only once or twice, by chance, and say nothing. */
  private final Map<Integer, PairHistory> notable = new TreeMap<>();

  public ProofHistory(int boards, long windowNanos) {
    this.boards = boards;
    this.windowNanos = windowNanos;
  }

  public void add(SliceEvidence evidence) {
    if (!slices.containsKey(evidence.index())) {
      inArrivalOrder.add(evidence);
      count(evidence);
    }
    while (inArrivalOrder.size() > MAX_SLICES) {
      forget(inArrivalOrder.removeFirst());
    }
  }

  private void count(SliceEvidence evidence) {
    CountedSlice slice = new CountedSlice(evidence);
    slices.put(slice.index(), slice);
    addUpFrom(slice.index());
    PairTable table = evidence.pairs();
    for (int row = 0; row < table.rows(); row++) {
      int key = key(table, row);
      PairHistory pair = pairs.get(key);
      if (pair == null) {
        pair = new PairHistory(table.first(row), table.second(row), windowNanos);
        pairs.put(key, pair);
      }
      boolean was = pair.isNotable();
      pair.add(slice, row);
      if (!was && pair.isNotable()) {
        notable.put(key, pair);
      }
    }
  }

  private void forget(SliceEvidence evidence) {
    CountedSlice slice = Objects.requireNonNull(slices.remove(evidence.index()));
    PairTable table = evidence.pairs();
    for (int row = 0; row < table.rows(); row++) {
      int key = key(table, row);
      PairHistory pair = Objects.requireNonNull(pairs.get(key));
      boolean was = pair.isNotable();
      if (pair.remove(slice, row)) {
        pairs.remove(key);
      }
      if (was && !pair.isNotable()) {
        notable.remove(key);
      }
    }
    if (slices.lowerKey(slice.index()) != null) {
      addUpFrom(slice.index());
    }
  }

  /** Slices mostly come in order, and then this renews the totals of the newest alone. */
  private void addUpFrom(long index) {
    Map.Entry<Long, CountedSlice> lower = slices.lowerEntry(index);
    CountedSlice previous = lower == null ? null : lower.getValue();
    for (CountedSlice next : slices.tailMap(index).values()) {
      if (previous != null) {
        next.follow(previous);
      }
      previous = next;
    }
  }

  private int key(PairTable table, int row) {
    return table.first(row) * boards + table.second(row);
  }

  public void clear() {
    inArrivalOrder.clear();
    slices.clear();
    pairs.clear();
    notable.clear();
  }

  /** Whether just one has come of the two later slices that proof needs. */
  public boolean isHalfwayFor(long index, BitSet telescopes) {
    return telescopes.cardinality() > 1 && !slices.isEmpty() && slices.lastKey() == index + 1;
  }

  /** Whether showers confirm the timing of these telescopes around a slice. */
  public Proof prove(long index, BitSet telescopes) {
    if (slices.isEmpty()) {
      return new Proof(new Groups(telescopes, boards).outsideLargest(), Doubt.APART, false);
    }
    CountedSlice oldest = slices.firstEntry().getValue();
    CountedSlice newest = slices.lastEntry().getValue();
    List<PairHistory> sound = new ArrayList<>();
    List<PairHistory> against = new ArrayList<>();
    Doubt doubt = Doubt.OFF_CENTRE;
    for (PairHistory pair : notable.values()) {
      PairHistory.Standing standing = pair.standing(index, oldest, newest);
      if (standing == PairHistory.Standing.CAN_PROVE) {
        sound.add(pair);
      } else if (standing != PairHistory.Standing.TOO_WEAK
          && telescopes.get(pair.first)
          && telescopes.get(pair.second)) {
        against.add(pair);
        doubt = standing == PairHistory.Standing.INTERRUPTED ? Doubt.INTERRUPTED : doubt;
      }
    }
    if (!against.isEmpty()) {
      return new Proof(blame(sound, against, oldest, telescopes), doubt, false);
    }
    List<BitSet> before = apart(sound, index, -1, telescopes);
    if (!before.isEmpty()) {
      return new Proof(before, Doubt.APART, false);
    }
    return new Proof(
        apart(sound, index, 1, telescopes), Doubt.APART, newest.index() < index + REACH_SLICES);
  }

  /**
   * The groups that the slices on one side do not tie to the largest. They must do so twice
   * running: when two clocks make the same step a moment apart, the later one has links to both
   * sides.
   */
  private List<BitSet> apart(List<PairHistory> sound, long index, int step, BitSet telescopes) {
    long limit = index + step * REACH_SLICES;
    Groups first = new Groups(telescopes, boards);
    long connectedBy = connect(first, sound, index, step, limit);
    if (!first.isWhole()) {
      return first.outsideLargest();
    }
    Groups second = new Groups(telescopes, boards);
    connect(second, sound, connectedBy, step, limit);
    return second.outsideLargest();
  }

  /** Joins the pairs that agree beyond a slice, nearest first, and returns how far it had to go. */
  private long connect(Groups groups, List<PairHistory> sound, long index, int step, long limit) {
    Map.Entry<Long, CountedSlice> from =
        step > 0 ? slices.higherEntry(index) : slices.lowerEntry(index);
    long reached = index;
    long furthest = step * (limit - index);
    // The next slice or two mostly suffice, so the search widens only as far as it must.
    for (long searched = 0; from != null && searched < furthest && !groups.isWhole(); ) {
      searched = Math.min(furthest, Math.max(1, 3 * searched));
      List<Link> links = new ArrayList<>();
      for (PairHistory pair : sound) {
        CountedSlice by =
            groups.of(pair.first) == groups.of(pair.second)
                ? null
                : pair.agreesBy(from.getValue(), step, index + step * searched);
        if (by != null && by.index() == from.getKey()) {
          // No link can be nearer, and each one joined now spares the test of others.
          groups.join(pair.first, pair.second);
          reached = by.index();
        } else if (by != null) {
          links.add(new Link(pair, by.index()));
        }
      }
      links.sort(Comparator.comparingLong(link -> step * link.index()));
      for (int i = 0; i < links.size() && !groups.isWhole(); i++) {
        groups.join(links.get(i).pair().first, links.get(i).pair().second);
        reached = links.get(i).index();
      }
    }
    return reached;
  }

  /** Sorts the telescopes into groups within which no pair speaks against the slice. */
  private List<BitSet> blame(
      List<PairHistory> sound, List<PairHistory> against, CountedSlice oldest, BitSet telescopes) {
    Groups groups = new Groups(telescopes, boards);
    // A weak pair may just not have noticed yet, so the strong ones are believed first.
    for (PairHistory pair :
        sound.stream().sorted(Comparator.comparingLong(PairHistory::centred).reversed()).toList()) {
      int one = groups.of(pair.first);
      int other = groups.of(pair.second);
      if (one != other
          && pair.agreesBy(oldest, 1, Long.MAX_VALUE) != null
          && against.stream().noneMatch(a -> links(groups, a, one, other))) {
        groups.join(one, other);
      }
    }
    return groups.outsideLargest();
  }

  private static boolean links(Groups groups, PairHistory pair, int one, int other) {
    int first = groups.of(pair.first);
    int second = groups.of(pair.second);
    return (first == one && second == other) || (first == other && second == one);
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, inArrivalOrder, SliceEvidence::write);
  }

  /** Forgets what it reads unless it is {@code valid}. */
  public void restore(VarintReader snapshot, boolean valid) {
    inArrivalOrder.addAll(Fields.list(snapshot, SliceEvidence::read));
    if (valid) {
      inArrivalOrder.forEach(this::count);
    } else {
      clear();
    }
  }
}
