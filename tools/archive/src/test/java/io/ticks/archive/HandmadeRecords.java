package io.ticks.archive;

import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Direction;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Incident;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Observation 7, of telescopes 1 and 2, whose records a test adds a second at a time. */
final class HandmadeRecords implements RecordSource {
  static {
    // Making a serde tells Avro to trust the generated classes. It contacts no registry.
    TicksSerde.of(Observation.class, Map.of("schema.registry.url", "http://127.0.0.1:1")).close();
  }

  static final long START = 1_800_000_000;
  static final long SECOND = 1_000_000_000;

  final Map<RecordKind, List<SpecificRecord>> found = new EnumMap<>(RecordKind.class);
  final Map<RecordKind, List<SpecificRecord>> passedOver = new EnumMap<>(RecordKind.class);
  final Map<RecordKind, Deleted> deleted = new EnumMap<>(RecordKind.class);
  final Observation record =
      Observation.newBuilder().setSubarray(1).setTaiSeconds(START).setNanoseconds(0).build();
  final NavigableMap<Long, Direction> pointings = new TreeMap<>();
  Optional<String> unreadable = Optional.empty();
  long publishedUntilSeconds = 100;

  HandmadeRecords() {
    record.setObsId(7);
    name("LST-1");
  }

  void name(String first) {
    record.setTelescopes(
        List.of(
            new ObservationTelescope(1, first, "", 0.0, 0.0, 0.0, 0L),
            new ObservationTelescope(2, "", "", 0.0, 0.0, 0.0, 5L)));
  }

  List<SpecificRecord> of(RecordKind kind) {
    return found.computeIfAbsent(kind, key -> new ArrayList<>());
  }

  /** A shower at 100 ns, and in each telescope a lone trigger at 900 ns, which is dropped. */
  HandmadeRecords second(int second, long obsId) {
    long seconds = START + second;
    long eventId =
        (obsId == 0 ? EventIds.OUTSIDE : EventIds.of(ObservationRecords.settings(record)))
            .ofCoincidence(seconds * SECOND + 100);
    List<CoincidenceMember> members = new ArrayList<>();
    for (int id = 1; id <= 2; id++) {
      long counter = 1000 + 2L * second;
      int stamp = id == 1 ? 100 : 109;
      of(RecordKind.TRIGGERS).add(trigger(id, seconds, stamp, counter));
      of(RecordKind.TRIGGERS).add(trigger(id, seconds, 900 * id, counter + 1));
      members.add(new CoincidenceMember(id, seconds, stamp, 4 * (id - 1), counter, 0L, false, 2));
      List<KeptTrigger> keep = List.of(new KeptTrigger(counter, "coincidence", eventId));
      of(RecordKind.VERDICTS)
          .add(new Verdict(id, seconds, 0, seconds + 1, 0, false, "", counter, 2, keep, obsId, 0L));
    }
    of(RecordKind.COINCIDENCES)
        .add(new Coincidence(1, seconds, 100, 2, List.of(1, 2), members, obsId, eventId));
    return this;
  }

  static Trigger trigger(int id, long seconds, int nanos, long counter) {
    return new Trigger(
        id, seconds, nanos, true, false, counter, 0L, 9, 0, 0L, 2, "physics", false, 1L, counter,
        "");
  }

  static Incident incident(String kind, int telescopeId, long triggers, String receiver) {
    return Incident.newBuilder()
        .setKind(kind)
        .setTelescopeId(telescopeId)
        .setTriggers(triggers)
        .setMessage("")
        .setUpperBound(false)
        .setOccurrences(2)
        .setHostTimeMs(0)
        .setReceiver(receiver)
        .build();
  }

  @Override
  public Optional<String> unreadable() {
    return unreadable;
  }

  @Override
  public NavigableMap<Long, Direction> pointings(int subarray, Stretch stretch) {
    return pointings;
  }

  StoredObservation stoppedAfter(long seconds) {
    ObservationSettings settings = ObservationRecords.settings(record);
    return new StoredObservation(
        new ScheduledObservation(settings, settings.startNanos(), settings.latestEndNanos())
            .endedBy((START + seconds) * SECOND),
        this,
        line -> {});
  }

  StoredObservation neverStopped() {
    return stoppedAfter(START);
  }

  @Override
  public Deleted read(RecordKind kind, Stretch stretch, Consumer<SpecificRecord> sink) {
    of(kind).forEach(sink);
    return deleted.getOrDefault(kind, Deleted.NONE);
  }

  @Override
  public void readRest(RecordKind kind, Consumer<SpecificRecord> sink) {
    passedOver.getOrDefault(kind, List.of()).forEach(sink);
  }

  @Override
  public void readIncidents(Stretch stretch, Consumer<Incident> sink) {
    of(RecordKind.INCIDENTS).forEach(incident -> sink.accept((Incident) incident));
  }

  @Override
  public boolean isPublishedUpTo(long taiNanos) {
    return taiNanos <= (START + publishedUntilSeconds) * SECOND;
  }
}
