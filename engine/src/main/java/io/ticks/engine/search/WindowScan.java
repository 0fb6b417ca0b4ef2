package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Rule;
import java.util.List;

/** The coincidence rule itself: it slides the window along a timeline. */
final class WindowScan {
  /** Receives triggers as their places in the timeline. */
  interface Finding {
    /** The first {@code count} of {@code members} are a coincidence. */
    void found(int[] members, int count, int multiplicity);

    /** This trigger is in no coincidence only because others have used up its partners. */
    void partnered(int place);
  }

  private final int windowNanos;

  /** The unused triggers that the window holds. */
  private final WindowCounts window;

  private final PartnerScan partners;
  private boolean[] used = new boolean[1024];
  private int[] members = new int[1024];

  WindowScan(List<Telescope> telescopes, Rule rule) {
    windowNanos = (int) rule.windowNanos();
    window = new WindowCounts(telescopes, rule);
    partners = new PartnerScan(telescopes, rule);
  }

  /**
   * The first place from which the rule gives the same result whatever came before: one after a gap
   * longer than the window. Returns -1 if there is none by {@code neededTime}.
   *
   * @param completeTime the timeline lacks no trigger from this time on
   */
  int restartBefore(Timeline timeline, int completeTime, int neededTime) {
    int previous = completeTime - 1;
    for (int i = 0; i < timeline.size(); i++) {
      int time = timeline.time(i);
      if (time - previous > windowNanos) {
        return i;
      }
      if (time >= neededTime) {
        return -1;
      }
      previous = Math.max(previous, time);
    }
    return timeline.size();
  }

  /** Applies the rule from a place on, for windows that open before {@code endTime}. */
  void scan(Timeline timeline, int from, int endTime, Finding finding) {
    int size = timeline.size();
    if (used.length < size) {
      used = new boolean[size + size / 4];
      members = new int[used.length];
    }
    window.clear();
    partners.reset();
    int end = from;
    for (int first = from; first < size && timeline.time(first) < endTime; first++) {
      if (first < end && used[first]) {
        continue;
      }
      for (int last = timeline.time(first) + windowNanos;
          end < size && timeline.time(end) <= last;
          end++) {
        used[end] = false;
        window.enter(timeline.board(end));
      }
      int multiplicity = window.counts(timeline.board(first)) ? window.multiplicity() : 0;
      if (multiplicity == 0) {
        window.leave(timeline.board(first));
        boolean alone =
            end == first + 1
                && (first == 0 || timeline.time(first) - timeline.time(first - 1) > windowNanos);
        if (!alone && partners.hasPartners(timeline, first)) {
          finding.partnered(first);
        }
        continue;
      }
      int count = 0;
      for (int i = first; i < end; i++) {
        if (!used[i] && window.counts(timeline.board(i))) {
          members[count++] = i;
        }
      }
      for (int i = 0; i < count; i++) {
        used[members[i]] = true;
        window.leave(timeline.board(members[i]));
      }
      finding.found(members, count, multiplicity);
    }
  }
}
