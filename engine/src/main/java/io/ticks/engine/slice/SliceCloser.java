package io.ticks.engine.slice;

import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Slicing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.function.Predicate;

/**
 * Closes each slice once every board has passed it or its last trigger is older than the grace, and
 * says whether it may lack triggers.
 */
public final class SliceCloser {
  /** Takes the closed slices. */
  public interface Listener {
    /** {@code doubt} says why the slice may lack triggers, or is empty. */
    void closed(Slice slice, String doubt, long nowMillis);
  }

  // Past these limits the oldest slices are closed at once, and their cameras keep everything.
  private static final int MAX_OPEN_SLICES = 16_384;
  private static final long MAX_OPEN_TRIGGERS = 4_000_000;

  final ExpiredSlices expired = new ExpiredSlices();

  private final SubarrayHealth health;
  private final Slicing slicing;
  private final OpenSlices open;

  private final IncidentReports reports;
  private final Listener listener;

  public SliceCloser(
      SubarrayHealth health,
      Slicing slicing,
      OpenSlices open,
      IncidentReports reports,
      Listener listener) {
    this.health = health;
    this.slicing = slicing;
    this.open = open;

    this.reports = reports;
    this.listener = listener;
  }

  /** Closes those that are due at this arrival time. */
  public void closeDue(long nowMillis) {
    long passed = health.passedNanos(nowMillis);
    close(
        slice ->
            passed >= slicing.high(slice.index)
                || nowMillis - slice.lastArrivalMillis >= health.graceMillis(),
        nowMillis,
        false);
  }

  public void closeAll(long nowMillis) {
    close(slice -> true, nowMillis, false);
  }

  void keepWithinLimits(long nowMillis) {
    if (overLimits()) {
      reports.add(
          "late",
          0,
          0,
          "Subarray "
              + health.telescope(0).subarray()
              + " had more triggers or slices waiting than fit in memory, so some were decided early. A clock is wild, or a replay too fast.");
      // A board that is alone in its time goes first, so that a wild clock does not hurt the
      // others.
      close(
          slice -> slice.boardsWithTriggers == 1 && slice.lastArrivalMillis < nowMillis,
          nowMillis,
          true);
    }
    while (overLimits()) {
      long lastSerial = open.all().get(open.all().size() / 4).serial;
      close(slice -> slice.serial <= lastSerial, nowMillis, true);
    }
  }

  private boolean overLimits() {
    return open.all().size() > MAX_OPEN_SLICES || open.triggers() > MAX_OPEN_TRIGGERS;
  }

  private void close(Predicate<Slice> due, long nowMillis, boolean early) {
    for (Slice slice : open.remove(due)) {

      String doubt =
          early
              ? KeepAllReason.DECIDED_EARLY.text()
              : health.faultIn(slice.times(slicing), nowMillis);
      if (expired.contains(slice.index)) {
        doubt = KeepAllReason.CAME_LATE.text();
        reportLate(slice, nowMillis);
      } else if (expiredWithSoundTriggers(slice, nowMillis)) {
        expired.add(slice);
      }
      listener.closed(slice, doubt, nowMillis);
    }
  }

  /** A clock that is ahead must not make the others late when they get there. */
  private boolean expiredWithSoundTriggers(Slice slice, long nowMillis) {
    boolean sound = false;
    for (int place = 0; place < slice.pieces.length; place++) {
      sound |= slice.pieces[place] != null && !health.boards().get(place).inDoubt(nowMillis);
    }
    return sound && health.passedNanos(nowMillis) < slicing.high(slice.index);
  }

  private void reportLate(Slice slice, long nowMillis) {
    for (int place = 0; place < slice.pieces.length; place++) {
      BoardHealth board = health.boards().get(place);
      int count = slice.core(place, health.telescope(place).delayNanos()).size();
      // A board in doubt has been reported, and would be again for as long as it lasts.
      if (count > 0 && !board.inDoubt(nowMillis)) {
        reports.add(
            "late",
            health.telescope(place).id(),
            count,
            "triggers arrived after their time had been decided, and may have missed their coincidences.");
      }
    }
  }

  public void checkpoint(VarintWriter snapshot) {
    open.checkpoint(snapshot);
    expired.checkpoint(snapshot);
  }

  public void restore(VarintReader snapshot) {
    open.restore(snapshot);
    expired.restore(snapshot);
  }
}
