package io.ticks.engine.proof;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Tests whether the offsets between pairs of telescopes are those of another pointing. */
final class PointingFit {
  private static final int MAX_PARTNERS = 16;
  private static final int MAX_TRIGGERS = 100_000;
  private static final double PEAK = 20;
  private static final int ROUNDS = 30;

  /** The second telescope's triggers come {@code offsetNanos} after the first's. */
  private record Baseline(
      int first, int second, double north, double west, double up, double offsetNanos) {}

  private final List<Telescope> telescopes;
  private final long windowNanos;

  /** The most that a wrong pointing can move two triggers apart, and a window more. */
  private final long rangeNanos;

  PointingFit(List<Telescope> telescopes, long windowNanos, long geometryNanos) {
    this.telescopes = telescopes;
    this.windowNanos = windowNanos;
    rangeNanos = 4 * geometryNanos + windowNanos;
  }

  /**
   * The pointing that brings every pair's showers together, or null.
   *
   * @param samples newest first
   * @param minTelescopes how many the fit must hold to mean anything: two angles fit any three
   */
  @Nullable Direction fit(List<StampSample> samples, int minTelescopes) {
    List<Baseline> baselines = baselines(samples);
    if (baselines.stream().flatMap(b -> Stream.of(b.first(), b.second())).distinct().count()
            < minTelescopes
        || baselines.stream().allMatch(b -> 2 * Math.abs(b.offsetNanos()) <= windowNanos)) {
      return null;
    }
    double[] used = unitVector(samples.get(0).pointing());
    double[] unit = {0, 0, 1};
    for (int round = 0; round < ROUNDS; round++) {
      // Least squares in the two level parts. Arrays are nearly flat, so the third settles quickly.
      double nn = 0;
      double nw = 0;
      double ww = 0;
      double nr = 0;
      double wr = 0;
      for (Baseline b : baselines) {
        double rest = residualMetres(b, used, new double[] {0, 0, unit[2]});
        nn += b.north() * b.north();
        nw += b.north() * b.west();
        ww += b.west() * b.west();
        nr += b.north() * rest;
        wr += b.west() * rest;
      }
      double determinant = nn * ww - nw * nw;
      if (determinant <= 1e-6 * nn * ww) {
        return null;
      }
      unit[0] = (nr * ww - wr * nw) / determinant;
      unit[1] = (wr * nn - nr * nw) / determinant;
      unit[2] = Math.sqrt(Math.max(0, 1 - unit[0] * unit[0] - unit[1] * unit[1]));
    }
    double toleranceMetres = (windowNanos / 4.0 + 2) * Direction.LIGHT_METRES_PER_NANOSECOND;
    long misfits =
        baselines.stream()
            .filter(b -> Math.abs(residualMetres(b, used, unit)) > toleranceMetres)
            .count();
    if (unit[2] == 0 || misfits > baselines.size() / 50) {
      return null;
    }
    return new Direction(
        StrictMath.toDegrees(StrictMath.asin(unit[2])),
        (StrictMath.toDegrees(StrictMath.atan2(-unit[1], unit[0])) + 360) % 360);
  }

  private static double residualMetres(Baseline b, double[] used, double[] real) {
    return b.north() * (used[0] - real[0])
        + b.west() * (used[1] - real[1])
        + b.up() * (used[2] - real[2])
        - b.offsetNanos() * Direction.LIGHT_METRES_PER_NANOSECOND;
  }

  private static double[] unitVector(@Nullable Direction pointing) {
    if (pointing == null) {
      return new double[3];
    }
    double altitude = StrictMath.toRadians(pointing.altitudeDegrees());
    double azimuth = StrictMath.toRadians(pointing.azimuthDegrees());
    return new double[] {
      StrictMath.cos(altitude) * StrictMath.cos(azimuth),
      -StrictMath.cos(altitude) * StrictMath.sin(azimuth),
      StrictMath.sin(altitude)
    };
  }

  /** The pairs whose differences in time have a peak. */
  private List<Baseline> baselines(List<StampSample> samples) {
    Map<Integer, LongArrayList> differences = new TreeMap<>();
    int triggers = 0;
    for (int s = 0; s < samples.size() && triggers < MAX_TRIGGERS; s++) {
      StampSample sample = samples.get(s);
      triggers += sample.size();
      for (int i = 0; i < sample.size(); i++) {
        for (int j = i + 1;
            j < Math.min(sample.size(), i + MAX_PARTNERS)
                && sample.nanos(j) - sample.nanos(i) <= rangeNanos;
            j++) {
          int first = Math.min(sample.place(i), sample.place(j));
          int second = Math.max(sample.place(i), sample.place(j));
          if (first != second) {
            differences
                .computeIfAbsent(first * telescopes.size() + second, key -> new LongArrayList())
                .addLong(
                    (sample.place(j) == second ? 1 : -1) * (sample.nanos(j) - sample.nanos(i)));
          }
        }
      }
    }
    List<Baseline> baselines = new ArrayList<>();
    differences.forEach(
        (key, found) ->
            peak(found.toLongArray())
                .ifPresent(
                    offset ->
                        baselines.add(
                            baseline(key / telescopes.size(), key % telescopes.size(), offset))));
    return baselines;
  }

  private Baseline baseline(int first, int second, long offsetNanos) {
    Telescope from = telescopes.get(first);
    Telescope to = telescopes.get(second);
    return new Baseline(
        first,
        second,
        to.x() - from.x(),
        to.y() - from.y(),
        to.z() - from.z(),
        (double) offsetNanos);
  }

  /** The median of the densest half window, if it stands out. */
  private OptionalLong peak(long[] differences) {
    Arrays.sort(differences);
    int best = 0;
    int count = 0;
    for (int from = 0, to = 0; from < differences.length; from++) {
      while (to < differences.length && 2 * (differences[to] - differences[from]) <= windowNanos) {
        to++;
      }
      if (to - from > count) {
        best = from;
        count = to - from;
      }
    }
    double expected = differences.length * (windowNanos / 2.0 + 1) / (2 * rangeNanos + 1);
    return Chance.surprise(count, expected) >= PEAK
        ? OptionalLong.of(differences[best + count / 2])
        : OptionalLong.empty();
  }
}
