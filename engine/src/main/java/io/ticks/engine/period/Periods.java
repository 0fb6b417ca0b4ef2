package io.ticks.engine.period;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.engine.model.Slicing;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts each telescope's time into periods, by the observations that have taken effect. Between
 * observations, a subarray has those of the array file's telescopes that no other has taken.
 */
public final class Periods {
  /** The telescopes of a subarray in the array file that are in no observation. */
  private record Remainder(List<Telescope> telescopes, boolean leftOut) {}

  private static final Rule NO_COINCIDENCE =
      new Rule(0, Integer.MAX_VALUE, Map.of(), Set.of(), null);

  private final EngineSetup app;
  private final NavigableMap<Integer, Telescope> inFile = new TreeMap<>();

  /** As they have taken effect, which for one that came late is after the time that it names. */
  private final ObservationTimes times = new ObservationTimes();

  public Periods(EngineSetup app) {
    this.app = app;
    app.array().telescopes().forEach(telescope -> inFile.put(telescope.id(), telescope));
  }

  /** A telescope as the array file has it, if it does. */
  public @Nullable Telescope inFile(int telescopeId) {
    return inFile.get(telescopeId);
  }

  /** Puts an accepted record into effect, and changes nothing before {@code undecidedNanos}. */
  void apply(ObservationSchedule.Ruling ruling, long undecidedNanos) {
    ruling
        .ended()
        .ifPresent(
            ended ->
                times
                    .byId(ended.obsId())
                    .ifPresent(
                        running ->
                            times.put(
                                running.endedBy(Math.max(ended.endNanos(), undecidedNanos)))));
    ruling
        .started()
        .ifPresent(
            started -> {
              long start = Math.max(started.startNanos(), undecidedNanos);
              if (start < started.endNanos()) {
                times
                    .ofSubarray(started.settings().subarray(), start)
                    .ifPresent(previous -> times.put(previous.endedBy(start)));
                times.put(new ScheduledObservation(started.settings(), start, started.endNanos()));
              }
            });
  }

  /** The period of a trigger of a telescope of the array file. */
  public Period at(int telescopeId, long stampNanos) {
    int subarray = Objects.requireNonNull(inFile.get(telescopeId)).subarray();
    return Objects.requireNonNull(
        times
            .ofTelescope(telescopeId, stampNanos)
            .map(this::observed)
            .orElseGet(() -> between(subarray, stampNanos)));
  }

  /** The period of this name, unless a record or another array file has done away with it. */
  public @Nullable Period of(PeriodKey key) {
    Period period =
        key.obsId() == 0
            ? between(key.subarray(), key.fromNanos())
            : times
                .byId(key.obsId())
                .filter(found -> !found.isCancelled())
                .map(this::observed)
                .orElse(null);
    return period != null && period.key().equals(key) ? period : null;
  }

  /** Whether a period is an observation that ends because its event ids are used up. */
  public boolean usesUpItsIds(Period period) {
    return times
        .byId(period.key().obsId())
        .filter(found -> !found.hasEnd() && period.untilNanos() == found.endNanos())
        .isPresent();
  }

  private @Nullable Period observed(ScheduledObservation observation) {
    ObservationSettings settings = observation.settings();
    // Some may be past the most that an array can have.
    List<Telescope> telescopes =
        settings.telescopes().stream()
            .filter(telescope -> inFile.containsKey(telescope.id()))
            .toList();
    if (telescopes.isEmpty()) {
      return null;
    }
    return new Period(
        new PeriodKey(observation.startNanos(), settings.subarray(), settings.obsId(), false),
        observation.endNanos(),
        telescopes,
        setup(
            new TelescopeArray(telescopes), settings.rule(), settings.policy().over(app.policy())),
        EventIds.of(settings),
        Objects.requireNonNull(inFile.get(telescopes.get(0).id())).subarray());
  }

  private @Nullable Period between(int subarray, long nanos) {
    Remainder remainder = remainder(subarray, nanos);
    if (remainder.telescopes().isEmpty()) {
      return null;
    }
    // A change elsewhere is no change here.
    long from = times.changeAtOrBefore(nanos);
    while (from != Long.MIN_VALUE && remainder(subarray, from - 1).equals(remainder)) {
      from = times.changeAtOrBefore(from - 1);
    }
    long until = times.changeAfter(nanos);
    while (until != Long.MAX_VALUE && remainder(subarray, until).equals(remainder)) {
      until = times.changeAfter(until);
    }
    return new Period(
        new PeriodKey(from, subarray, 0, remainder.leftOut()),
        until,
        remainder.telescopes(),
        remainder.leftOut()
            ? setup(app.array(), NO_COINCIDENCE, app.policy().trustingTiming())
            : app,
        EventIds.OUTSIDE,
        subarray);
  }

  private Remainder remainder(int subarray, long nanos) {
    Set<Integer> taken =
        times
            .between(nanos, nanos + 1)
            .flatMap(observation -> observation.settings().telescopes().stream())
            .map(Telescope::id)
            .collect(Collectors.toSet());
    return new Remainder(
        inFile.values().stream()
            .filter(t -> t.subarray() == subarray && !taken.contains(t.id()))
            .toList(),
        subarray == EngineSetup.GUESTS || times.ofSubarray(subarray, nanos).isPresent());
  }

  private EngineSetup setup(TelescopeArray array, Rule rule, Policy policy) {
    return new EngineSetup(array, rule, policy, app.threads());
  }

  /** The raw stamp at which the verdict ends that has a telescope's trigger with this stamp. */
  public long verdictEnd(int telescopeId, long stampNanos) {
    Period period = at(telescopeId, stampNanos);
    long delay = period.telescope(telescopeId).delayNanos();
    return Math.min(period.untilNanos(), Slicing.coreEndAround(stampNanos - delay) + delay);
  }
}
