package io.ticks.archive.read;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.RecordSource.Deleted;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.read.RangeSearch.Side;
import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.Verdict;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Where triggers, coincidences and verdicts lie, as seen from an observation. */
final class RecordPlaces {
  /** Records are not quite in order of time, and these margins are read as well. */
  private static final long BEFORE_NANOS = 5 * NANOS_PER_SECOND;

  private static final long AFTER_NANOS = 30 * NANOS_PER_SECOND;

  /** {@code own} if it is of the observation's telescopes or subarray. */
  private record Place(boolean own, long obsId, long nanos) {}

  private final ObservationSettings observation;
  private final Set<Integer> telescopeIds;
  private final Stretch stretch;

  RecordPlaces(ObservationSettings observation, Stretch stretch) {
    this.observation = observation;
    this.stretch = stretch;
    telescopeIds = observation.telescopes().stream().map(Telescope::id).collect(Collectors.toSet());
  }

  /** The time of a record that is the observation's. */
  OptionalLong timeInside(SpecificRecord record) {
    Place place = of(record);
    return place.own() && stretch.holds(place.nanos())
        ? OptionalLong.of(place.nanos())
        : OptionalLong.empty();
  }

  /** Another subarray may be decided sooner or later, so it counts only if there is no other. */
  Set<Side> sides(List<SpecificRecord> records) {
    List<Place> places = records.stream().map(this::of).toList();
    boolean anyOwn = places.stream().anyMatch(Place::own);
    return places.stream()
        .filter(place -> place.own() || !anyOwn)
        .map(this::side)
        .collect(Collectors.toSet());
  }

  private Side side(Place place) {
    if (place.obsId() == observation.obsId()) {
      return Side.NEAR;
    }
    if (place.nanos() < stretch.fromNanos() - BEFORE_NANOS) {
      return Side.BEFORE;
    }
    return place.nanos() < stretch.toNanos() + AFTER_NANOS ? Side.NEAR : Side.AFTER;
  }

  /** What a partition has lost, if these are the first records that retention has left of it. */
  Deleted deletedBefore(List<SpecificRecord> head) {
    List<Place> own = head.stream().map(this::of).filter(Place::own).toList();
    if (own.isEmpty()) {
      return Deleted.PERHAPS;
    }
    long before = own.stream().filter(place -> place.nanos() < stretch.fromNanos()).count();
    // One early record proves nothing if it is far off, as those of a wrong clock are.
    boolean reachesBack =
        before == own.size()
            || own.stream()
                .anyMatch(place -> place.nanos() < stretch.fromNanos() && side(place) == Side.NEAR);
    return reachesBack ? Deleted.NONE : Deleted.SOME;
  }

  private Place of(SpecificRecord record) {
    if (record instanceof Trigger one) {
      return new Place(telescopeIds.contains(one.getTelescopeId()), 0, RecordTimes.of(one));
    } else if (record instanceof TriggerBatch batch) {
      return new Place(
          telescopeIds.contains(batch.getTelescopeId()),
          0,
          first(batch.getTaiSeconds(), batch.getNanoseconds()));
    } else if (record instanceof Coincidence one) {
      return new Place(
          one.getSubarray() == observation.subarray(), one.getObsId(), RecordTimes.of(one));
    } else if (record instanceof CoincidenceBatch batch) {
      return new Place(
          batch.getSubarray() == observation.subarray(),
          batch.getObsId(),
          first(batch.getTaiSeconds(), batch.getNanoseconds()));
    }
    Verdict verdict = (Verdict) record;
    return new Place(
        telescopeIds.contains(verdict.getTelescopeId()),
        verdict.getObsId(),
        RecordTimes.of(verdict).fromNanos());
  }

  private static long first(long seconds, List<Integer> nanoseconds) {
    return RecordTimes.nanos(seconds, nanoseconds.isEmpty() ? 0 : nanoseconds.get(0));
  }
}
