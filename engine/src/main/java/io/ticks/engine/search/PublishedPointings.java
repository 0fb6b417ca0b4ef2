package io.ticks.engine.search;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * The pointings that have been published for one subarray, and how a start of the app changes them.
 */
public final class PublishedPointings {
  /** A pointing this old when the app starts is of another night. */
  private static final long STALE_MILLIS = 8 * 3_600_000L;

  private static final long NANOS_PER_MILLI = 1_000_000;

  private final int subarray;
  private final IncidentReports reports;
  private final Deque<PointingEntry> waiting = new ArrayDeque<>();
  private final Deque<PointingEntry> starts = new ArrayDeque<>();
  private final PointingTable table = new PointingTable();
  private PointingEntry lastStart = PointingEntry.ofStart(0, null);

  public PublishedPointings(int subarray, IncidentReports reports) {
    this.subarray = subarray;
    this.reports = reports;
  }

  PointingTable table() {
    return table;
  }

  public void add(PointingEntry entry) {
    (entry.isStart() ? starts : waiting).add(entry);
  }

  /** Puts into effect those whose notice has run out, and shows each to {@code effective}. */
  public void advanceTo(long nowMillis, Consumer<PointingEntry> effective) {
    while (!waiting.isEmpty() || !starts.isEmpty()) {
      // A start comes after the pointings that were published before it, whenever they were read.
      boolean startIsNext =
          waiting.isEmpty()
              || (!starts.isEmpty()
                  && starts.element().publishedMillis() + PointingEntry.NOTICE_MILLIS
                      <= waiting.element().publishedMillis());
      Deque<PointingEntry> queue = startIsNext ? starts : waiting;
      PointingEntry entry = queue.element();
      if (entry.publishedMillis() + PointingEntry.NOTICE_MILLIS > nowMillis) {
        return;
      }
      queue.remove();
      if (entry.isStart()) {
        started(entry);
      } else if (table.add(entry, nowMillis * NANOS_PER_MILLI)) {
        effective.accept(entry);
      } else {
        reports.add(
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
      reports.add(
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

  static String text(PointingEntry entry) {
    return entry.direction().altitudeDegrees() + "," + entry.direction().azimuthDegrees();
  }

  public void checkpoint(VarintWriter snapshot) {
    table.checkpoint(snapshot);
    Fields.putList(snapshot, waiting, PointingEntry::write);
    Fields.putList(snapshot, starts, PointingEntry::write);
    lastStart.write(snapshot);
  }

  public void restore(VarintReader snapshot) {
    table.restore(snapshot);
    waiting.addAll(Fields.list(snapshot, PointingEntry::read));
    starts.addAll(Fields.list(snapshot, PointingEntry::read));
    lastStart = PointingEntry.read(snapshot);
  }
}
