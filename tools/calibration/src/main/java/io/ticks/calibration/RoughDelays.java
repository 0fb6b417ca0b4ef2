package io.ticks.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Finds rough delays by joining telescopes into groups. A group's merged triggers are searched as
 * one list, so a telescope that shares few showers with any one other is still found.
 */
final class RoughDelays {
  private static final long[] EFFORTS = {1_000_000, 16_000_000, 256_000_000};

  /** The most work for one pass over the pairs that leave out the first telescope. */
  private static final long SIDE_EFFORT = 1_000_000_000;

  private final List<Group> groups = new ArrayList<>();
  private final Set<List<Long>> tried = new HashSet<>();
  private long groupsMade;

  /** Telescopes by index with their delays, and their triggers' times less those delays. */
  private record Group(long serial, Map<Integer, Long> delays, long[] times) {}

  private RoughDelays(List<long[]> times) {
    for (int i = 0; i < times.size(); i++) {
      if (i == 0 || times.get(i).length > 0) {
        groups.add(new Group(groupsMade++, Map.of(i, 0L), thinned(times.get(i).clone())));
      }
    }
  }

  /** The delay against the first telescope, by index, of each one that can be tied to it. */
  static Map<Integer, Long> delays(List<long[]> times) {
    RoughDelays alignment = new RoughDelays(times);
    int level = 0;
    while (level < EFFORTS.length && times.get(0).length > 0) {
      level = alignment.joinAny(EFFORTS[level]) ? 0 : level + 1;
    }
    return alignment.groups.get(0).delays();
  }

  /** Each telescope's usual distance from the first one's triggers to its own nearest. */
  static Map<Integer, Long> nearest(List<long[]> times) {
    Map<Integer, Long> delays = new HashMap<>();
    long[] first = times.get(0);
    for (int i = 0; i < times.size(); i++) {
      long[] own = times.get(i);
      if (own.length > 0 && first.length > 0) {
        long[] lags = Arrays.stream(first).map(time -> nearest(own, time) - time).toArray();
        Arrays.sort(lags);
        delays.put(i, lags[lags.length / 2]);
      }
    }
    return delays;
  }

  private static long nearest(long[] times, long time) {
    int at = Differences.firstAtOrAfter(times, time);
    long before = times[Math.max(0, at - 1)];
    long after = times[Math.min(at, times.length - 1)];
    return time - before < after - time ? before : after;
  }

  private boolean joinAny(long effort) {
    long pairs = (long) groups.size() * groups.size() / 2;
    int seeds =
        pairs * effort <= SIDE_EFFORT
            ? groups.size()
            : (int) (SIDE_EFFORT / effort / groups.size());
    for (int into = 0; into < Math.max(1, seeds); into++) {
      boolean joined = false;
      int from = into + 1;
      while (from < groups.size()) {
        if (join(into, from, effort)) {
          joined = true;
        } else {
          from++;
        }
      }
      if (joined) {
        return true;
      }
    }
    return false;
  }

  private boolean join(int into, int from, long effort) {
    Group base = groups.get(into);
    Group other = groups.get(from);
    if (!tried.add(List.of(base.serial(), other.serial(), effort))) {
      return false;
    }
    OptionalLong found = LagSearch.FINE.lag(base.times(), other.times(), effort);
    if (found.isEmpty()) {
      return false;
    }
    long lag = found.getAsLong();
    Map<Integer, Long> delays = new HashMap<>(base.delays());
    other.delays().forEach((index, delay) -> delays.put(index, delay + lag));
    long[] times = Arrays.copyOf(base.times(), base.times().length + other.times().length);
    for (int i = 0; i < other.times().length; i++) {
      times[base.times().length + i] = other.times()[i] - lag;
    }
    groups.set(into, new Group(groupsMade++, delays, thinned(times)));
    groups.remove(from);
    return true;
  }

  /** Sorts, and keeps one time for each shower. */
  static long[] thinned(long[] times) {
    Arrays.sort(times);
    int kept = 0;
    for (long time : times) {
      if (kept == 0 || time - times[kept - 1] >= LagSearch.MIN_SPACING_NANOS) {
        times[kept++] = time;
      }
    }
    return kept == times.length ? times : Arrays.copyOf(times, kept);
  }
}
