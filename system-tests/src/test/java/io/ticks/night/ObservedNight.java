package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ObservatorySite;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.NaiveRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Six telescopes under one tracked sky. The app's array file has them in two subarrays, and knows
 * neither their positions nor their delays: only observations do. It keeps its own note of which
 * telescopes are searched together when, and checks results against the simulator's true times.
 */
final class ObservedNight {
  static final Track CRAB = new Track(83.63308, 22.01450, ObservatorySite.NORTH);
  static final Rule TRACKING = new Rule(100, 2, Map.of(), Set.of(), CRAB);
  static final long START_NANOS = 1_798_164_037 * Night.SECONDS;
  static final TelescopeArray FILE =
      Telescopes.of(6, id -> Telescopes.at(id, "", 0, 0, 0, id <= 3 ? 1 : 2));

  /** What an observation should have been, by raw stamps. */
  private record Expected(ObservationSettings settings, long fromNanos, long untilNanos) {
    boolean holds(int telescopeId, long stampNanos) {
      return settings.has(telescopeId) && fromNanos <= stampNanos && stampNanos < untilNanos;
    }
  }

  final Night night;
  private final List<Expected> expected = new ArrayList<>();

  ObservedNight(long seed, double rateHz, long delayStepNanos) {
    TelescopeArray real =
        Telescopes.of(
            6,
            id ->
                Telescopes.at(
                    id, "MST", 150.0 * (id % 3), 40.0 * id * id, delayStepNanos * (id - 3), 1));
    night =
        new Night(
            new Scenario(real)
                .seed(seed)
                .rateHz(rateHz)
                .meanMultiplicity(5)
                .startTaiNanos(START_NANOS)
                .trackStepNanos(Rule.TRACK_STEP_NANOS)
                .pointing(CRAB),
            TRACKING);
  }

  static long at(double millis) {
    return START_NANOS + Math.round(millis * MILLIS);
  }

  ObservationSettings settings(
      long obsId, int subarray, long startNanos, Rule rule, Policy policy, Integer... ids) {
    List<Telescope> telescopes =
        night.array.telescopes().stream().filter(t -> List.of(ids).contains(t.id())).toList();
    return new ObservationSettings(obsId, 0, subarray, startNanos, telescopes, rule, policy);
  }

  ObservationSettings settings(long obsId, int subarray, long startNanos, Integer... ids) {
    return settings(obsId, subarray, startNanos, TRACKING, Policy.DEFAULT, ids);
  }

  /** Publishes a record now, or if the night has not begun, well before it. */
  void publish(Observation record) {
    long millis = night.connector.nowMillis();
    boolean before = night.sent.isEmpty();
    List<InputRecord> records = night.connector.records;
    int place =
        before ? (int) records.stream().filter(r -> r.telescopeId() == 0).count() : records.size();
    records.add(place, new InputRecord(0, before ? millis - 5000 : millis, record));
  }

  /** Publishes a start, which should hold until that time. */
  void start(ObservationSettings settings, long untilNanos) {
    publish(ObservationRecords.start(settings));
    expect(settings, settings.startNanos(), untilNanos);
  }

  void expect(ObservationSettings settings, long fromNanos, long untilNanos) {
    expected.add(new Expected(settings, fromNanos, untilNanos));
  }

  void stop(int subarray, long atNanos) {
    publish(ObservationRecords.stop(subarray, 0, atNanos));
  }

  Outcome live() {
    return new AppModel(FILE, Rule.DEFAULT).play(night.connector.records);
  }

  /** A later run, with restarts, has the same coincidences, verdicts and ids. */
  void rerunAgrees(Outcome live, long seed, int threads) {
    AppModel app = new AppModel(FILE, Rule.DEFAULT, Policy.DEFAULT, threads);
    Outcome later = app.playLater(night.connector.records, seed);
    Invariants.same("coincidences", later.sortedCoincidences(), live.sortedCoincidences());
    for (int id = 1; id <= 6; id++) {
      Invariants.same("verdicts", inOrderPublished(later, id), inOrderPublished(live, id));
    }
    assertThat(app.openTriggers()).as("triggers left in the state").isZero();
  }

  static List<Verdict> inOrderPublished(Outcome outcome, int telescopeId) {
    return outcome.verdicts.stream().filter(v -> v.getTelescopeId() == telescopeId).toList();
  }

