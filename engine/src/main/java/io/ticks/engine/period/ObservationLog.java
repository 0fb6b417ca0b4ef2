package io.ticks.engine.period;

import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.search.PointingEntry;
import io.ticks.schemas.Observation;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The accepted records of the observations topic. Each waits for its notice to run out in arrival
 * time, as a pointing does, and then changes the periods. All stay in the snapshot, so that a
 * restart finds the same schedule.
 */
public final class ObservationLog {
  /** In place of the stamp from which a change took effect. */
  private static final long WAITING = -1;

  /**
   * An accepted record.
   *
   * @param dueMillis the arrival time at which it takes effect
   * @param subarrays those of the array file whose telescopes it may concern
   */
  public record Change(
      int number, long dueMillis, ObservationSchedule.Ruling ruling, Set<Integer> subarrays) {}

  private final ObservationSchedule schedule = new ObservationSchedule();
  private final List<Change> waiting = new ArrayList<>();

  /** For each subarray that has had an observation, one of the array file's that this concerned. */
  private final Map<Integer, Integer> concerned = new HashMap<>();

  private final Periods periods;

  private final IncidentReports reports;
  private final List<ObservationEntry> accepted = new ArrayList<>();
  private final LongArrayList effectNanos = new LongArrayList();
  private final Map<Integer, Telescope> telescopes = new TreeMap<>();

  public ObservationLog(EngineSetup setup, Periods periods, IncidentReports reports) {
    this.periods = periods;

    this.reports = reports;
    setup.array().telescopes().forEach(t -> concerned.put(t.subarray(), t.subarray()));
  }

  /** Takes the topic's next record, and returns its change unless it is refused. */
  public @Nullable Change add(ObservationEntry entry) {
    ObservationSchedule.Ruling ruling = schedule.add(entry.record());
    if (!ruling.accepted()) {
      reports.addApart("observation", ruling.refusal(), entry.publishedMillis());
      return null;
    }

    Change change = change(entry, ruling);
    waiting.add(change);
    return change;
  }

  private Change change(ObservationEntry entry, ObservationSchedule.Ruling ruling) {
    accepted.add(entry);
    effectNanos.addLong(WAITING);
    ruling
        .started()
        .ifPresent(
            started ->
                started.settings().telescopes().forEach(each -> telescopes.put(each.id(), each)));
    Set<Integer> subarrays = new TreeSet<>();
    Stream.concat(ruling.started().stream(), ruling.ended().stream())
        .flatMap(observation -> observation.settings().telescopes().stream())
        .map(telescope -> periods.inFile(telescope.id()))
        .filter(Objects::nonNull)
        .forEach(telescope -> subarrays.add(telescope.subarray()));
    // So one subarray's records keep their order, whichever telescopes they name.
    subarrays.stream()
        .findFirst()
        .map(first -> concerned.computeIfAbsent(entry.record().getSubarray(), key -> first))
        .ifPresent(subarrays::add);
    return new Change(
        accepted.size() - 1,
        entry.publishedMillis() + PointingEntry.NOTICE_MILLIS,
        ruling,
        subarrays);
  }

  /** The first change that concerns any of these subarrays, if it is due at this arrival time. */
  public @Nullable Change due(Set<Integer> subarrays, long nowMillis) {
    for (Change change : waiting) {
      if (!Collections.disjoint(change.subarrays(), subarrays)) {
        return change.dueMillis() <= nowMillis ? change : null;
      }
    }
    return null;
  }

  /** Puts a change into effect. Its telescopes have had no stamp from {@code undecidedNanos} on. */
  public void apply(Change change, long undecidedNanos) {
    waiting.remove(change);
    effectNanos.setLong(change.number(), undecidedNanos);
    periods.apply(change.ruling(), undecidedNanos);
    Observation record = change.ruling().record();
    if (undecidedNanos > ObservationRecords.nanos(record)) {
      boolean missed =
          change.ruling().started().filter(o -> o.endNanos() <= undecidedNanos).isPresent();
      reports.addApart(
          "late",
          "The %s of observation %d came after its time, %s. Nothing is revised, and %s. Publish observations at least 2 s ahead."
              .formatted(
                  record.getAction(),
                  change.ruling().started().or(change.ruling()::ended).orElseThrow().obsId(),
                  ObservationRecords.timeText(ObservationRecords.nanos(record)),
                  missed
                      ? "it never runs, since its end has passed too"
                      : "it applies from "
                          + ObservationRecords.timeText(undecidedNanos)
                          + " at the earliest"),
          change.dueMillis());
    }
  }

  /** The telescopes of all accepted observations, by id. */
  public Map<Integer, Telescope> telescopes() {
    return telescopes;
  }

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(accepted.size());
    for (int i = 0; i < accepted.size(); i++) {
      accepted.get(i).write(snapshot).put(effectNanos.getLong(i));
    }
  }

  /** Shows {@code applied} each change that had taken effect. */
  public void restore(VarintReader snapshot, Consumer<Change> applied) {
    for (int count = snapshot.nextInt(); count > 0; count--) {
      ObservationEntry entry = ObservationEntry.read(snapshot);
      Change change = change(entry, schedule.add(entry.record()));
      long undecidedNanos = snapshot.next();
      effectNanos.setLong(change.number(), undecidedNanos);
      if (undecidedNanos == WAITING) {
        waiting.add(change);
      } else {
        periods.apply(change.ruling(), undecidedNanos);
        applied.accept(change);
      }
    }
  }
}
