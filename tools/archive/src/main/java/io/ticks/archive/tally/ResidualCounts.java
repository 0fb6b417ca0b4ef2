package io.ticks.archive.tally;

import io.ticks.archive.model.ObservationReport.Residuals;
import java.util.Arrays;

/** Sums and a histogram of timing residuals, which lie within a window of zero. */
final class ResidualCounts {
  private static final int MOST_BINS_ASIDE = 25;

  private final long binNanos;
  private final long[] histogram;
  private long count;
  private double sum;
  private double sumOfSquares;

  ResidualCounts(long windowNanos) {
    // Whole nanoseconds in each bin, or some would hold more possible values than others.
    binNanos = Math.max(1, (windowNanos + MOST_BINS_ASIDE - 1) / MOST_BINS_ASIDE);
    histogram = new long[2 * (int) ((windowNanos + binNanos - 1) / binNanos) + 1];
  }

  void add(double nanos) {
    count++;
    sum += nanos;
    sumOfSquares += nanos * nanos;
    long bin = histogram.length / 2 + Math.round(nanos / binNanos);
    histogram[(int) Math.max(0, Math.min(histogram.length - 1, bin))]++;
  }

  Residuals result() {
    double mean = sum / Math.max(1, count);
    return new Residuals(
        count,
        count == 0 ? null : mean,
        count == 0 ? null : Math.sqrt(Math.max(0, sumOfSquares / count - mean * mean)),
        binNanos,
        Arrays.stream(histogram).boxed().toList());
  }
}
