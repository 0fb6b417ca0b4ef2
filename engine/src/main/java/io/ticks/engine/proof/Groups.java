package io.ticks.engine.proof;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Some telescopes, joined into groups by the pairs that agree. Others may serve as links. */
public final class Groups {
  private final BitSet places;
  private final int[] parents;
  private final BitSet joined = new BitSet();

  /** The groups that hold any of the telescopes, each by its lowest place. */
  private final BitSet roots;

  Groups(BitSet places, int boards) {
    this.places = places;
    parents = IntStream.range(0, boards).toArray();
    roots = (BitSet) places.clone();
  }

  /** Each of these telescopes as a group of its own. */
  public static List<BitSet> singles(BitSet places) {
    List<BitSet> singles = new ArrayList<>();
    for (int place = places.nextSetBit(0); place >= 0; place = places.nextSetBit(place + 1)) {
      BitSet single = new BitSet();
      single.set(place);
      singles.add(single);
    }
    return singles;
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
    int low = Math.min(of(first), of(second));
    int high = Math.max(of(first), of(second));
    parents[high] = low;
    joined.set(first);
    joined.set(second);
    if (roots.get(high)) {
      roots.clear(high);
      roots.set(low);
    }
  }

  boolean isSingle(int place) {
    return !joined.get(place);
  }

  boolean isWhole() {
    return roots.cardinality() <= 1;
  }

  /** All groups but the largest. Of equal ones, the first is the largest. */
  List<BitSet> outsideLargest() {
    if (isWhole()) {
      return List.of();
    }
    Map<Integer, BitSet> groups = new TreeMap<>();
    places.stream()
        .forEach(place -> groups.computeIfAbsent(of(place), group -> new BitSet()).set(place));
    return groups.values().stream()
        .sorted(Comparator.comparingInt(BitSet::cardinality).reversed())
        .skip(1)
        .toList();
  }
}
