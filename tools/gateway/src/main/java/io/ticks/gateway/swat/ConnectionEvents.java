package io.ticks.gateway.swat;

import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.gateway.history.StretchVerdict;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What observations mean for one connection: where its own ends, and the event id of a trigger that
 * no verdict lists. It remembers its last answers, so that a trigger needs no search.
 */
final class ConnectionEvents {
  private final CameraSchedule schedule;
  private final int telescopeId;
  private final long obsId;
  private @Nullable ObservationTimes seen;
  private long endNanos;
  private EventIds ids = EventIds.OUTSIDE;

  // The observation that the schedule gives for a stretch of stamps.
  private long scheduledObsId;
  private long fromNanos;
  private long untilNanos;

  /** {@code obsId} is 0 for a connection that has no end. */
  ConnectionEvents(CameraSchedule schedule, int telescopeId, long obsId) {
    this.schedule = schedule;
    this.telescopeId = telescopeId;
    this.obsId = obsId;
  }

  /** The first stamp of the connection's observation. */
  long startNanos() {
    return observations().byId(obsId).map(ScheduledObservation::startNanos).orElse(Long.MIN_VALUE);
  }

  /** If a stop came too late, the app went on past its time, and the verdict says so. */
  boolean isAfterEnd(long stampNanos, @Nullable StretchVerdict verdict) {
    observations();
    return stampNanos >= endNanos && (verdict == null || verdict.obsId() != obsId);
  }

  /** Whether the verdict's observation has been read, so that its ids are known. */
  boolean knows(StretchVerdict verdict) {
    return select(verdict.obsId());
  }

  long eventId(long stampNanos, long shiftNanos, @Nullable StretchVerdict verdict) {
    if (verdict == null || !knows(verdict)) {
      ObservationTimes observations = observations();
      if (stampNanos < fromNanos || stampNanos >= untilNanos) {
        fromNanos = observations.changeAtOrBefore(stampNanos);
        untilNanos = observations.changeAfter(stampNanos);
        scheduledObsId =
            observations
                .ofTelescope(telescopeId, stampNanos)
                .map(ScheduledObservation::obsId)
                .orElse(0L);
      }
      select(scheduledObsId);
    }
    return ids.ofTrigger(telescopeId, stampNanos + shiftNanos);
  }

  private boolean select(long wanted) {
    if (ids.obsId() != wanted) {
      Optional<ScheduledObservation> found =
          observations().byId(wanted).filter(each -> each.settings().has(telescopeId));
      ids = found.map(each -> EventIds.of(each.settings())).orElse(EventIds.OUTSIDE);
    }
    return ids.obsId() == wanted;
  }

  @SuppressWarnings("ReferenceEquality") // The schedule makes a new one at each change.
  private ObservationTimes observations() {
    ObservationTimes latest = schedule.observations();
    if (latest != seen) {
      seen = latest;
      endNanos = latest.byId(obsId).map(ScheduledObservation::endNanos).orElse(Long.MAX_VALUE);
      untilNanos = fromNanos;
    }
    return latest;
  }
}
