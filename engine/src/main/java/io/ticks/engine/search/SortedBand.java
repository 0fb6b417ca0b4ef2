package io.ticks.engine.search;

import java.util.Arrays;

/**
 * The keys of a {@link Timeline} that lie in one band of its time. It sorts them by radix, so a
 * trigger costs the same however many telescopes there are.
 */
final class SortedBand {
  private static final int RADIX_PASSES = 3;
  private static final int MIN_RADIX_SIZE = 128;

  long[] keys = new long[1024];
  int size;

  private final int digitBits;
  private final int[][] buckets;
  private long[] spare = new long[1024];

  /** The keys' times are below {@code spanNanos}. */
  SortedBand(long spanNanos) {
    digitBits = (64 - Long.numberOfLeadingZeros(spanNanos) + RADIX_PASSES - 1) / RADIX_PASSES;
    buckets = new int[RADIX_PASSES][1 << digitBits];
  }

  void makeRoom(int more) {
    if (keys.length < size + more) {
      keys = Arrays.copyOf(keys, (size + more) * 3 / 2);
      spare = new long[keys.length];
    }
  }

  /** Boards were gathered in the order of their ids, and each pass is stable. */
  void sort() {
    if (size < MIN_RADIX_SIZE) {
      Arrays.sort(keys, 0, size);
      return;
    }
    int mask = (1 << digitBits) - 1;
    for (int[] counts : buckets) {
      Arrays.fill(counts, 0);
    }
    for (int i = 0; i < size; i++) {
      int time = (int) (keys[i] >>> Timeline.TIME_SHIFT);
      buckets[0][time & mask]++;
      buckets[1][(time >>> digitBits) & mask]++;
      buckets[2][time >>> (2 * digitBits)]++;
    }
    for (int pass = 0; pass < RADIX_PASSES; pass++) {
      scatter(buckets[pass], Timeline.TIME_SHIFT + pass * digitBits, mask);
    }
  }

  private void scatter(int[] next, int shift, int mask) {
    for (int digit = 0, start = 0; digit <= mask; digit++) {
      int count = next[digit];
      next[digit] = start;
      start += count;
    }
    long[] from = keys;
    long[] to = spare;
    for (int i = 0; i < size; i++) {
      to[next[(int) (from[i] >>> shift) & mask]++] = from[i];
    }
    keys = to;
    spare = from;
  }
}
