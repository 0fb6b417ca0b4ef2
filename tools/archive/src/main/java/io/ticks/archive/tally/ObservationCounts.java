package io.ticks.archive.tally;

import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.ShowerCoincidences;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Verdict;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Adds up an observation's records, in memory that does not grow with their number. */
final class ObservationCounts {
  final ObservationSettings observation;
  final PeriodCounts periods;
  final ResidualCounts residuals;
  final long[] multiplicities;
  long coincidences;
  long specialCoincidences;
  final IncidentCounts incidents = new IncidentCounts();
  final IncidentTimeline timeline = new IncidentTimeline();
  long lastCoincidenceNanos;

  private final Map<Integer, TelescopeCounts> telescopes = new LinkedHashMap<>();
  private final Set<TriggerClass> excludedClasses;

  ObservationCounts(ObservationSettings observation) {
    this.observation = observation;
    long windowNanos = observation.rule().windowNanos();
    for (Telescope telescope : observation.telescopes()) {
      telescopes.put(
          telescope.id(), new TelescopeCounts(telescope, telescopes.size(), windowNanos));
    }
    periods = new PeriodCounts(telescopes.size());
    residuals = new ResidualCounts(windowNanos);
    multiplicities = new long[telescopes.size() + 1];
    excludedClasses = observation.rule().excludedClasses();
  }

  boolean has(int telescopeId) {
    return telescopes.containsKey(telescopeId);
  }

  Collection<TelescopeCounts> telescopes() {
    return telescopes.values();
  }

  long sum(ToLongFunction<TelescopeCounts> count) {
    return telescopes().stream().mapToLong(count).sum();
  }

  /** Whether it holds of most telescopes, so that no single wrong clock makes it so. */
  boolean most(Predicate<TelescopeCounts> test) {
    return 2 * telescopes().stream().filter(test).count() > telescopes.size();
  }

  TelescopeCounts of(int telescopeId) {
    return Objects.requireNonNull(telescopes.get(telescopeId));
  }

  void trigger(int telescopeId, OfflineTrigger trigger, int ppsCounter) {
    TelescopeCounts telescope = of(telescopeId);
    telescope.add(trigger, ppsCounter);
    periods.trigger(
        trigger.taiNanos() - observation.startNanos(),
        telescope.place,
        trigger.busy(),
        trigger.timeValid() && !excludedClasses.contains(TriggerClass.of(trigger.spi())));
  }

  /**
   * Counts the time of a verdict that is {@code inside} what is reported on, but not its triggers.
   */
  void verdictTime(Verdict verdict, Stretch inside) {
    Stretch stretch = RecordTimes.of(verdict);
    TelescopeCounts telescope = of(verdict.getTelescopeId());
    telescope.judgedUntilNanos = Math.max(telescope.judgedUntilNanos, stretch.toNanos());
    if (verdict.getKeepAll()) {
      keepAll(telescope, verdict.getKeepAllReason().toString(), stretch.within(inside));
    }
  }

  void keepAll(TelescopeCounts telescope, String reason, Stretch stretch) {
    long start = observation.startNanos();
    TelescopeCounts.addTo(telescope.keepAllNanos, reason, stretch.nanos());
    periods.keepAll(Math.max(0, stretch.fromNanos() - start), stretch.toNanos() - start);
  }

  /** Passes over those of other telescopes and observations. */
  void incident(Incident incident) {
    if ((incident.getTelescopeId() == 0 || has(incident.getTelescopeId()))
        && (incident.getObsId() == 0 || incident.getObsId() == observation.obsId())) {
      incidents.add(incident);
      timeline.add(incident);
    }
  }

  void coincidence(Coincidence coincidence) {
    long nanos = RecordTimes.of(coincidence);
    lastCoincidenceNanos = Math.max(lastCoincidenceNanos, nanos);
    for (CoincidenceMember member : coincidence.getTriggers()) {
      of(member.getTelescopeId()).readOutMembers += member.getBusy() ? 0 : 1;
    }
    if (!ShowerCoincidences.isShower(coincidence, observation.policy())) {
      specialCoincidences++;
      return;
    }
    coincidences++;
    multiplicities[coincidence.getTelescopeIds().size()]++;
    periods.coincidence(nanos - observation.startNanos());
    coincidence.getTelescopeIds().forEach(id -> of(id).coincidences++);
    List<CoincidenceMember> members = coincidence.getTriggers();
    for (CoincidenceMember member : members) {
      TelescopeCounts telescope = of(member.getTelescopeId());

      long others = 0;
      long othersNanos = 0;
      for (CoincidenceMember other : members) {
        if (other.getTelescopeId() != member.getTelescopeId()) {
          others++;
          othersNanos += other.getOffsetNs();
        }
      }
      if (others > 0) {
        double residual = member.getOffsetNs() - (double) othersNanos / others;
        telescope.residuals.add(residual);
        residuals.add(residual);
      }
    }
  }
}
