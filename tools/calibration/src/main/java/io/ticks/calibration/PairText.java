package io.ticks.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** A pair's jitter as text. */
final class PairText {
  private static final int MAX_ROWS = 21;
  private static final int BAR_WIDTH = 40;

  private PairText() {}

  static String line(int firstId, int secondId, PairPeak peak) {
    return String.format(
        Locale.ROOT,
        "pair %d-%d: mean %.2f ns, spread %.2f ns, from %.0f coincidences.",
        firstId,
        secondId,
        peak.meanNanos(),
        peak.spreadNanos(),
        peak.coincidences());
  }

  /** A row for each nanosecond, or for as many as keep it short. Chance is not taken off. */
  static List<String> histogram(PairPeak peak) {
    long[] used =
        LongStream.rangeClosed(peak.leastNanos(), peak.mostNanos())
            .filter(nanos -> peak.countAt(nanos) > 0)
            .toArray();
    long width = (used[used.length - 1] - used[0]) / MAX_ROWS + 1;
    int[] rows = new int[(int) ((used[used.length - 1] - used[0]) / width) + 1];
    for (long nanos : used) {
      rows[(int) ((nanos - used[0]) / width)] += peak.countAt(nanos);
    }
    int most = Arrays.stream(rows).max().orElseThrow();
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows.length; row++) {
      long from = used[0] + row * width;
      String label = width == 1 ? "" + from : from + " to " + (from + width - 1);
      String bar = "#".repeat((int) Math.ceil((double) rows[row] * BAR_WIDTH / most));
      lines.add(
          String.format(Locale.ROOT, "%16s ns %7d %s", label, rows[row], bar).stripTrailing());
    }
    return lines;
  }
}
