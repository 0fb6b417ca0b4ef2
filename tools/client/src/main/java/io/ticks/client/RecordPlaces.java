package io.ticks.client;

import io.ticks.client.Found.Deleted;
import io.ticks.client.RangeSearch.Sample;
import io.ticks.client.RangeSearch.Side;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Where segments, coincidences and verdicts lie, as seen from what is wanted. */
final class RecordPlaces {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** Records are not quite in order of time, and these margins are read as well. */
  private static final long BEFORE_NANOS = 5 * NANOS_PER_SECOND;

  private static final long AFTER_NANOS = 30 * NANOS_PER_SECOND;

  /** {@code own} if it is of a wanted telescope or subarray. */
  private record Place(boolean own, long obsId, long nanos) {}

  private final Wanted wanted;

  RecordPlaces(Wanted wanted) {
    this.wanted = wanted;
  }

  /** Another subarray may be decided sooner or later, so it counts only if there is no other. */
  Sample sample(List<Reading> readings) {
    List<Place> places = places(readings);
    boolean anyOwn = places.stream().anyMatch(Place::own);
    Set<Side> sides =
        places.stream()
            .filter(place -> place.own() || !anyOwn)
            .map(this::side)
            .collect(Collectors.toSet());
    Set<List<Long>> marks = new HashSet<>();
    for (Reading reading : readings) {
      if (reading instanceof LoggedSegment logged) {
        // While no board tells the time, only the sequence numbers show that nothing has happened.
        marks.add(
            sides.isEmpty()
                ? List.of(
                    logged.session(), (long) logged.telescopeId(), logged.segment().endSequence())
                : List.of(logged.session()));
      }
    }
    return new Sample(sides, marks);
  }

  private Side side(Place place) {
    if (place.obsId() == wanted.obsId() && place.obsId() != Wanted.NO_OBS_ID) {
      return Side.NEAR;
    }
    if (place.nanos() + BEFORE_NANOS < wanted.fromNanos()) {
      return Side.BEFORE;
    }
    return place.nanos() - AFTER_NANOS < wanted.toNanos() ? Side.NEAR : Side.AFTER;
  }

  /** What a partition has lost, if these are the first records that retention has left of it. */
  Deleted deletedBefore(List<Reading> head) {
    List<Place> own = places(head).stream().filter(Place::own).toList();
    if (own.isEmpty()) {
      return Deleted.PERHAPS;
    }
    List<Place> before = own.stream().filter(place -> place.nanos() < wanted.fromNanos()).toList();
    // One early record proves nothing if it is far off, as those of a wrong clock are.
    boolean reachesBack =
        before.size() == own.size() || before.stream().anyMatch(place -> side(place) == Side.NEAR);
    return reachesBack ? Deleted.NONE : Deleted.SOME;
  }

  private List<Place> places(List<Reading> readings) {
    return readings.stream().map(this::place).flatMap(Optional::stream).toList();
  }

  private Optional<Place> place(Reading reading) {
    Place place = null;
    if (reading instanceof LoggedSegment logged) {
      LogSegment segment = logged.segment();
      long nanos =
          segment.triggers() > 0 ? segment.firstNanos() : segment.passedTaiMillis() * 1_000_000;
      if (segment.triggers() > 0 || (segment.hearsBoard() && nanos > 0)) {
        place = new Place(wanted.hasTelescope(segment.telescopeId()), Wanted.NO_OBS_ID, nanos);
      }
    } else if (reading instanceof Reading.OfVerdict of) {
      CameraVerdict verdict = of.verdict();
      place =
          new Place(
              wanted.hasTelescope(verdict.telescopeId()), verdict.obsId(), verdict.startNanos());
    } else if (reading instanceof Reading.OfCoincidences of && of.batch().size() > 0) {
      place = place(of.batch().record(0));
    } else if (reading instanceof Reading.OfRecord of && of.value() instanceof Coincidence one) {
      place = place(one);
    }
    return Optional.ofNullable(place);
  }

  private Place place(Coincidence one) {
    long nanos = one.getTaiSeconds() * NANOS_PER_SECOND + one.getNanoseconds();
    return new Place(wanted.hasSubarray(one.getSubarray()), one.getObsId(), nanos);
  }
}
