package io.ticks.calibration;

import io.ticks.array.Telescope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Finds by how much one list of times lags another, from the histogram of their differences.
 *
 * @param binShift a bin is 2 to this power of nanoseconds
 */
record LagSearch(long fromNanos, long toNanos, int binShift) {
  /** The least spacing of the times in a list, which keeps a burst from making a peak. */
  static final long MIN_SPACING_NANOS = 150;

  // Two telescopes may be off in opposite directions.
  private static final long RANGE_NANOS = 2 * Telescope.MAX_DELAY_NANOS + 1_000_000;

  /** Finds any delay, to about 20 ns. */
  static final LagSearch FINE = new LagSearch(-RANGE_NANOS, RANGE_NANOS, 5);

  /** Finds a peak that a drift has smeared over microseconds. */
  static final LagSearch COARSE = new LagSearch(-RANGE_NANOS, RANGE_NANOS, 11);

  private static final int CHUNK_BINS = 1 << 16;
  private static final int SIDEBAND_BINS = 512;
  private static final int PEAK_BINS = 32;
  private static final int MAX_PROBES = 1 << 16;

  /** How often chance alone may give a peak, in a search of the whole range. */
  private static final double FALSE_ALARM = 1e-5;

  /** Two neighbouring bins that chance does not explain. */
  record Peak(long lagNanos, int count, double logChance) {}

  /**
   * The lag of {@code late} behind {@code early}, if one stands out. Pulses with a fixed period
   * give many equal peaks, and so none.
   *
   * @param effort about how many differences to look at
   */
  OptionalLong lag(long[] early, long[] late, long effort) {
    boolean swap = early.length > late.length;
    List<Peak> peaks = swap ? peaks(late, early, effort) : peaks(early, late, effort);
    Peak best = peaks.stream().min(Comparator.comparingDouble(Peak::logChance)).orElse(null);
    if (best == null || peaks.stream().anyMatch(other -> rivals(other, best))) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(swap ? -best.lagNanos() : best.lagNanos());
  }

  private boolean rivals(Peak other, Peak best) {
    return Math.abs(other.lagNanos() - best.lagNanos()) > (long) PEAK_BINS << binShift
        && best.count() - other.count() < 3 * Math.sqrt(best.count() + other.count());
  }

  /** The highest peak of each chunk of the histogram, by rising lag. A chunk stays in the cache. */
  List<Peak> peaks(long[] early, long[] late, long effort) {
    long[] probes = probes(early, late, effort);
    int[] cursors = new int[probes.length];
    Arrays.setAll(cursors, i -> Differences.firstAtOrAfter(late, probes[i] + fromNanos));
    List<Peak> peaks = new ArrayList<>();
    // Bin 0 is the previous chunk's last, so that a peak on the border is whole.
    int[] counts = new int[CHUNK_BINS + 2];
    long width = (long) CHUNK_BINS << binShift;
    for (long start = fromNanos; start < toNanos && probes.length > 0; start += width) {
      counts[0] = counts[CHUNK_BINS];
      Arrays.fill(counts, 1, counts.length, 0);
      int highest = 0;
      int most = 0;
      long total = 1;
      for (int i = 0; i < probes.length; i++) {
        long origin = probes[i] + start;
        int at = cursors[i];
        for (; at < late.length && late[at] - origin < width; at++) {
          int bin = 1 + (int) ((late[at] - origin) >> binShift);
          counts[bin]++;
          int left = counts[bin - 1] > counts[bin + 1] ? bin - 1 : bin;
          if (counts[left] + counts[left + 1] > most) {
            most = counts[left] + counts[left + 1];
            highest = left;
          }
        }
        total += at - cursors[i];
        cursors[i] = at;
      }
      double mean = Math.max((double) total / CHUNK_BINS, sidebandMean(counts, highest));
      double logChance = logPoissonTail(most, 2 * mean);
      if (logChance <= Math.log(FALSE_ALARM / (double) ((toNanos - fromNanos) >> binShift))) {
        double centre = highest - 0.5 + (double) counts[highest + 1] / most;
        peaks.add(new Peak(start + Math.round(Math.scalb(centre, binShift)), most, logChance));
      }
    }
    return peaks;
  }

  /** As many of the times that have partners in range as the effort allows, evenly spread. */
  private long[] probes(long[] early, long[] late, long effort) {
    long chunks = ((toNanos - fromNanos) >> binShift) / CHUNK_BINS + 1;
    int[] useful = new int[early.length];
    int size = 0;
    long differences = 0;
    int from = early.length == 0 ? 0 : Differences.firstAtOrAfter(late, early[0] + fromNanos);
    int to = from;
    for (int i = 0; i < early.length; i++) {
      while (from < late.length && late[from] < early[i] + fromNanos) {
        from++;
      }
      while (to < late.length && late[to] < early[i] + toNanos) {
        to++;
      }
      if (to > from) {
        useful[size++] = i;
        differences += to - from + chunks;
      }
    }
    double share = Math.min(1, (double) effort / (double) Math.max(1, differences));
    long[] probes = new long[(int) Math.min(MAX_PROBES, Math.ceil(size * share))];
    for (int i = 0; i < probes.length; i++) {
      probes[i] = early[useful[(int) ((long) i * size / probes.length)]];
    }
    return probes;
  }

  private static double sidebandMean(int[] counts, int bin) {
    return IntStream.range(
            Math.max(1, bin - SIDEBAND_BINS), Math.min(CHUNK_BINS, bin + SIDEBAND_BINS))
        .filter(other -> Math.abs(other - bin) >= PEAK_BINS)
        .map(other -> counts[other])
        .average()
        .orElse(0);
  }

  /** An upper bound on the logarithm of the chance of at least {@code count}. */
  static double logPoissonTail(long count, double mean) {
    double n = (double) count;
    if (n <= mean) {
      return 0;
    }
    // Stirling's formula for the first term, and a geometric series for the rest.
    double logFactorial = n * (Math.log(n) - 1) + 0.5 * Math.log(2 * Math.PI * n);
    return n * Math.log(mean) - mean - logFactorial - Math.log(1 - mean / (n + 1));
  }
}
