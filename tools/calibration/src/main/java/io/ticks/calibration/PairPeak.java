package io.ticks.calibration;

import java.util.Arrays;
import java.util.Optional;

/** The peak in two telescopes' time differences, with the flat level of chance taken off. */
final class PairPeak {
  private static final int LEAST_COUNT = 5;
  private static final double FALSE_ALARM = 1e-6;
  private static final int LEAST_REACH_NANOS = 8;
  private static final int REACH_IN_DEVIATIONS = 5;
  private static final int NARROWINGS = 6;

  // Chance is counted far enough away to miss the peak, and near enough to see the same rates.
  private static final long CHANCE_SHIFT_NANOS = 1_234_567;
  private static final long CHANCE_WIDTH_NANOS = 40_000;

  private final long leastNanos;
  private final int[] counts;
  private final double chancePerNano;
  private final double coincidences;
  private final double meanNanos;
  private final double spreadNanos;
  private final double errorNanos;

  private PairPeak(long leastNanos, int[] counts, double chancePerNano) {
    this.leastNanos = leastNanos;
    this.counts = counts;
    this.chancePerNano = chancePerNano;
    coincidences = excess(counts, 0, counts.length, chancePerNano);
    double mean = 0;
    for (int i = 0; i < counts.length; i++) {
      mean += i * (counts[i] - chancePerNano) / coincidences;
    }
    double ofAll = 0;
    double ofChance = 0;
    for (int i = 0; i < counts.length; i++) {
      ofAll += (i - mean) * (i - mean) * counts[i];
      ofChance += (i - mean) * (i - mean) * chancePerNano;
    }
    meanNanos = (double) leastNanos + mean;
    spreadNanos = Math.sqrt(Math.max(0, ofAll - ofChance) / coincidences);
    // Rounding to whole nanoseconds alone gives a variance of 1/12.
    errorNanos = Math.sqrt(Math.max(ofAll, coincidences / 12)) / coincidences;
  }

  /** The peak within {@code reach} of a lag, if chance does not explain it. */
  static Optional<PairPeak> near(Differences pair, long lagNanos, int reach) {
    long origin = lagNanos - 2L * reach;
    int[] counts = new int[4 * reach + 1];
    pair.each(origin, lagNanos + 2L * reach, (time, nanos) -> counts[(int) (nanos - origin)]++);
    if (Arrays.stream(counts).sum() < LEAST_COUNT) {
      return Optional.empty();
    }
    long away = lagNanos + CHANCE_SHIFT_NANOS;
    double chance = (pair.count(away, away + CHANCE_WIDTH_NANOS) + 1.0) / CHANCE_WIDTH_NANOS;
    int from = reach;
    int to = 3 * reach + 1;
    for (int step = 0; step < NARROWINGS; step++) {
      int median = quantile(counts, from, to, chance, 0.5);
      int twoDeviations =
          quantile(counts, from, to, chance, 0.84) - quantile(counts, from, to, chance, 0.16);
      int narrower =
          Math.min(reach, Math.max(LEAST_REACH_NANOS, twoDeviations * REACH_IN_DEVIATIONS / 2));
      from = Math.max(0, median - narrower);
      to = Math.min(counts.length, median + narrower + 1);
    }
    int total = Arrays.stream(counts, from, to).sum();
    return total >= LEAST_COUNT
            && LagSearch.logPoissonTail(total, chance * (to - from)) < Math.log(FALSE_ALARM)
        ? Optional.of(new PairPeak(origin + from, Arrays.copyOfRange(counts, from, to), chance))
        : Optional.empty();
  }

  private static double excess(int[] counts, int from, int to, double chance) {
    return Arrays.stream(counts, from, to).sum() - chance * (to - from);
  }

  private static int quantile(int[] counts, int from, int to, double chance, double share) {
    double left = share * excess(counts, from, to, chance);
    int bin = from;
    while (bin < to - 1 && (left -= counts[bin] - chance) > 0) {
      bin++;
    }
    return bin;
  }

  double coincidences() {
    return coincidences;
  }

  /** How many pairs chance puts under the peak. */
  double byChance() {
    return chancePerNano * counts.length;
  }

  double meanNanos() {
    return meanNanos;
  }

  /** The standard deviation of one difference. */
  double spreadNanos() {
    return spreadNanos;
  }

  /** The standard deviation of the mean. */
  double errorNanos() {
    return errorNanos;
  }

  long leastNanos() {
    return leastNanos;
  }

  long mostNanos() {
    return leastNanos + counts.length - 1;
  }

  /** How many differences have this value, those by chance included. */
  int countAt(long nanos) {
    return nanos < leastNanos || nanos > mostNanos() ? 0 : counts[(int) (nanos - leastNanos)];
  }
}
