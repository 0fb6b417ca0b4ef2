package io.ticks.engine.slice;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.Periods;
import java.util.List;

/** Puts triggers into the open slices of one period, and says where each board's verdicts start. */
public final class SliceFiller {
  /** Short steps let the limits of the open slices be kept in between. */
  private static final int STEP_TRIGGERS = 8192;

  /**
   * A stamp this far outside a period is in none of its slices, whatever the delays and the window.
   */
  private static final long CLEAR_NANOS = 400_000_000;

  /**
   * How a board's segment came.
   *
   * @param incomplete the board may have had other triggers since its last verdict
   * @param previousNanos the raw stamp after which its verdicts go on, or {@link BoardHealth#NONE}
   */
  public record Source(long nowMillis, boolean afterJump, boolean incomplete, long previousNanos) {}

  private final List<Telescope> telescopes;
  private final long fromNanos;
  private final Periods periods;
  private final OpenSlices open;
  private final SliceCloser closer;

  public SliceFiller(Period period, Periods periods, OpenSlices open, SliceCloser closer) {
    telescopes = period.telescopes();
    fromNanos = period.fromNanos();
    this.periods = periods;
    this.open = open;
    this.closer = closer;
  }

  /** Takes some of a board's rows, whose stamps rise and lie in the period. */
  public void place(int place, TriggerRows rows, int start, int end, Source source) {
    OpenSlices.Arrival arrival =
        new OpenSlices.Arrival(
            source.nowMillis(),
            source.afterJump(),
            source.incomplete(),
            coreStart -> verdictStart(telescopes.get(place), coreStart, rows, source));
    for (int from = start; from < end; from += STEP_TRIGGERS) {
      open.place(place, rows, from, Math.min(end, from + STEP_TRIGGERS), arrival);
      closer.keepWithinLimits(source.nowMillis());
    }
  }

  /**
   * Takes the rows of a member whose clock has left the period while the others are in it. Another
   * period judges them. Here they only show whether its showers still match the others' at some
   * offset.
   */
  public void placeStray(int place, TriggerRows rows, long untilNanos, long nowMillis) {
    long firstNanos = rows.stampNanos(0);
    long lastNanos = rows.stampNanos(rows.size() - 1);
    if (lastNanos + CLEAR_NANOS < fromNanos || firstNanos - CLEAR_NANOS > untilNanos) {
      int known = open.all().size();
      open.place(
          place,
          rows,
          0,
          rows.size(),
          new OpenSlices.Arrival(nowMillis, true, true, coreStart -> BoardHealth.NONE));
      open.all()
          .subList(known, open.all().size())
          .forEach(slice -> slice.publishedDigest = Slice.NEVER);
      closer.keepWithinLimits(nowMillis);
    }
  }

  /** A verdict reaches back over the slices in which its board had no trigger. */
  private long verdictStart(
      Telescope telescope, long coreStartNanos, TriggerRows rows, Source source) {
    long delay = telescope.delayNanos();
    long latest = Math.max(coreStartNanos + delay, fromNanos);
    int before = rows.firstAtOrAfter(latest, 0, rows.size()) - 1;
    long previous = before >= 0 ? rows.stampNanos(before) : source.previousNanos();
    if (previous == BoardHealth.NONE) {
      return latest - delay;
    }
    long previousEnd =
        previous >= fromNanos
            ? Slicing.coreEndAround(previous - delay) + delay
            : periods.verdictEnd(telescope.id(), previous);
    return Math.min(latest, previousEnd) - delay;
  }

  /** After a clock jump, the same time may rightly come again. */
  public void clockJumped(long nowMillis) {
    closer.expired.forget(nowMillis);
  }

  /** Keeps a board whose clock now goes back out of the slices from before the jump. */
  public void wentBack(int place) {
    open.leaveAll(place);
  }
}
