package io.ticks.coincidence.task;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Stretches of time for each telescope or subarray. Those that touch are kept as one. */
final class Stretches {
  private static final NavigableMap<Long, Long> NONE = new TreeMap<>();

  private final Map<Integer, NavigableMap<Long, Long>> byOwner = new HashMap<>();

  void add(int owner, long startNanos, long endNanos) {
    NavigableMap<Long, Long> own = byOwner.computeIfAbsent(owner, key -> new TreeMap<>());
    long start = startNanos;
    long end = endNanos;
    for (var met = own.floorEntry(end);
        met != null && met.getValue() >= start;
        met = own.floorEntry(end)) {
      start = Math.min(start, met.getKey());
      end = Math.max(end, met.getValue());
      own.remove(met.getKey());
    }
    own.put(start, end);
  }

  /** Where the last stretch that begins before this time ends, or {@link Long#MIN_VALUE}. */
  long reachBefore(int owner, long nanos) {
    var last = byOwner.getOrDefault(owner, NONE).lowerEntry(nanos);
    return last == null ? Long.MIN_VALUE : last.getValue();
  }

  boolean holds(int owner, long nanos) {
    return reachBefore(owner, nanos + 1) > nanos;
  }

  void clear() {
    byOwner.clear();
  }
}
