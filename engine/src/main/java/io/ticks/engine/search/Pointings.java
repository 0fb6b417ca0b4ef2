package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.Track;
import io.ticks.engine.model.IncidentReports;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one subarray points, by time, and what that adds to each telescope's stamps. */
public final class Pointings {
  /** What to add to each telescope's stamps before {@code untilNanos}. */
  record Span(long untilNanos, int[] leadNanos, @Nullable Direction direction) {}

  private enum Tracking {
    FOLLOWING,
    BELOW_HORIZON,
    REPLACED
  }

  private final int subarray;
  private final IncidentReports reports;
  private final @Nullable PointingTable table;
  private final @Nullable Target initial;
  private final TargetLeads leads;
  private Tracking tracking = Tracking.FOLLOWING;

  /** {@code initial} holds until one of the {@code published} does. */
  public Pointings(
      List<Telescope> telescopes,
      @Nullable Target initial,
      @Nullable PublishedPointings published,
      IncidentReports reports) {
    this.initial = initial;
    this.reports = reports;
    subarray = telescopes.get(0).subarray();
    table = published == null ? null : published.table();
    leads = new TargetLeads(telescopes);
  }

  /** The span that holds this time, which is a stamp less its delay. */
  Span spanAt(long nanos) {
    PointingEntry published = publishedAt(nanos);
    return leads.spanAt(
        published == null ? initial : published.direction(),
        nanos,
        table == null ? Long.MAX_VALUE : table.nextAfter(Math.max(0, nanos)));
  }

  private @Nullable PointingEntry publishedAt(long nanos) {
    return table == null ? null : table.at(Math.max(0, nanos));
  }

  /** Reports when the triggers of this time are the first for which a track cannot be followed. */
  void reviewTrack(long nanos) {
    if (!(initial instanceof Track)) {
      return;
    }
    PointingEntry published = publishedAt(nanos);
    Tracking before = tracking;
    tracking =
        published != null
            ? Tracking.REPLACED
            : initial.isUpAt(nanos) ? Tracking.FOLLOWING : Tracking.BELOW_HORIZON;
    if (tracking != before && tracking != Tracking.FOLLOWING) {
      String when = " at TAI " + nanos / 1_000_000_000;
      reports.add(
          "pointing",
          0,
          0,
          published == null
              ? "The target of subarray "
                  + subarray
                  + " is below the horizon"
                  + when
                  + ", so inclined showers may not be found. Check --track and --site, or give another target."
              : "Subarray "
                  + subarray
                  + " uses the published pointing "
                  + PublishedPointings.text(published)
                  + when
                  + " in place of --track. To track again, restart the app.");
    }
  }
}
