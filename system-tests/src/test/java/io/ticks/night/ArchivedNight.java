package io.ticks.night;

import io.ticks.archive.StoredObservation;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/**
 * A night with one observation of all its telescopes, whose records are read back as from topics
 * that have results in no order.
 */
final class ArchivedNight implements RecordSource {
  static final long OBS_ID = (1L << 53) - 1;
  static final long SB_ID = 2_000_000_066;

  static {
    // Avro gives an observation its defaults only once it trusts the generated classes.
    Outcome.reader(Observation.class);
  }

  final Night night;
  final ScheduledObservation observation;
  private final Policy policy;
  private Outcome outcome;

  /** The observation's times count from the start of a night that has not run yet. */
  ArchivedNight(Night night, Policy policy, long fromMillis, long toMillis) {
    this.night = night;
    this.policy = policy;
    long origin = night.simulation.startNanos();
    long start = origin + fromMillis * Night.MILLIS;
    long end = origin + toMillis * Night.MILLIS;
    ObservationSettings settings =
        new ObservationSettings(
            OBS_ID, SB_ID, 1, start, night.array.telescopes(), night.rule, policy);
    observation = new ScheduledObservation(settings, start, end);
    long publishedMillis = ConnectorModel.hostMillis(origin) - 2000;
    night.connector.records.addAll(
        0,
        List.of(
            new InputRecord(0, publishedMillis, ObservationRecords.start(settings)),
            new InputRecord(0, publishedMillis, ObservationRecords.stop(1, OBS_ID, end))));
  }

  /** Ends the night, and lets an app with three engines decide it. */
  StoredObservation end() {
    night.end();
    outcome = new AppModel(night.array, night.rule, policy, 3).play(night.connector.records);
    return new StoredObservation(observation, this, line -> {});
  }

  Outcome outcome() {
    return outcome;
  }

  /** What the boards stamped in the observation, whether it arrived or not. */
  List<SentTrigger> sent() {
    return night.sent.stream().filter(trigger -> observation.holds(trigger.taiNanos())).toList();
  }

  List<SentTrigger> arrived() {
    Set<TriggerId> published =
        night.connector.triggers.stream().map(TriggerId::of).collect(Collectors.toSet());
    return sent().stream().filter(trigger -> published.contains(TriggerId.of(trigger))).toList();
  }

  List<TrueCoincidence> truth() {
    return night.truth.stream()
        .filter(found -> observation.holds(found.triggers().get(0).taiNanos()))
        .toList();
  }

  @Override
  public Deleted read(RecordKind kind, Stretch stretch, Consumer<SpecificRecord> sink) {
    if (kind == RecordKind.TRIGGERS) {
      night.connector.triggers.forEach(sink);
    } else {
      List<SpecificRecord> records =
          new ArrayList<>(kind == RecordKind.VERDICTS ? outcome.verdicts : outcome.coincidences);
      // A slice's coincidences stay in order.
      records.sort(
          Comparator.comparingLong(
              record ->
                  0x9E3779B97F4A7C15L
                      * (record instanceof Coincidence found
                          ? RecordTimes.of(found) / (25 * Night.MILLIS)
                          : Outcome.startNanos((Verdict) record))));
      records.forEach(sink);
    }
    return Deleted.NONE;
  }

  @Override
  public void readRest(RecordKind kind, Consumer<SpecificRecord> sink) {
    throw new AssertionError("the verdicts count " + kind + " that were not published");
  }

  @Override
  public void readIncidents(Stretch stretch, Consumer<Incident> sink) {
    night.connector.incidents.forEach(sink);
    outcome.incidents.forEach(sink);
  }

  @Override
  public boolean isPublishedUpTo(long taiNanos) {
    return taiNanos <= night.simulation.nowNanos();
  }
}
