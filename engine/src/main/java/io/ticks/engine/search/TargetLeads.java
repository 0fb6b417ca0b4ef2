package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.engine.model.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a target adds to the stamps of one subarray's telescopes. A track moves in steps of one
 * second of board time, so that every run has the same leads for a trigger. Within a step they are
 * off by at most 0.12 ns for each kilometre.
 */
final class TargetLeads {
  private static final long STEP_NANOS = Rule.TRACK_STEP_NANOS;

  private final List<Telescope> telescopes;
  private @Nullable Direction cachedDirection;
  private int[] cachedLeads;

  TargetLeads(List<Telescope> telescopes) {
    this.telescopes = telescopes;
    cachedLeads = new int[telescopes.size()];
  }

  /** The span that holds this time. It ends at {@code untilNanos} at the latest. */
  Pointings.Span spanAt(@Nullable Target target, long nanos, long untilNanos) {
    if (target == null) {
      return new Pointings.Span(untilNanos, new int[telescopes.size()], null);
    }
    long stepStartNanos = nanos - Math.floorMod(nanos, STEP_NANOS);
    Direction direction = target.directionAt(stepStartNanos + STEP_NANOS / 2);
    if (!direction.equals(cachedDirection)) {
      cachedDirection = direction;
      cachedLeads = telescopes.stream().mapToInt(each -> (int) direction.leadNanos(each)).toArray();
    }
    long endNanos =
        target instanceof Direction
            ? untilNanos
            : Math.min(untilNanos, stepStartNanos + STEP_NANOS);
    return new Pointings.Span(endNanos, cachedLeads, direction);
  }
}
