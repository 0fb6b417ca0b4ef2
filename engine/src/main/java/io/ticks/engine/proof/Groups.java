package io.ticks.engine.proof;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Telescopes joined into groups by the pairs that agree. */
final class Groups {
  private final int[] parents;

  Groups(int boards) {
    parents = IntStream.range(0, boards).toArray();
  }

  /** The lowest place in this telescope's group. */
  int of(int place) {
    int root = place;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  void join(int first, int second) {
    int one = of(first);
    int other = of(second);
    parents[Math.max(one, other)] = Math.min(one, other);
  }

  /**
   * The groups of these telescopes, without the largest. Of equal ones, the first is the largest.
   */
  List<BitSet> outsideLargest(BitSet places) {
    Map<Integer, BitSet> groups = new TreeMap<>();
    places.stream()
        .forEach(place -> groups.computeIfAbsent(of(place), group -> new BitSet()).set(place));
    return groups.values().stream()
        .sorted(Comparator.comparingInt(BitSet::cardinality).reversed())
        .skip(1)
        .toList();
  }
}
