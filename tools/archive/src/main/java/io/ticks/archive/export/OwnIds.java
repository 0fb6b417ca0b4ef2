package io.ticks.archive.export;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.SearchSettings;
import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.engine.model.EventIds;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The ids and times of events that are one trigger alone. Both follow from its corrected time. */
final class OwnIds {
  private final SearchSettings settings;
  private final EventIds ids;
  private final Map<Integer, Telescope> telescopes = new HashMap<>();
  private long trackedSecond = -1;
  private @Nullable Direction tracked;

  OwnIds(SearchSettings settings) {
    this.settings = settings;
    ids = settings.ids();
    settings.observation().telescopes().forEach(one -> telescopes.put(one.id(), one));
  }

  /** For a trigger that no verdict gives a shift for, since it is searched again. */
  long of(int telescopeId, long stampNanos) {
    Telescope telescope = Objects.requireNonNull(telescopes.get(telescopeId));
    Direction direction = directionAt(stampNanos - telescope.delayNanos());
    int lead = direction == null ? 0 : (int) direction.leadNanos(telescope);
    return ids.ofTrigger(telescopeId, stampNanos + ids.shiftNanos(telescope.delayNanos(), lead));
  }

  private @Nullable Direction directionAt(long nanos) {
    Map.Entry<Long, Direction> published = settings.pointings().floorEntry(nanos);
    Target target = settings.observation().rule().pointing();
    if (target != null && nanos / NANOS_PER_SECOND != trackedSecond) {
      trackedSecond = nanos / NANOS_PER_SECOND;
      tracked = target.directionAt(trackedSecond * NANOS_PER_SECOND + NANOS_PER_SECOND / 2);
    }
    return published == null ? tracked : published.getValue();
  }

  /** The time that the id stands for, so that events in order of their ids are in order of time. */
  long eventNanos(long eventId, int telescopeId, long stampNanos) {
    long offset = Math.floorDiv(eventId - ids.ofCoincidence(stampNanos), ids.perNanosecond());
    // Outside observations the ids begin again each day, perhaps between the two.
    return stampNanos
        + (Math.abs(offset) < NANOS_PER_SECOND
            ? offset
            : -Objects.requireNonNull(telescopes.get(telescopeId)).delayNanos());
  }
}
