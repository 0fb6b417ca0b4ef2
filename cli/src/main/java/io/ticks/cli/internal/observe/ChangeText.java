package io.ticks.cli.internal.observe;

import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.protocol.LeapSeconds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What an accepted start or stop has done, in words. */
record ChangeText(ObservationSchedule.Ruling ruling, LeapSeconds leapSeconds) {
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    long nanos = ObservationRecords.nanos(ruling.record());
    ruling
        .ended()
        .map(
            ended ->
                line(
                    ended,
                    ended.isCancelled() ? "is cancelled. It was to start at" : "ends at",
                    nanos))
        .ifPresent(lines::add);
    String starts = "starts with telescopes " + ObserveList.telescopes(ruling.record()) + " at";
    ruling.started().map(started -> line(started, starts, nanos)).ifPresent(lines::add);
    followed()
        .map(started -> line(started, "ends at the subarray's next start, at", started.endNanos()))
        .ifPresent(lines::add);
    return lines;
  }

  /** What it means that the change's time has passed, if it has. */
  Optional<String> warning(long nowNanos) {
    if (ObservationRecords.nanos(ruling.record()) >= nowNanos) {
      return Optional.empty();
    }
    return Optional.of(
        followed().filter(started -> started.endNanos() < nowNanos).isPresent()
            ? "both its start and its end have passed by this host's clock. If they have by the boards' too, it never runs; start another, with no --at."
            : "that time has passed by this host's clock. If it has by the boards' too, the change applies only from now on, and nothing is revised.");
  }

  private Optional<ScheduledObservation> followed() {
    return ruling.started().filter(ScheduledObservation::hasEnd);
  }

  private String line(ScheduledObservation observation, String what, long nanos) {
    return "Observation %d of subarray %d %s %s (%s)."
        .formatted(
            observation.obsId(),
            observation.settings().subarray(),
            what,
            leapSeconds.formatUtc(nanos),
            ObservationRecords.timeText(nanos));
  }
}
