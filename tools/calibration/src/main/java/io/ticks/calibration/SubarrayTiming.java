package io.ticks.calibration;

import io.ticks.calibration.SubarrayDelays.Delay;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * All that one subarray's triggers show of its clocks. Telescopes go by their index.
 *
 * @param delays against telescope 0, of those whose offset holds through the run
 * @param pairs the pairs of those that share showers
 * @param unsteady for each telescope whose offset does not hold, the pair that shows it best
 */
record SubarrayTiming(Map<Integer, Delay> delays, List<Pair> pairs, Map<Integer, Pair> unsteady) {
  /** How much later {@code second} stamps than {@code first}. */
  record Pair(int first, int second, PairPeak peak, OffsetHistory history) {
    boolean has(int telescope) {
      return first == telescope || second == telescope;
    }
  }

  /** From showers, whose lag may be anything up to 200 ms. */
  static SubarrayTiming ofShowers(List<long[]> times, long windowNanos) {
    return measure(times, RoughDelays::delays, windowNanos);
  }

  /** From pulses that reach all boards less than half their period apart. */
  static SubarrayTiming ofPulses(List<long[]> times, long windowNanos) {
    return measure(times, RoughDelays::nearest, windowNanos);
  }

  private static SubarrayTiming measure(
      List<long[]> times, Function<List<long[]>, Map<Integer, Long>> search, long windowNanos) {
    int reach = (int) (windowNanos + LagSearch.MIN_SPACING_NANOS);
    Map<Integer, Long> rough = new TreeMap<>(search.apply(times));
    List<Pair> pairs = new ArrayList<>();
    for (int first = 0; first < times.size(); first++) {
      for (int second = first + 1; second < times.size(); second++) {
        Differences both = Differences.of(times.get(first), times.get(second));
        Long firstDelay = rough.get(first);
        Long secondDelay = rough.get(second);
        if (firstDelay != null && secondDelay != null) {
          PairPeak peak = PairPeak.near(both, secondDelay - firstDelay, reach).orElse(null);
          if (peak != null) {
            pairs.add(new Pair(first, second, peak, OffsetHistory.of(both, peak, reach)));
          }
        } else if (first == 0) {
          // A fast drift leaves the whole run no peak, and a step in its middle two equal ones.
          OffsetHistory history = OffsetHistory.search(both, reach).orElse(null);
          if (history != null && history.moves()) {
            pairs.add(new Pair(first, second, history.points().get(0).peak(), history));
          }
        }
      }
    }
    Map<Integer, Pair> unsteady = removeUnsteady(pairs, times.size());
    rough.keySet().removeAll(unsteady.keySet());
    Map<Integer, Delay> delays = new HashMap<>();
    if (rough.containsKey(0)) {
      SubarrayDelays.fit(times, rough, windowNanos)
          .forEach((index, delay) -> delays.put(index, widened(index, delay, pairs)));
    }
    return new SubarrayTiming(delays, pairs, unsteady);
  }

  /** Takes out the fewest telescopes that leave no pair unsteady, as nearly as greed does. */
  private static Map<Integer, Pair> removeUnsteady(List<Pair> pairs, int telescopes) {
    Map<Integer, Pair> unsteady = new TreeMap<>();
    List<Pair> moving =
        new ArrayList<>(pairs.stream().filter(p -> p.history().isUnsteady()).toList());
    while (!moving.isEmpty()) {
      int worst =
          IntStream.range(0, telescopes)
              .boxed()
              .max(
                  Comparator.<Integer>comparingLong(index -> count(moving, index))
                      .thenComparingLong(index -> -count(pairs, index))
                      .thenComparingInt(index -> index))
              .orElseThrow();
      // Its pair with the earliest row is the nearest to the delay that was asked for.
      unsteady.put(
          worst, moving.stream().filter(pair -> pair.has(worst)).findFirst().orElseThrow());
      moving.removeIf(pair -> pair.has(worst));
      pairs.removeIf(pair -> pair.has(worst));
    }
    return unsteady;
  }

  private static long count(List<Pair> pairs, int telescope) {
    return pairs.stream().filter(pair -> pair.has(telescope)).count();
  }

  /** An offset that wanders harmlessly is still known no better than it holds. */
  private static Delay widened(int index, Delay delay, List<Pair> pairs) {
    double scatter =
        pairs.stream()
            .filter(pair -> index > 0 && pair.has(index))
            .findFirst()
            .map(pair -> pair.history().scatterNanos())
            .orElse(0.0);
    return new Delay(delay.nanos(), Math.max(delay.uncertaintyNanos(), scatter), delay.showers());
  }
}
