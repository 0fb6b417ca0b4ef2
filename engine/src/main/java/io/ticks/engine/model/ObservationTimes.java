package io.ticks.engine.model;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Observations by their ids and by their times. */
public final class ObservationTimes {
  private final Map<Long, ScheduledObservation> byId = new HashMap<>();
  private final Map<Integer, NavigableMap<Long, ScheduledObservation>> bySubarray = new TreeMap<>();

  /** Adds an observation, or gives it another end. */
  public void put(ScheduledObservation observation) {
    ScheduledObservation before = byId.put(observation.obsId(), observation);
    var own = bySubarray.computeIfAbsent(observation.settings().subarray(), key -> new TreeMap<>());
    if (before != null) {
      own.remove(before.startNanos(), before);
    }
    if (!observation.isCancelled()) {
      own.put(observation.startNanos(), observation);
    }
  }

  public Optional<ScheduledObservation> byId(long obsId) {
    return Optional.ofNullable(byId.get(obsId));
  }

  /** All of them, cancelled ones too, by start and then by id. */
  public List<ScheduledObservation> all() {
    return byId.values().stream()
        .sorted(
            Comparator.comparingLong(ScheduledObservation::startNanos)
                .thenComparingLong(ScheduledObservation::obsId))
        .toList();
  }

  /** The one that a subarray is running at a time. */
  public Optional<ScheduledObservation> ofSubarray(int subarray, long nanos) {
    return Optional.ofNullable(of(subarray).floorEntry(nanos))
        .map(Map.Entry::getValue)
        .filter(found -> found.holds(nanos));
  }

  /** The one that a telescope's trigger with this raw stamp belongs to. */
  public Optional<ScheduledObservation> ofTelescope(int telescopeId, long stampNanos) {
    return between(stampNanos, stampNanos + 1)
        .filter(found -> found.settings().has(telescopeId))
        .findFirst();
  }

  /** Those that hold any time from one up to another. */
  public Stream<ScheduledObservation> between(long fromNanos, long untilNanos) {
    return bySubarray.values().stream()
        .flatMap(
            own ->
                own
                    .subMap(
                        Objects.requireNonNullElse(own.floorKey(fromNanos), fromNanos), untilNanos)
                    .values()
                    .stream())
        .filter(found -> found.endNanos() > fromNanos);
  }

  /** When a subarray's next one after this time starts, or {@link Long#MAX_VALUE}. */
  public long nextStart(int subarray, long nanos) {
    return Objects.requireNonNullElse(of(subarray).higherKey(nanos), Long.MAX_VALUE);
  }

  /** The first start or end of any after this time, or {@link Long#MAX_VALUE}. */
  public long changeAfter(long nanos) {
    return bySubarray.keySet().stream()
        .mapToLong(
            subarray ->
                ofSubarray(subarray, nanos)
                    .map(ScheduledObservation::endNanos)
                    .orElse(nextStart(subarray, nanos)))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** The last start or end of any at or before this time, or {@link Long#MIN_VALUE}. */
  public long changeAtOrBefore(long nanos) {
    return bySubarray.values().stream()
        .map(own -> own.floorEntry(nanos))
        .filter(Objects::nonNull)
        .map(Map.Entry::getValue)
        .mapToLong(last -> last.holds(nanos) ? last.startNanos() : last.endNanos())
        .max()
        .orElse(Long.MIN_VALUE);
  }

  private NavigableMap<Long, ScheduledObservation> of(int subarray) {
    return bySubarray.getOrDefault(subarray, Collections.emptyNavigableMap());
  }
}
