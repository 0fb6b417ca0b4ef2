package io.ticks.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A pair's offset in each piece of the run.
 *
 * @param points the pieces that have a peak, in order of time
 * @param lost the pieces in which both telescopes trigger as usual, and yet share no showers
 */
record OffsetHistory(Differences pair, List<Point> points, List<Differences> lost) {
  private static final int MAX_PIECES = 16;
  private static final int LEAST_PER_PIECE = 25;
  private static final int LEAST_DEVIATIONS = 8;
  private static final long[] EFFORTS = {1_000_000, 16_000_000};
  private static final int COARSE_REACH_NANOS = 8_000;

  /** A change within this, or within the spread of the pair's showers, harms no window. */
  private static final double HARMLESS_NANOS = 2;

  /** A piece's peak, and the mean time of the triggers in it. */
  record Point(long timeNanos, PairPeak peak, Differences piece) {
    double offsetNanos() {
      return peak.meanNanos();
    }
  }

  /** Follows a peak that the whole run has, in as many pieces as would each show it. */
  static OffsetHistory of(Differences pair, PairPeak whole, int reach) {
    double count = whole.coincidences();
    double pieces =
        Math.min(
            count / LEAST_PER_PIECE,
            count * count / (LEAST_DEVIATIONS * LEAST_DEVIATIONS * whole.byChance()));
    return follow(pair, (int) Math.max(1, Math.min(MAX_PIECES, pieces)), whole, count, reach);
  }

  /** Looks for peaks in the pieces of a run that has none as a whole. */
  static Optional<OffsetHistory> search(Differences pair, int reach) {
    if (pair.to() < LEAST_PER_PIECE * 2) {
      return Optional.empty();
    }
    int pieces = Math.min(MAX_PIECES, pair.to() / LEAST_PER_PIECE);
    return IntStream.of(pieces / 4, 3 * pieces / 4)
        .mapToObj(index -> anywhere(pair.piece(index, pieces), reach))
        .flatMap(Optional::stream)
        .findFirst()
        .map(peak -> follow(pair, pieces, peak, pieces * peak.coincidences(), reach));
  }

  private static OffsetHistory follow(
      Differences pair, int pieces, PairPeak known, double coincidences, int reach) {
    List<Point> points = new ArrayList<>();
    List<Differences> empty = new ArrayList<>();
    long lag = Math.round(known.meanNanos());
    int narrow = (int) (known.mostNanos() - known.leastNanos()) / 2;
    for (int i = 0; i < pieces && pieces <= pair.to(); i++) {
      Differences piece = pair.piece(i, pieces);
      Optional<PairPeak> near = PairPeak.near(piece, lag, narrow);
      // A weak peak may be the little that lies before a step.
      PairPeak peak =
          near.filter(found -> found.coincidences() > coincidences / pieces / 2)
              .or(() -> anywhere(piece, reach))
              .or(() -> near)
              .orElse(null);
      if (peak == null) {
        empty.add(piece);
      } else {
        points.add(new Point(meanTime(piece, peak), peak, piece));
        lag = Math.round(peak.meanNanos());
      }
    }
    empty.removeIf(piece -> points.isEmpty() || !isLost(piece, points));
    return new OffsetHistory(pair, points, empty);
  }

  private static Optional<PairPeak> anywhere(Differences piece, int reach) {
    long[] early = RoughDelays.thinned(piece.earlyTimes());
    for (long effort : EFFORTS) {
      OptionalLong lag = LagSearch.FINE.lag(early, piece.late(), effort);
      if (lag.isPresent()) {
        return PairPeak.near(piece, lag.getAsLong(), reach);
      }
      lag = LagSearch.COARSE.lag(early, piece.late(), effort);
      if (lag.isPresent()) {
        return PairPeak.near(piece, lag.getAsLong(), reach + COARSE_REACH_NANOS);
      }
    }
    return Optional.empty();
  }

  private static long meanTime(Differences piece, PairPeak peak) {
    double[] sums = new double[2];
    piece.each(
        peak.leastNanos(),
        peak.mostNanos(),
        (time, difference) -> {
          sums[0] += (double) (time - piece.startNanos());
          sums[1]++;
        });
    return piece.startNanos() + Math.round(sums[0] / sums[1]);
  }

  /** A burst of noise or a camera that is off explains a piece with no peak. A clock is left. */
  private static boolean isLost(Differences piece, List<Point> points) {
    double usual = median(points, point -> point.peak().coincidences());
    PairPeak some = points.get(0).peak();
    long lag = Math.round(some.meanNanos());
    double found = (double) piece.count(some.leastNanos(), some.mostNanos()) - some.byChance();
    return found < usual / 10
        && usual - found > 4.5 * Math.sqrt(usual + some.byChance())
        && piece.lateCount(lag) > median(points, point -> point.piece().lateCount(lag)) / 2
        && nanos(piece) > median(points, point -> nanos(point.piece())) / 2;
  }

  private static double nanos(Differences piece) {
    return (double) (piece.endNanos() - piece.startNanos());
  }

  static double median(List<Point> points, ToDoubleFunction<Point> value) {
    return points.stream().mapToDouble(value).sorted().toArray()[points.size() / 2];
  }

  /** Whether one delay would be wrong for a part of the run. */
  boolean isUnsteady() {
    return !lost.isEmpty() || moves();
  }

  boolean moves() {
    return scatterNanos() > 0 && rangeNanos() > Math.max(HARMLESS_NANOS, spreadNanos());
  }

  double rangeNanos() {
    var offsets = points.stream().mapToDouble(Point::offsetNanos).summaryStatistics();
    return offsets.getMax() - offsets.getMin();
  }

  /** The spread of single differences within a piece. */
  double spreadNanos() {
    return median(points, point -> point.peak().spreadNanos());
  }

  /** The standard deviation of the pieces' offsets, or 0 if their errors explain it. */
  double scatterNanos() {
    if (points.size() < 2) {
      return 0;
    }
    double spread = spreadNanos();
    double weights = 0;
    double sum = 0;
    double squares = 0;
    for (Point point : points) {
      // A few triggers may agree by luck, and then their own error is too small.
      double error =
          Math.max(point.peak().errorNanos(), spread / Math.sqrt(point.peak().coincidences()));
      double offset = point.offsetNanos() - points.get(0).offsetNanos();
      weights += 1 / (error * error);
      sum += offset / (error * error);
      squares += offset * offset / (error * error);
    }
    double chiSquare = squares - sum * sum / weights;
    int freedom = points.size() - 1;
    // Chance exceeds this less than once in ten million pairs, for up to 15 degrees of freedom.
    return chiSquare > 30 + 2.5 * freedom ? Math.sqrt(chiSquare / weights) : 0;
  }
}
