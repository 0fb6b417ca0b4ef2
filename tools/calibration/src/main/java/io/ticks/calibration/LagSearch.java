package io.ticks.calibration;

import io.ticks.array.Telescope;
import java.util.Arrays;
import java.util.OptionalLong;

/** Finds by how much one list of times lags another, from the histogram of their differences. */
final class LagSearch {
  /** The least spacing of the times in a list, which keeps a burst from making a peak. */
  static final long MIN_SPACING_NANOS = 150;

  private static final int BIN_SHIFT = 5;
  private static final long BIN_NANOS = 1L << BIN_SHIFT;

  // Two telescopes may be off in opposite directions.
  private static final long RANGE_NANOS = 2 * Telescope.MAX_DELAY_NANOS + 1_000_000;
  private static final int CHUNK_BINS = 1 << 16;
  private static final int CHUNKS = (int) (2 * RANGE_NANOS / BIN_NANOS / CHUNK_BINS) + 1;
  private static final int SIDEBAND_BINS = 512;
  private static final int PEAK_BINS = 32;
  private static final int MAX_PROBES = Character.MAX_VALUE;

  /** How often chance alone may give a peak, in a search of the whole range. */
  private static final double FALSE_ALARM = 1e-5;

  private final char[] counts = new char[CHUNKS * CHUNK_BINS + 2 * SIDEBAND_BINS];

  /** Two neighbouring bins, from {@code bin} on. */
  private record Peak(int bin, int count, double logChance) {}

  /**
   * The lag of {@code late} behind {@code early}, to about 20 ns, if one stands out. Pulses with a
   * fixed period give many equal peaks, and so none.
   *
   * @param effort about how many differences to look at
   */
  OptionalLong lag(long[] early, long[] late, long effort) {
    if (early.length > late.length) {
      OptionalLong reversed = lag(late, early, effort);
      return reversed.isPresent() ? OptionalLong.of(-reversed.getAsLong()) : reversed;
    }
    Peak[] peaks = histogram(probes(early, late, effort), late);
    Arrays.sort(peaks, (a, b) -> Double.compare(a.logChance(), b.logChance()));
    Peak best = peaks[0];
    double threshold = Math.log(FALSE_ALARM / counts.length);
    if (best.logChance() > threshold) {
      return OptionalLong.empty();
    }
    for (Peak rival : peaks) {
      if (rival.logChance() <= threshold
          && Math.abs(rival.bin() - best.bin()) > PEAK_BINS
          && best.count() - rival.count() < 3 * Math.sqrt(best.count() + rival.count())) {
        return OptionalLong.empty();
      }
    }
    double centre = best.bin() + 0.5 + (double) counts[best.bin() + 1] / best.count();
    return OptionalLong.of(Math.round((centre - SIDEBAND_BINS) * BIN_NANOS) - RANGE_NANOS);
  }

  /** As many of the times that have partners in range as the effort allows, evenly spread. */
  private static long[] probes(long[] early, long[] late, long effort) {
    long[] useful = new long[early.length];
    int size = 0;
    long differences = 0;
    int from = 0;
    int to = 0;
    for (long time : early) {
      while (from < late.length && late[from] < time - RANGE_NANOS) {
        from++;
      }
      while (to < late.length && late[to] < time + RANGE_NANOS) {
        to++;
      }
      if (to > from) {
        useful[size++] = time;
        differences += to - from + CHUNKS;
      }
    }
    double share = Math.min(1, (double) effort / Math.max(1, differences));
    long[] probes = new long[(int) Math.min(MAX_PROBES, Math.ceil(size * share))];
    for (int i = 0; i < probes.length; i++) {
      probes[i] = useful[(int) ((long) i * size / probes.length)];
    }
    return probes;
  }

  /** Fills the histogram a chunk at a time, which stays in the cache, and gives each one's peak. */
  private Peak[] histogram(long[] probes, long[] late) {
    Arrays.fill(counts, (char) 0);
    int[] cursors = new int[probes.length];
    for (int i = 0; i < probes.length; i++) {
      int found = Arrays.binarySearch(late, probes[i] - RANGE_NANOS);
      cursors[i] = found < 0 ? -found - 1 : found;
    }
    int[] highest = new int[CHUNKS];
    long[] totals = new long[CHUNKS];
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
      long end = (chunk + 1L) * CHUNK_BINS * BIN_NANOS;
      int most = 0;
      highest[chunk] = SIDEBAND_BINS + chunk * CHUNK_BINS;
      for (int i = 0; i < probes.length; i++) {
        long origin = probes[i] - RANGE_NANOS;
        int at = cursors[i];
        for (; at < late.length && late[at] - origin < end; at++) {
          int bin = SIDEBAND_BINS + (int) ((late[at] - origin) >> BIN_SHIFT);
          counts[bin]++;
          int left = counts[bin - 1] > counts[bin + 1] ? bin - 1 : bin;
          if (counts[left] + counts[left + 1] > most) {
            most = counts[left] + counts[left + 1];
            highest[chunk] = left;
          }
        }
        totals[chunk] += at - cursors[i];
        cursors[i] = at;
      }
    }
    Peak[] peaks = new Peak[CHUNKS];
    Arrays.setAll(peaks, chunk -> peak(highest[chunk], (totals[chunk] + 1.0) / CHUNK_BINS));
    return peaks;
  }

  private Peak peak(int bin, double chunkMean) {
    long beside = 0;
    for (int step = PEAK_BINS; step < SIDEBAND_BINS; step++) {
      beside += counts[bin - step] + counts[bin + step];
    }
    double sidebandMean = beside / (2.0 * (SIDEBAND_BINS - PEAK_BINS));
    int count = counts[bin] + counts[bin + 1];
    return new Peak(bin, count, logPoissonTail(count, 2 * Math.max(chunkMean, sidebandMean)));
  }

  /** An upper bound on the logarithm of the chance of at least {@code count}. */
  private static double logPoissonTail(int count, double mean) {
    if (count <= mean) {
      return 0;
    }
    // Stirling's formula for the first term, and a geometric series for the rest.
    double logFactorial = count * (Math.log(count) - 1) + 0.5 * Math.log(2 * Math.PI * count);
    return count * Math.log(mean) - mean - logFactorial - Math.log(1 - mean / (count + 1));
  }
}
