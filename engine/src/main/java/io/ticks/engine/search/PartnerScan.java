package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Rule;
import java.util.Arrays;
import java.util.List;

/**
 * Finds whether a trigger that the rule passed over would have been in a coincidence, had no
 * earlier window used up its partners.
 */
final class PartnerScan {
  private final int windowNanos;
  private final WindowCounts window;

  /** For each type, where the last window ends in which that type was in a coincidence. */
  private final int[] reach;

  private int start;
  private int end;

  PartnerScan(List<Telescope> telescopes, Rule rule) {
    windowNanos = (int) rule.windowNanos();
    window = new WindowCounts(telescopes, rule);
    reach = new int[window.types()];
  }

  void reset() {
    window.clear();
    Arrays.fill(reach, 0);
    start = 0;
    end = 0;
  }

  /** Ask about places in rising order, so that the window only ever slides forward. */
  boolean hasPartners(Timeline timeline, int place) {
    int earliest = timeline.time(place) - windowNanos;
    while (start < end && timeline.time(start) < earliest) {
      window.leave(timeline.board(start++));
    }
    if (start == end) {
      int first = place;
      while (first > start && timeline.time(first - 1) >= earliest) {
        first--;
      }
      start = first;
      end = first;
    }
    for (; start <= place; start++) {
      for (int last = timeline.time(start) + windowNanos;
          end < timeline.size() && timeline.time(end) <= last;
          end++) {
        window.enter(timeline.board(end));
      }
      if (window.multiplicity() > 0) {
        for (int type = 0; type < reach.length; type++) {
          reach[type] = window.typeCounts(type) ? end : reach[type];
        }
      }
      window.leave(timeline.board(start));
    }
    return reach[window.typeOf(timeline.board(place))] > place;
  }
}
