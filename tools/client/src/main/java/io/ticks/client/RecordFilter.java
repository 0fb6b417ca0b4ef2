package io.ticks.client;

import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Which records of one kind are selected, and the time by which each is ordered: a board's where it
 * has one, and else a host's.
 *
 * @param untilNanos TAI, excluded
 * @param telescopeIds empty for all
 */
public record RecordFilter(
    RecordKind kind,
    long sinceNanos,
    long untilNanos,
    Set<Integer> telescopeIds,
    @Nullable ScheduledObservation observation) {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final LeapSeconds LEAP_SECONDS = LeapSeconds.system();

  /** The selected single records of one reading. {@code owner} is a telescope or a subarray. */
  record Rows(
      int owner, int[] indexes, IntToLongFunction nanos, IntFunction<SpecificRecord> record) {}

  /** Whether records of a kind say which telescopes they are of. */
  public static boolean namesTelescopes(RecordKind kind) {
    return kind != RecordKind.REJECTED && kind != RecordKind.POINTING;
  }

  /** The first time after all that is selected. */
  long endNanos() {
    return observation == null ? untilNanos : Math.min(untilNanos, observation.endNanos());
  }

  long startNanos() {
    return observation == null ? sinceNanos : Math.max(sinceNanos, observation.startNanos());
  }

  /** What to search the boards' times for. */
  Wanted wanted() {
    if (observation == null) {
      return new Wanted(sinceNanos, untilNanos, telescopeIds, Set.of(), Wanted.NO_OBS_ID, 0);
    }
    ObservationSettings settings = observation.settings();
    Set<Integer> own =
        settings.telescopes().stream().map(Telescope::id).collect(Collectors.toSet());
    return new Wanted(
        startNanos(),
        endNanos(),
        telescopeIds.isEmpty() ? own : telescopeIds,
        Set.of(settings.subarray()),
        Wanted.NO_OBS_ID,
        0);
  }

  Rows select(Reading reading) {
    if (reading instanceof LoggedSegment logged && kind == RecordKind.TRIGGERS) {
      int id = logged.telescopeId();
      int size = hasTelescope(id) && isObserving(id) ? logged.size() : 0;
      IntPredicate observed = i -> observation == null || observation.holds(logged.stampNanos(i));
      return rows(id, size, observed, logged::stampNanos, logged::trigger);
    } else if (reading instanceof LoggedSegment logged) {
      return select(logged.progress());
    } else if (reading instanceof Reading.OfVerdict of) {
      CameraVerdict verdict = of.verdict();
      // It is selected if any of its stretch is.
      boolean selected =
          hasTelescope(verdict.telescopeId())
              && hasObsId(verdict.obsId())
              && verdict.endNanos() > sinceNanos
              && verdict.startNanos() < untilNanos;
      return new Rows(
          verdict.telescopeId(),
          selected ? new int[1] : new int[0],
          i -> verdict.startNanos(),
          i -> verdict.record());
    } else if (reading instanceof Reading.OfCoincidences of) {
      CoincidenceColumns batch = of.batch();
      return rows(
          batch.subarray(),
          hasObsId(batch.obsId()) ? batch.size() : 0,
          i ->
              IntStream.range(batch.firstMember(i), batch.firstMember(i + 1))
                  .anyMatch(member -> hasTelescope(batch.telescopeId(member))),
          i -> batch.taiSeconds() * NANOS_PER_SECOND + batch.nanoseconds(i),
          batch::record);
    }
    return select(((Reading.OfRecord) reading).value());
  }

  /** The other records call the same things by the same names. */
  private Rows select(SpecificRecord record) {
    long nanos =
        number(record, "nanoseconds") >= 0
            ? number(record, "tai_seconds") * NANOS_PER_SECOND + number(record, "nanoseconds")
            : LEAP_SECONDS.taiNanos(
                Instant.ofEpochMilli(
                    number(record, kind == RecordKind.PROGRESS ? "arrival_ms" : "host_time_ms")));
    int owner = (int) Math.max(number(record, "telescope_id"), number(record, "subarray"));
    List<Integer> named = telescopesOf(record);
    boolean selected =
        (named.isEmpty() || named.stream().anyMatch(this::hasTelescope))
            && isObserved(record, named, nanos);
    return rows(owner, 1, i -> selected, i -> nanos, i -> record);
  }

  private boolean isObserved(SpecificRecord record, List<Integer> named, long nanos) {
    long obsId = number(record, "obs_id");
    if (observation == null || obsId > 0 || kind.isResult()) {
      return hasObsId(obsId);
    }
    long subarray = number(record, "subarray");
    return observation.holds(kind == RecordKind.OBSERVATIONS ? nanos - 1 : nanos)
        && (subarray < 0 || subarray == observation.settings().subarray())
        && named.stream().allMatch(this::isObserving);
  }

  /** Empty for a record that is of the whole array. */
  private static List<Integer> telescopesOf(SpecificRecord record) {
    if (record instanceof Coincidence coincidence) {
      return coincidence.getTelescopeIds();
    } else if (record instanceof Summary summary) {
      return summary.getTelescopes().stream().map(TelescopeSummary::getTelescopeId).toList();
    } else if (record instanceof Observation start) {
      return start.getTelescopes().stream().map(ObservationTelescope::getTelescopeId).toList();
    }
    int id = (int) number(record, "telescope_id");
    return id > 0 ? List.of(id) : List.of();
  }

  /** A field's value, or -1 if the record has no such number. */
  private static long number(SpecificRecord record, String name) {
    Schema.Field field = record.getSchema().getField(name);
    return field != null && record.get(field.pos()) instanceof Number value
        ? value.longValue()
        : -1;
  }

  private Rows rows(
      int owner,
      int size,
      IntPredicate selected,
      IntToLongFunction nanos,
      IntFunction<SpecificRecord> record) {
    int[] indexes = new int[size];
    int count = 0;
    boolean ordered = true;
    for (int i = 0; i < size; i++) {
      long time = nanos.applyAsLong(i);
      if (time >= sinceNanos && time < untilNanos && selected.test(i)) {
        ordered &= count == 0 || nanos.applyAsLong(indexes[count - 1]) <= time;
        indexes[count++] = i;
      }
    }
    indexes = Arrays.copyOf(indexes, count);
    if (!ordered) {
      indexes =
          Arrays.stream(indexes)
              .boxed()
              .sorted(Comparator.comparingLong(nanos::applyAsLong))
              .mapToInt(i -> i)
              .toArray();
    }
    return new Rows(owner, indexes, nanos, record);
  }

  private boolean hasTelescope(int id) {
    return telescopeIds.isEmpty() || telescopeIds.contains(id);
  }

  private boolean isObserving(int telescopeId) {
    return observation == null || observation.settings().has(telescopeId);
  }

  private boolean hasObsId(long obsId) {
    return observation == null || observation.obsId() == obsId;
  }
}
