package io.ticks.calibration;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Measures how late each telescope's triggers are against the first telescope's. */
final class SubarrayDelays {
  private static final int MAX_STEPS = 8;
  private static final long LEAST_SPAN_NANOS = 30;
  private static final int SPAN_IN_DEVIATIONS = 5;
  private static final int BINS = 250;
  private static final double WITHIN_ONE_DEVIATION = 0.68;

  /**
   * One telescope's delay.
   *
   * @param uncertaintyNanos one standard deviation, from the scatter of the triggers
   * @param showers how many showers that it shared with others went into the fit
   */
  record Delay(long nanos, double uncertaintyNanos, long showers) {}

  private SubarrayDelays() {}

  /**
   * The delays by index, without the telescopes that share no shower with the others.
   *
   * @param times each telescope's trigger times in nanoseconds, ascending
   * @param rough the delays to within a few tens of nanoseconds, by index
   * @param windowNanos how far apart one shower's triggers may be once their delays are right
   */
  static Map<Integer, Delay> fit(List<long[]> times, Map<Integer, Long> rough, long windowNanos) {
    if (rough.size() < 2) {
      return Map.of();
    }
    List<Integer> found = rough.keySet().stream().sorted().toList();
    List<long[]> foundTimes = found.stream().map(times::get).toList();
    long[] delays = found.stream().mapToLong(index -> rough.getOrDefault(index, 0L)).toArray();
    Map<Integer, Delay> measured = new HashMap<>();
    MergedTriggers hits = new MergedTriggers(foundTimes, delays);
    long widestNanos = windowNanos + LagSearch.MIN_SPACING_NANOS;
    boolean moved = true;
    for (int step = 0; step < MAX_STEPS && (moved || step < 2); step++) {
      // Wide at first, for the rough delays' errors; then narrow, to shut out chance partners.
      DelayFit fit = new DelayFit(hits, step == 0 ? widestNanos : spanNanos(hits, widestNanos));
      measured.clear();
      moved = false;
      for (int i = 0; i < delays.length; i++) {
        long stepNanos = Math.round(fit.stepNanos(i));
        moved |= stepNanos != 0;
        delays[i] += stepNanos;
        if (fit.uncertaintyNanos(i) < widestNanos) {
          measured.put(found.get(i), new Delay(delays[i], fit.uncertaintyNanos(i), fit.showers(i)));
        }
      }
    }
    return measured;
  }

  /** How far one shower's triggers spread, from the pairs in excess of the flat chance level. */
  private static long spanNanos(MergedTriggers hits, long widestNanos) {
    long[] pairs = new long[2 * BINS];
    Deque<MergedTriggers.Hit> recent = new ArrayDeque<>();
    hits.inOrder(
        hit -> {
          while (!recent.isEmpty()
              && (hit.time() - recent.getFirst().time() >= 2 * widestNanos
                  || recent.size() > hits.delays().length)) {
            recent.removeFirst();
          }
          for (MergedTriggers.Hit earlier : recent) {
            if (earlier.telescope() != hit.telescope()) {
              pairs[(int) ((hit.time() - earlier.time()) * BINS / widestNanos)]++;
            }
          }
          recent.addLast(hit);
        });
    double chance = Arrays.stream(pairs, BINS, 2 * BINS).average().orElse(0);
    double left =
        WITHIN_ONE_DEVIATION * ((double) Arrays.stream(pairs, 0, BINS).sum() - chance * BINS);
    int bins = 0;
    while (left > 0 && bins < BINS) {
      left -= pairs[bins++] - chance;
    }
    long fitting = bins * widestNanos * SPAN_IN_DEVIATIONS / BINS;
    return Math.min(widestNanos, Math.max(LEAST_SPAN_NANOS, fitting));
  }
}
