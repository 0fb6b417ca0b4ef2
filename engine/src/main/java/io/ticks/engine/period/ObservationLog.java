package io.ticks.engine.period;

import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.route.ObservationEntry;
import io.ticks.engine.route.PointingEntry;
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
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The accepted records of the observations topic. Each waits for its notice to run out in arrival
 * time, as a pointing does, and then changes the periods. All stay in the store, so that a restart
 * finds the same schedule.
 */
public final class ObservationLog {
  private static final int RECORDS = 0;
  private static final int EFFECTS = 1;

  /**
   * An accepted record.
   *
   * @param dueMillis the arrival time at which it takes effect
   * @param subarrays those of the array file whose telescopes it may concern
   */
  public record Change(
      long number, long dueMillis, ObservationSchedule.Ruling ruling, Set<Integer> subarrays) {}

  private final ObservationSchedule schedule = new ObservationSchedule();
  private final List<Change> waiting = new ArrayList<>();

  /** For each subarray that has had an observation, one of the array file's that this concerned. */
  private final Map<Integer, Integer> concerned = new HashMap<>();

  private final Periods periods;
  private final EngineStore store;
  private final IncidentReports reports;
  private long count;

  public ObservationLog(
      EngineSetup setup, Periods periods, EngineStore store, IncidentReports reports) {
    this.periods = periods;
    this.store = store;
    this.reports = reports;
    setup.array().telescopes().forEach(t -> concerned.put(t.subarray(), t.subarray()));
  }

  /** Takes the topic's next record, and returns its change unless it is refused. */
  public @Nullable Change add(byte[] bytes) {
    ObservationEntry entry = ObservationEntry.read(new VarintReader(bytes));
    ObservationSchedule.Ruling ruling =
        schedule.add(entry.record(), id -> periods.inFile(id) != null);
    if (!ruling.accepted()) {
      reports.addApart("observation", ruling.refusal(), entry.publishedMillis());
      return null;
    }
    store.put(key(RECORDS, count), bytes);
    Change change = change(entry, ruling);
    waiting.add(change);
    return change;
  }

  private Change change(ObservationEntry entry, ObservationSchedule.Ruling ruling) {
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
        count++, entry.publishedMillis() + PointingEntry.NOTICE_MILLIS, ruling, subarrays);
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
    store.put(key(EFFECTS, change.number()), new VarintWriter().put(undecidedNanos).toArray());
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

  public void checkpoint(VarintWriter snapshot) {
    snapshot.put(count);
  }

  /** Shows {@code applied} each change that had taken effect. */
  public void restore(VarintReader snapshot, Consumer<Change> applied) {
    for (long end = snapshot.next(); count < end; ) {
      ObservationEntry entry =
          ObservationEntry.read(new VarintReader(store.require(key(RECORDS, count))));
      Change change = change(entry, schedule.add(entry.record(), id -> true));
      byte[] effect = store.get(key(EFFECTS, change.number()));
      if (effect == null) {
        waiting.add(change);
      } else {
        periods.apply(change.ruling(), new VarintReader(effect).next());
        applied.accept(change);
      }
    }
  }

  private static byte[] key(int part, long number) {
    return EngineStore.Kind.OBSERVATION.key(part, number);
  }
}
