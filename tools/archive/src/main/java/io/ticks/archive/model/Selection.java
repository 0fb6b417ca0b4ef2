package io.ticks.archive.model;

import io.ticks.engine.model.ObservationRecords;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The part of an observation that an export holds. An event is in it, whole, if one of its triggers
 * is.
 *
 * @param span raw stamps
 * @param telescopeIds none for all
 */
public record Selection(Stretch span, Set<Integer> telescopeIds, boolean eventsOnly) {
  public static final Selection ALL = new Selection(Stretch.ALWAYS, Set.of(), false);

  public boolean holds(int telescopeId, long stampNanos) {
    return span.holds(stampNanos) && (telescopeIds.isEmpty() || telescopeIds.contains(telescopeId));
  }

  /** In words, or empty for all. */
  public String text() {
    List<String> parts = new ArrayList<>();
    if (span.fromNanos() > 0) {
      parts.add("since " + ObservationRecords.timeText(span.fromNanos()));
    }
    if (span.toNanos() < Stretch.ALWAYS.toNanos()) {
      parts.add("until " + ObservationRecords.timeText(span.toNanos()));
    }
    if (!telescopeIds.isEmpty()) {
      parts.add("telescopes " + new TreeSet<>(telescopeIds));
    }
    if (eventsOnly) {
      parts.add("events only");
    }
    return String.join(", ", parts);
  }
}
