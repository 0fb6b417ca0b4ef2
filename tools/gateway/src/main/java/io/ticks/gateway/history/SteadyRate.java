package io.ticks.gateway.history;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How many requests to keep a camera gets in an ordinary second: the median of its last minute of
 * verdicts. A second in which it keeps all is not ordinary, and counts only for what is listed.
 */
public final class SteadyRate {
  private static final int SECONDS = 60;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private static final class Second {
    long listed;
    long kept;
    boolean judged;
  }

  private final Map<Long, Second> seconds = new LinkedHashMap<>();
  private long storedNanos;
  private long hertz;
  private boolean changed;

  void add(StretchVerdict verdict) {
    Second second =
        seconds.computeIfAbsent(verdict.startNanos() / NANOS_PER_SECOND, unused -> new Second());
    second.listed += verdict.listed();
    second.kept += verdict.kept();
    second.judged |= !verdict.keepsAll();
    if (seconds.size() > SECONDS) {
      seconds.remove(seconds.keySet().iterator().next());
    }
    changed = true;
  }

  /** Counts, once, a trigger that its camera stores although no verdict lists it. */
  public void addStored(long stampNanos) {
    Second second = seconds.get(stampNanos / NANOS_PER_SECOND);
    if (second != null && stampNanos > storedNanos) {
      storedNanos = stampNanos;
      second.kept++;
    }
  }

  public long hertz() {
    if (changed) {
      changed = false;
      long[] counts =
          seconds.values().stream().mapToLong(s -> s.judged ? s.kept : s.listed).sorted().toArray();
      hertz = counts[(counts.length - 1) / 2];
    }
    return hertz;
  }
}