  /**
   * Each observation has the coincidences that the plain rule makes of its triggers' true times.
   */
  void allAreFound(Outcome outcome) {
    for (Expected observation : expected) {
      ObservationSettings settings = observation.settings();
      List<NaiveRule.Stamp> stamps =
          night.sent.stream()
              .filter(t -> observation.holds(t.telescopeId(), t.taiNanos()))
              .map(t -> new NaiveRule.Stamp(t.trueNanos(), t.telescopeId()))
              .toList();
      List<Coincidence> found =
          outcome.coincidences.stream()
              .filter(c -> c.getObsId() == settings.obsId())
              .sorted(Outcome.IN_ORDER)
              .toList();
      Invariants.same(
          "coincidences of observation " + settings.obsId(),
          found.stream().map(Event::of).toList(),
          NaiveRule.apply(stamps, settings.rule().windowNanos()).stream()
              .map(e -> new Event(settings.subarray(), e.taiNanos(), e.telescopeIds()))
              .toList());
      for (Coincidence each : found) {
        assertThat(each.getEventId())
            .isEqualTo(
                1
                    + (Outcome.nanos(each) - settings.startNanos() + Night.SECONDS)
                        * (settings.telescopes().size() + 1));
      }
    }
  }

  /**
   * Each camera's verdicts come in order, with no gap or overlap, and each lies in one observation.
   */
  void verdictsTile(Outcome outcome) {
    for (int id = 1; id <= 6; id++) {
      Invariants.verdictsTile(night, outcome, id);
      Invariants.same(
          "verdicts in the order published", inOrderPublished(outcome, id), outcome.verdictsOf(id));
      for (Verdict verdict : outcome.verdictsOf(id)) {
        assertThat(
                List.of(
                    obsIdAt(id, Outcome.startNanos(verdict)),
                    obsIdAt(id, Outcome.endNanos(verdict) - 1)))
            .as("observation of %s", verdict)
            .containsOnly(verdict.getObsId());
      }
    }
  }

  private long obsIdAt(int telescopeId, long stampNanos) {
    return expected.stream()
        .filter(e -> e.holds(telescopeId, stampNanos))
        .mapToLong(e -> e.settings().obsId())
        .findAny()
        .orElse(0);
  }

  /** Each member is listed under its coincidence's id, and no other trigger shares an id. */
  void idsAgree(Outcome outcome) {
    Map<List<Long>, Long> ofMembers = new HashMap<>();
    Set<List<Long>> used = new HashSet<>();
    for (Coincidence found : outcome.coincidences) {
      assertThat(found.getObsId() == 0 || used.add(List.of(found.getObsId(), found.getEventId())))
          .isTrue();
      found.getTriggers().stream()
          .filter(m -> !m.getBusy())
          .forEach(
              m ->
                  ofMembers.put(
                      List.of((long) m.getTelescopeId(), m.getReadoutCounter()),
                      found.getEventId()));
    }
    for (Verdict verdict : outcome.verdicts) {
      for (KeptTrigger kept : verdict.getKeep()) {
        Long shared =
            ofMembers.remove(List.of((long) verdict.getTelescopeId(), kept.getReadoutCounter()));
        boolean right =
            shared != null
                ? shared == kept.getEventId()
                : verdict.getObsId() == 0
                    || used.add(List.of(verdict.getObsId(), kept.getEventId()));
        assertThat(right && kept.getEventId() > 0).as("the id of %s in %s", kept, verdict).isTrue();
      }
    }
    assertThat(ofMembers).as("members that no verdict lists").isEmpty();
  }

  /**
   * No trigger is dropped that truly has a partner in its observation, even one stamped just
   * outside it.
   */
  void noShowerIsDropped(Outcome outcome) {
    Set<TriggerId> dropped = Invariants.dropped(night, outcome);
    List<SentTrigger> sent =
        night.sent.stream().sorted(Comparator.comparingLong(SentTrigger::trueNanos)).toList();
    for (int i = 0; i < sent.size(); i++) {
      for (int j = i + 1;
          j < sent.size() && sent.get(j).trueNanos() - sent.get(i).trueNanos() <= 20;
          j++) {
        requireKept(sent.get(i), sent.get(j), dropped);
        requireKept(sent.get(j), sent.get(i), dropped);
      }
    }
  }

  private void requireKept(SentTrigger one, SentTrigger partner, Set<TriggerId> dropped) {
    if (dropped.contains(TriggerId.of(one))) {
      assertThat(expected)
          .as("observations in which %s has a partner, yet is dropped", one)
          .noneMatch(
              e ->
                  e.holds(one.telescopeId(), one.taiNanos())
                      && e.settings().has(partner.telescopeId()));
    }
  }

  void isRight(Outcome outcome) {
    allAreFound(outcome);
    verdictsTile(outcome);
    idsAgree(outcome);
    noShowerIsDropped(outcome);
  }
}
