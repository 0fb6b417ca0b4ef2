package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.Track;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one subarray points, by time, and what that adds to each telescope's stamps. */
public final class Pointings {
  /** A pointing this old when the app starts is of another night. */
  private static final long STALE_MILLIS = 8 * 3_600_000L;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /** What to add to each telescope's stamps before {@code untilNanos}. */
  record Span(long untilNanos, int[] leadNanos, @Nullable Direction direction) {}

  private enum Tracking {
    FOLLOWING,
    BELOW_HORIZON,
    REPLACED
  }

  private final int subarray;
  private final IncidentReports reports;
  private final StoredQueue waiting;
  private final PointingTable table;
  private final @Nullable Target initial;
  private final TargetLeads leads;
  private PointingEntry lastStart = PointingEntry.ofStart(0, null);
  private @Nullable PointingEntry next;
  private Tracking tracking = Tracking.FOLLOWING;

  public Pointings(
      List<Telescope> telescopes,
      @Nullable Target initial,
      EngineStore store,
      IncidentReports reports) {
    this.initial = initial;
    this.reports = reports;
    subarray = telescopes.get(0).subarray();
    waiting = new StoredQueue(store, EngineStore.Kind.WAITING_POINTING, subarray);
    table = new PointingTable(store, subarray);
    leads = new TargetLeads(telescopes);
  }

  public void add(byte[] entry) {
    waiting.add(entry);
  }

  /** Puts into effect those whose notice has run out, and shows each to {@code effective}. */
  public void advanceTo(long nowMillis, Consumer<PointingEntry> effective) {
    while (!waiting.isEmpty()) {
      PointingEntry entry =
          next != null ? next : PointingEntry.read(new VarintReader(waiting.first()));
      next = entry;
      if (entry.publishedMillis() + PointingEntry.NOTICE_MILLIS > nowMillis) {
        return;
      }
      waiting.removeFirst();
      next = null;
      if (entry.isStart()) {
        started(entry);
      } else if (table.add(entry, nowMillis * NANOS_PER_MILLI)) {
        effective.accept(entry);
      } else {
        reports.addShared(
            "pointing",
            0,
            0,
            "Subarray "
                + subarray
                + " has "
                + PointingTable.MAX_KEPT
                + " pointings that are still to come, so the one from TAI "
                + entry.fromNanos() / 1_000_000_000
                + " is not used. Publish it again when some have passed.");
      }
    }
  }

  /**
   * A pointing that the app is started with replaces what was published before, unless this is a
   * mere restart: the same one was given last time, and the published one is of this night. A track
   * always replaces it, since nothing else could bring the track back.
   */
  private void started(PointingEntry start) {
    long startMillis = start.publishedMillis() + PointingEntry.NOTICE_MILLIS;
    // TAI is ahead of the host's UTC, so this leaves the last half minute of a track that goes on.
    long pastNanos = startMillis * NANOS_PER_MILLI;
    PointingEntry published = table.at(pastNanos);
    if (start.hasTarget()
        && published != null
        && published.publishedMillis() < startMillis
        && !published.pointsLike(start)) {
      long ageMillis =
          startMillis
              - Math.max(published.publishedMillis(), published.fromNanos() / NANOS_PER_MILLI);
      boolean restart =
          !start.isTracking() && start.pointsLike(lastStart) && ageMillis < STALE_MILLIS;
      if (!restart) {
        table.removeIf(
            entry -> entry.fromNanos() <= pastNanos && entry.publishedMillis() < startMillis);
      }
      reports.addShared(
          "pointing",
          0,
          0,
          restart
              ? "Subarray "
                  + subarray
                  + " keeps its published pointing "
                  + text(published)
                  + ", because the app has started with --pointing "
                  + text(start)
                  + " before. To change that, run: ticks point "
                  + text(start)
                  + " --subarray "
                  + subarray
              : "Subarray "
                  + subarray
                  + (start.isTracking()
                      ? " now uses --track"
                      : " now uses --pointing " + text(start))
                  + " in place of "
                  + text(published)
                  + ", which was published before the app started.");
    }
    lastStart = start;
  }

  private static String text(PointingEntry entry) {
    return entry.direction().altitudeDegrees() + "," + entry.direction().azimuthDegrees();
  }

  /** The span that holds this time, which is a stamp less its delay. */
  Span spanAt(long nanos) {
    PointingEntry published = table.at(Math.max(0, nanos));
    return leads.spanAt(
        published == null ? initial : published.direction(),
        nanos,
        table.nextAfter(Math.max(0, nanos)));
  }

  /** Reports when the triggers of this time are the first for which a track cannot be followed. */
  void reviewTrack(long nanos) {
    if (!(initial instanceof Track)) {
      return;
    }
    PointingEntry published = table.at(Math.max(0, nanos));
    Tracking before = tracking;
    tracking =
        published != null
            ? Tracking.REPLACED
            : initial.isUpAt(nanos) ? Tracking.FOLLOWING : Tracking.BELOW_HORIZON;
    if (tracking != before && tracking != Tracking.FOLLOWING) {
      String when = " at TAI " + nanos / 1_000_000_000;
      reports.addShared(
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
                  + text(published)
                  + when
                  + " in place of --track. To track again, restart the app.");
    }
  }

  public void checkpoint(VarintWriter snapshot) {
    waiting.checkpoint(snapshot);
    table.checkpoint(snapshot);
  }

  public void restore(VarintReader snapshot) {
    waiting.restore(snapshot);
    table.restore(snapshot);
    // Format 1 does not say how the app was last started, and an upgrade is a mere restart.
    lastStart = PointingEntry.ofStart(0, initial);
  }

  /** The state that format 1 lacks. */
  public void checkpointStart(VarintWriter snapshot) {
    lastStart.write(snapshot);
  }

  public void restoreStart(VarintReader snapshot) {
    lastStart = PointingEntry.read(snapshot);
  }
}
