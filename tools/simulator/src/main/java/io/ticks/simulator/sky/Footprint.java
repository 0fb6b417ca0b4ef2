package io.ticks.simulator.sky;

import io.ticks.array.Telescope;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which telescopes a shower lights when it falls nearest to one of them.
 *
 * @param boards the boards of that telescope's subarray, nearest first, from its own on
 * @param growth the chance that a shower which lights some of them lights the next one too
 * @param meanMultiplicity how many it lights on average
 */
record Footprint(int[] boards, double growth, double meanMultiplicity) {
  static Footprint around(int board, List<Telescope> telescopes, double wantedMultiplicity) {
    Telescope centre = telescopes.get(board);
    // Ties go round the array, so that boards with no positions all get the same rate.
    int[] boards =
        IntStream.range(0, telescopes.size())
            .mapToObj(i -> (board + i) % telescopes.size())
            .filter(i -> telescopes.get(i).subarray() == centre.subarray())
            .sorted(Comparator.comparingDouble(i -> distanceSquared(centre, telescopes.get(i))))
            .mapToInt(i -> i)
            .toArray();
    double low = 0;
    double high = 1;
    for (int i = 0; i < 30; i++) {
      double middle = (low + high) / 2;
      if (mean(middle, boards.length) < wantedMultiplicity) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Footprint(boards, low, mean(low, boards.length));
  }

  private static double distanceSquared(Telescope a, Telescope b) {
    return (a.x() - b.x()) * (a.x() - b.x()) + (a.y() - b.y()) * (a.y() - b.y());
  }

  private static double mean(double growth, int telescopes) {
    double mean = 2;
    double reached = 1;
    for (int lit = 3; lit <= telescopes; lit++) {
      reached *= growth;
      mean += reached;
    }
    return mean;
  }
}
