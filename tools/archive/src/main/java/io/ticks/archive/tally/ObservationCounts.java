package io.ticks.archive.tally;

import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Adds up an observation's records, in memory that does not grow with their number. */
final class ObservationCounts implements RecordSink {
  final ObservationSettings observation;
  final PeriodCounts periods;
  final ResidualCounts residuals;
  final long[] multiplicities;
  long coincidences;
  long lastCoincidenceNanos;

  private final Map<Integer, TelescopeCounts> telescopes = new LinkedHashMap<>();
  private final Set<String> excludedClasses;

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
    excludedClasses =
        observation.rule().excludedClasses().stream()
            .map(TriggerClass::label)
            .collect(Collectors.toSet());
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

  @Override
  public void trigger(Trigger trigger) {
    TelescopeCounts telescope = of(trigger.getTelescopeId());
    telescope.add(trigger);
    periods.trigger(
        RecordTimes.of(trigger) - observation.startNanos(),
        telescope.place,
        trigger.getBusy(),
        trigger.getTimeValid() && !excludedClasses.contains(trigger.getTriggerClass().toString()));
  }

  @Override
  public void verdict(Verdict verdict) {
    Stretch stretch = RecordTimes.of(verdict);
    long start = observation.startNanos();
    of(verdict.getTelescopeId()).add(verdict, stretch);
    if (verdict.getKeepAll()) {
      periods.keepAll(Math.max(0, stretch.fromNanos() - start), stretch.toNanos() - start);
    }
  }

  @Override
  public void coincidence(Coincidence coincidence) {
    long nanos = RecordTimes.of(coincidence);
    coincidences++;
    lastCoincidenceNanos = Math.max(lastCoincidenceNanos, nanos);
    multiplicities[coincidence.getTelescopeIds().size()]++;
    periods.coincidence(nanos - observation.startNanos());
    coincidence.getTelescopeIds().forEach(id -> of(id).coincidences++);
    List<CoincidenceMember> members = coincidence.getTriggers();
    for (CoincidenceMember member : members) {
      TelescopeCounts telescope = of(member.getTelescopeId());
      telescope.readOutMembers += member.getBusy() ? 0 : 1;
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
