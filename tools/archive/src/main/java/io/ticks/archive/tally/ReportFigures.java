package io.ticks.archive.tally;

import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.Period;
import io.ticks.archive.model.ObservationReport.Residuals;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import io.ticks.archive.model.Stretch;
import io.ticks.engine.model.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Turns an observation's counts into times, rates and shares. */
final class ReportFigures {
  private final ObservationCounts counts;
  private final Stretch elapsed;
  private final Rule rule;
  private final PeriodCounts.Result periods;

  ReportFigures(ObservationCounts counts, Stretch elapsed) {
    this.counts = counts;
    this.elapsed = elapsed;
    rule = counts.observation.rule();
    long origin = counts.observation.startNanos();
    periods =
        counts.periods.result(
            new Stretch(elapsed.fromNanos() - origin, elapsed.toNanos() - origin),
            cameras(counts.telescopes()),
            new ChanceRate(rule.windowNanos(), rule.minTelescopes()));
  }

  List<Period> periods() {
    return periods.periods();
  }

  List<TelescopeFigures> telescopes() {
    List<TelescopeFigures> all = new ArrayList<>();
    for (TelescopeCounts one : counts.telescopes()) {
      Figures figures =
          figures(
              List.of(one),
              1,
              one.coincidences,
              periods.accidentals()[one.place],
              one.residuals.result());
      all.add(
          new TelescopeFigures(
              one.telescope.id(), one.telescope.name(), one.telescope.type(), figures));
    }
    return all;
  }

  Figures total() {
    return figures(
        counts.telescopes(),
        rule.minTelescopes(),
        counts.coincidences,
        periods().stream().mapToDouble(Period::accidentals).sum(),
        counts.residuals.result());
  }

  private Figures figures(
      Collection<TelescopeCounts> group,
      int enough,
      long coincidences,
      double accidentals,
      Residuals residuals) {
    long triggers = sum(group, one -> one.runs.triggers());
    long busy = sum(group, one -> one.busy);
    long judged = sum(group, one -> one.judged);
    long dropped = sum(group, one -> one.dropped);
    long triggeringNanos = triggeringNanos(group, enough);
    double seconds = triggeringNanos / 1e9;
    Map<String, Long> kept = new TreeMap<>();
    Map<String, Long> keepAll = new TreeMap<>();
    for (TelescopeCounts one : group) {
      one.kept.forEach((reason, count) -> TelescopeCounts.addTo(kept, reason, count));
      TelescopeCounts.addTo(kept, "no_verdict", one.readOut() - one.judged);
      one.keepAllNanos.forEach((reason, nanos) -> TelescopeCounts.addTo(keepAll, reason, nanos));
    }
    keepAll.replaceAll((reason, nanos) -> nanos / cameras(group));
    return new Figures(
        elapsed.nanos(),
        triggeringNanos,
        triggeringNanos - Math.round((double) triggeringNanos * busy / Math.max(1, triggers)),
        triggers,
        busy,
        ratio((double) busy, (double) triggers),
        ratio((double) triggers, seconds),
        sum(group, one -> one.runs.lost(elapsed.toNanos())),
        coincidences,
        ratio((double) coincidences, seconds),
        accidentals,
        ratio(accidentals, seconds),
        judged,
        dropped,
        ratio((double) dropped, (double) judged),
        kept,
        keepAll.values().stream().mapToLong(Long::longValue).sum(),
        keepAll,
        residuals);
  }

  /** How long at least {@code enough} of the group were triggering at once. */
  private long triggeringNanos(Collection<TelescopeCounts> group, int enough) {
    Map<Long, Integer> changes = new TreeMap<>();
    for (TelescopeCounts one : group) {
      for (Stretch stretch : one.runs.triggering(elapsed)) {
        changes.merge(stretch.fromNanos(), 1, Integer::sum);
        changes.merge(stretch.toNanos(), -1, Integer::sum);
      }
    }
    long total = 0;
    long sinceNanos = 0;
    int triggering = 0;
    for (Map.Entry<Long, Integer> change : changes.entrySet()) {
      total += triggering >= enough ? change.getKey() - sinceNanos : 0;
      triggering += change.getValue();
      sinceNanos = change.getKey();
    }
    return total;
  }

  private static int cameras(Collection<TelescopeCounts> group) {
    return (int) group.stream().filter(one -> one.judgedUntilNanos > 0).count();
  }

  private static long sum(
      Collection<TelescopeCounts> group, ToLongFunction<TelescopeCounts> count) {
    return group.stream().mapToLong(count).sum();
  }

  private static @Nullable Double ratio(double part, double whole) {
    return whole > 0 ? part / whole : null;
  }
}
