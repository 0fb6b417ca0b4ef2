package io.ticks.engine.proof;

import java.util.Arrays;
import java.util.OptionalLong;
import org.agrona.collections.LongArrayList;

/** Finds by how much one list of times lags another, from the histogram of their differences. */
final class OffsetSearch {
  /** How far to either side of a guess it searches. */
  static final long RANGE_NANOS = 100_000_000;

  /** What one search may cost, whatever the rates. */
  private static final int MAX_DIFFERENCES = 12_000_000;

  private static final int MAX_STAMPS = 512;
  private static final int MIN_BIN_BITS = 7;
  private static final int BACKGROUND_BINS = 1000;

  /** Among a million bins, chance gives such a peak once in a million searches. */
  private static final double PEAK = 28;

  private OffsetSearch() {}

  /** Both lists rise. It uses the newest stamps, since a clock may have moved again. */
  static OptionalLong find(
      long[] allStamps, long[] allReference, long guessNanos, long windowNanos) {
    if (allReference.length == 0) {
      return OptionalLong.empty();
    }
    int binBits = Math.max(MIN_BIN_BITS, 64 - Long.numberOfLeadingZeros(windowNanos / 2));
    long[] stamps = oneOfEachShower(allStamps, 2L << binBits);
    long[] reference = oneOfEachShower(allReference, 2L << binBits);
    long lowest = guessNanos - RANGE_NANOS - (1L << binBits);
    long highest = guessNanos + RANGE_NANOS + (1L << binBits);
    int[] bins = new int[(int) ((highest - lowest) >> binBits) + 3];
    int end = firstAtOrAfter(stamps, reference[reference.length - 1] + guessNanos + 1);
    int start = end;
    long differences = 0;
    int peak = 0;
    while (start > 0 && end - start < MAX_STAMPS && differences < MAX_DIFFERENCES) {
      long stamp = stamps[--start];
      for (int i = firstAtOrAfter(reference, stamp - highest);
          i < reference.length && stamp - reference[i] >= lowest;
          i++) {
        // A peak may straddle two bins, so each bin also counts what falls in the one before.
        int bin = (int) ((stamp - reference[i] - lowest) >> binBits);
        bins[bin]++;
        bins[bin + 1]++;
        int higher = bins[bin + 1] > bins[bin] ? bin + 1 : bin;
        peak = bins[higher] > bins[peak] ? higher : peak;
        differences++;
      }
    }
    double nearby =
        Arrays.stream(
                bins,
                Math.max(0, peak - BACKGROUND_BINS),
                Math.min(bins.length, peak + BACKGROUND_BINS))
            .average()
            .orElse(0);
    if (bins[peak] < 3
        || Chance.surprise(bins[peak], Math.max(nearby, 2.0 * differences / bins.length)) < PEAK) {
      return OptionalLong.empty();
    }
    long[] used =
        Arrays.copyOfRange(
            allStamps,
            firstAtOrAfter(allStamps, stamps[start]),
            firstAtOrAfter(allStamps, stamps[end - 1] + (2L << binBits)));
    long offset = lowest + ((long) peak << binBits);
    // The background pulls a median to the middle of its range, so the range moves in on the peak.
    for (long reach : new long[] {1L << binBits, 1L << binBits, 1L << (binBits - 1)}) {
      offset = medianNear(used, allReference, offset, reach);
    }
    return OptionalLong.of(offset);
  }

  /** Two showers that meet by chance would otherwise count as often as they have pairs. */
  private static long[] oneOfEachShower(long[] times, long apartNanos) {
    long[] first = new long[times.length];
    int size = 0;
    for (long time : times) {
      if (size == 0 || time - first[size - 1] >= apartNanos) {
        first[size++] = time;
      }
    }
    return Arrays.copyOf(first, size);
  }

  private static long medianNear(long[] stamps, long[] reference, long offset, long reach) {
    LongArrayList found = new LongArrayList();
    for (long stamp : stamps) {
      for (int i = firstAtOrAfter(reference, stamp - offset - reach);
          i < reference.length && stamp - reference[i] >= offset - reach;
          i++) {
        found.addLong(stamp - reference[i]);
      }
    }
    long[] sorted = found.toLongArray();
    Arrays.sort(sorted);
    return sorted.length == 0 ? offset : sorted[sorted.length / 2];
  }

  private static int firstAtOrAfter(long[] times, long nanos) {
    int at = Arrays.binarySearch(times, nanos);
    at = at < 0 ? -at - 1 : at;
    while (at > 0 && times[at - 1] == nanos) {
      at--;
    }
    return at;
  }
}
