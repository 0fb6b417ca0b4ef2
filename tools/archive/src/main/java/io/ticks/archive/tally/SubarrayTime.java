package io.ticks.archive.tally;

import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.Stretch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How long enough of some telescopes were triggering at once.
 *
 * @param judgedNanos the part of that which the app has searched
 * @param liveNanos the part in which enough of them could read out. Within a period, cameras are
 *     taken to be busy at unrelated times.
 */
record SubarrayTime(long triggeringNanos, long judgedNanos, long liveNanos) {
  private record Change(long nanos, @Nullable TelescopeCounts telescope, boolean triggering) {}

  /** {@code edges} are the times at which the periods begin. */
  static SubarrayTime of(
      ObservationCounts counts,
      Collection<TelescopeCounts> group,
      int enough,
      Coverage coverage,
      LongStream edges) {
    List<Change> changes = new ArrayList<>();
    edges.forEach(nanos -> changes.add(new Change(nanos, null, false)));
    for (TelescopeCounts one : group) {
      for (Stretch stretch : one.runs.triggering(coverage.elapsed())) {
        changes.add(new Change(stretch.fromNanos(), one, true));
        changes.add(new Change(stretch.toNanos(), one, false));
      }
    }
    changes.sort(Comparator.comparingLong(Change::nanos));
    Set<TelescopeCounts> triggering = new LinkedHashSet<>();
    long total = 0;
    long judged = 0;
    long live = 0;
    long since = 0;
    for (Change change : changes) {
      long nanos = change.nanos() - since;
      if (triggering.size() >= enough && nanos > 0) {
        long inObservation = since - counts.observation.startNanos();
        double[] shares =
            triggering.stream()
                .mapToDouble(
                    one -> counts.periods.liveShare(inObservation, one.place, one.liveShare()))
                .toArray();
        total += nanos;
        judged += Math.max(0, Math.min(nanos, coverage.judgedUntilNanos() - since));
        live += Math.round(nanos * ChanceRate.chanceOfAtLeast(enough, shares));
      }
      if (change.telescope() != null && change.triggering()) {
        triggering.add(change.telescope());
      } else {
        triggering.remove(change.telescope());
      }
      since = change.nanos();
    }
    return new SubarrayTime(total, judged, live);
  }
}
