package io.ticks.engine.model;

import static io.ticks.engine.model.ObservationRecords.require;
import static io.ticks.engine.model.ObservationRecords.timeText;

import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.schemas.Observation;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * What the records of the observations topic add up to. The app and every tool give it the records
 * in the topic's order, so they accept and refuse the same ones.
 */
public final class ObservationSchedule {
  /**
   * What became of a record.
   *
   * @param refusal a sentence with the cause and a remedy, or empty if it was accepted
   * @param started the observation that it started
   * @param ended the observation that it ended
   */
  public record Ruling(
      Observation record,
      String refusal,
      Optional<ScheduledObservation> started,
      Optional<ScheduledObservation> ended) {
    public boolean accepted() {
      return refusal.isEmpty();
    }
  }

  private final ObservationTimes times = new ObservationTimes();

  /** The accepted observations. Only {@link #add} may change them. */
  public ObservationTimes times() {
    return times;
  }

  /** Takes the topic's next record. */
  public Ruling add(Observation record) {
    Ruling ruling = check(record, id -> true);
    ruling.ended().ifPresent(times::put);
    ruling.started().ifPresent(times::put);
    return ruling;
  }

  /**
   * What would become of a record that came next. The app takes any telescope, but a tool that
   * publishes one refuses those that are not {@code known}, since they may be slips.
   */
  public Ruling check(Observation record, IntPredicate known) {
    boolean stop = ObservationRecords.isStop(record);
    try {
      return stop ? stop(record) : start(record, known);
    } catch (IllegalArgumentException e) {
      String what =
          stop
              ? "The stop of subarray " + record.getSubarray()
              : "Observation " + record.getObsId();
      return new Ruling(
          record,
          what + " is refused: " + e.getMessage() + ".",
          Optional.empty(),
          Optional.empty());
    }
  }

  private Ruling stop(Observation record) {
    long nanos = ObservationRecords.nanos(record);
    Optional<ScheduledObservation> running = times.ofSubarray(record.getSubarray(), nanos);
    require(
        running.isPresent(),
        "it has no observation at " + timeText(nanos) + "; see 'ticks observe list'");
    long obsId = running.orElseThrow().obsId();
    require(
        record.getObsId() == 0 || record.getObsId() == obsId,
        "at "
            + timeText(nanos)
            + " it runs observation "
            + obsId
            + ", not "
            + record.getObsId()
            + "; see 'ticks observe list'");
    return new Ruling(record, "", Optional.empty(), running.map(found -> found.endedBy(nanos)));
  }

  private Ruling start(Observation record, IntPredicate known) {
    ObservationSettings settings = ObservationRecords.settings(record);
    require(times.byId(settings.obsId()).isEmpty(), "its id has been used before; give another");
    for (Telescope telescope : settings.telescopes()) {
      require(
          known.test(telescope.id()),
          "telescope "
              + telescope.id()
              + " is unknown, as the array file lacks it; leave it out, or add it there");
    }
    long start = settings.startNanos();
    Target target = settings.rule().pointing();
    if (target != null) {
      target.requireUpAt(start);
    }
    long end = Math.min(settings.latestEndNanos(), times.nextStart(settings.subarray(), start));
    times
        .between(start, end)
        .filter(other -> other.settings().subarray() != settings.subarray())
        .forEach(other -> requireApart(settings, other));
    return new Ruling(
        record,
        "",
        Optional.of(new ScheduledObservation(settings, start, end)),
        times.ofSubarray(settings.subarray(), start).map(previous -> previous.endedBy(start)));
  }

  private static void requireApart(ObservationSettings settings, ScheduledObservation other) {
    for (Telescope telescope : settings.telescopes()) {
      if (other.settings().has(telescope.id())) {
        throw new IllegalArgumentException(
            "telescope "
                + telescope.id()
                + " would be in two at once, since observation "
                + other.obsId()
                + " of subarray "
                + other.settings().subarray()
                + " has it at "
                + timeText(Math.max(settings.startNanos(), other.startNanos()))
                + "; leave the telescope out, or first publish what ends the earlier of the two");
      }
    }
  }
}
