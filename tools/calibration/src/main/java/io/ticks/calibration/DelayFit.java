package io.ticks.calibration;

import io.ticks.calibration.MergedTriggers.Hit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One least-squares step from nearly right delays. The model is that a trigger's time is its
 * shower's time, plus its telescope's delay, plus noise. Eliminating the showers' times leaves
 * every pair of telescopes in a shower of m with the weight 1/m.
 */
final class DelayFit {
  /** Keeps the equations solvable where a telescope has no shower; its variance is then huge. */
  private static final double RIDGE = 1e-9;

  /** The noise that rounding to whole nanoseconds alone gives. */
  private static final double LEAST_VARIANCE = 1.0 / 12;

  private final int size;
  private final double[][] normal;
  private final double[] pull;
  private final long[] showers;
  private final double[] steps;
  private final double variance;
  private double squares;
  private long freedom;

  /** Fits the showers that span at most {@code spanNanos}. Telescope 0 is held still. */
  DelayFit(MergedTriggers hits, long spanNanos) {
    size = hits.delays().length;
    normal = new double[size][size];
    pull = new double[size];
    showers = new long[size];
    gather(hits, spanNanos);
    invertWithoutFirst();
    steps = new double[size];
    for (int i = 1; i < size; i++) {
      for (int j = 1; j < size; j++) {
        steps[i] += normal[i][j] * pull[j];
      }
      squares -= steps[i] * pull[i];
    }
    variance = Math.max(LEAST_VARIANCE, squares / Math.max(1, freedom - (size - 1)));
  }

  /** What to add to a telescope's delay. */
  double stepNanos(int telescope) {
    return steps[telescope];
  }

  /** One standard deviation of the delay against telescope 0. */
  double uncertaintyNanos(int telescope) {
    return telescope == 0 ? 0 : Math.sqrt(variance * normal[telescope][telescope]);
  }

  long showers(int telescope) {
    return showers[telescope];
  }

  private void gather(MergedTriggers hits, long spanNanos) {
    List<Hit> shower = new ArrayList<>();
    hits.inOrder(
        hit -> {
          // Cut at gaps, not at a fixed width, which would favour the delays that we started from.
          if (!shower.isEmpty() && hit.time() - shower.get(shower.size() - 1).time() > spanNanos) {
            add(shower, spanNanos);
            shower.clear();
          }
          shower.add(hit);
        });
    add(shower, spanNanos);
  }

  private void add(List<Hit> shower, long spanNanos) {
    int members = shower.size();
    long first = shower.get(0).time();
    if (members < 2
        || shower.get(members - 1).time() - first > spanNanos
        || shower.stream().mapToInt(Hit::telescope).distinct().count() < members) {
      return;
    }
    double mean = 0;
    for (Hit hit : shower) {
      mean += (double) (hit.time() - first) / members;
    }
    for (Hit hit : shower) {
      double residual = hit.time() - first - mean;
      pull[hit.telescope()] += residual;
      squares += residual * residual;
      showers[hit.telescope()]++;
      normal[hit.telescope()][hit.telescope()]++;
      for (Hit other : shower) {
        normal[hit.telescope()][other.telescope()] -= 1.0 / members;
      }
    }
    freedom += members - 1;
  }

  /** Gauss-Jordan in place. The matrix is positive definite, so it needs no pivoting. */
  private void invertWithoutFirst() {
    for (int i = 1; i < size; i++) {
      normal[i][i] += RIDGE;
    }
    for (int pivot = 1; pivot < size; pivot++) {
      double[] pivotRow = normal[pivot];
      double scale = 1 / pivotRow[pivot];
      pivotRow[pivot] = 1;
      Arrays.setAll(pivotRow, column -> pivotRow[column] * scale);
      for (int row = 1; row < size; row++) {
        if (row != pivot) {
          double factor = normal[row][pivot];
          normal[row][pivot] = 0;
          for (int column = 1; column < size; column++) {
            normal[row][column] -= factor * pivotRow[column];
          }
        }
      }
    }
  }
}
