package io.ticks.archive.tally;

import java.util.Map;
import java.util.TreeMap;

/** A set of numbers that come in long runs. Beyond its size, it forgets the lowest. */
final class Intervals {
  private static final int MAX_RUNS = 1 << 14;

  private final TreeMap<Long, Long> endsByStart = new TreeMap<>();

  /** Whether it has all from one up to another. */
  boolean covers(long from, long to) {
    Map.Entry<Long, Long> run = endsByStart.floorEntry(from);
    return from >= to || (run != null && to <= run.getValue());
  }

  void add(long from, long to) {
    Map.Entry<Long, Long> last = endsByStart.lastEntry();
    if (last != null && last.getKey() <= from && from <= last.getValue()) {
      endsByStart.put(last.getKey(), Math.max(to, last.getValue()));
      return;
    }
    Map.Entry<Long, Long> before = endsByStart.floorEntry(from);
    long start = before != null && before.getValue() >= from ? before.getKey() : from;
    Map<Long, Long> joined = endsByStart.subMap(start, true, Math.max(start, to), true);
    long end = joined.values().stream().reduce(to, Math::max);
    joined.clear();
    endsByStart.put(start, end);
    if (endsByStart.size() > MAX_RUNS) {
      endsByStart.pollFirstEntry();
    }
  }
}
