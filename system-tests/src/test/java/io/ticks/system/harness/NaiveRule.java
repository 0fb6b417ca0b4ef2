package io.ticks.system.harness;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/** The coincidence rule at its plainest: one subarray, no delays, any two telescopes. */
public final class NaiveRule {
  /** One time-valid trigger. */
  public record Stamp(long taiNanos, int telescopeId) {}

  private NaiveRule() {}

  public static List<Event> apply(List<Stamp> triggers, long windowNanos) {
    List<Stamp> sorted = new ArrayList<>(triggers);
    sorted.sort(Comparator.comparingLong(Stamp::taiNanos).thenComparingInt(Stamp::telescopeId));
    List<Event> events = new ArrayList<>();
    int first = 0;
    while (first < sorted.size()) {
      long opened = sorted.get(first).taiNanos();
      TreeSet<Integer> telescopes = new TreeSet<>();
      int end = first;
      while (end < sorted.size() && sorted.get(end).taiNanos() - opened <= windowNanos) {
        telescopes.add(sorted.get(end++).telescopeId());
      }
      if (telescopes.size() >= 2) {
        events.add(new Event(1, opened, List.copyOf(telescopes)));
        first = end;
      } else {
        first++;
      }
    }
    return events;
  }
}
