package io.ticks.archive.tally;

import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Figures;
import io.ticks.archive.model.ObservationReport.IncidentCount;
import io.ticks.archive.model.ObservationReport.IncidentLine;
import io.ticks.archive.model.ObservationReport.Moment;
import io.ticks.archive.model.ObservationReport.Period;
import io.ticks.archive.model.ObservationReport.Residuals;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import io.ticks.archive.model.SettingNames;
import io.ticks.archive.model.Stretch;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns an observation's counts into times, rates and shares. */
final class ReportFigures {
  private final ObservationCounts counts;
  private final Coverage coverage;
  private final Stretch elapsed;
  private final Rule rule;
  private final PeriodCounts.Result periods;

  private ReportFigures(ObservationCounts counts, Coverage coverage) {
    this.counts = counts;
    this.coverage = coverage;
    elapsed = coverage.elapsed();
    rule = counts.observation.rule();
    long origin = counts.observation.startNanos();
    periods =
        counts.periods.result(
            new Stretch(elapsed.fromNanos() - origin, elapsed.toNanos() - origin),
            coverage.judgedUntilNanos() - origin,
            cameras(counts.telescopes()),
            new ChanceRate(rule.windowNanos(), rule.minTelescopes()));
  }

  static ObservationReport report(
      ObservationCounts counts,
      Coverage coverage,
      List<IncidentCount> incidents,
      List<IncidentLine> timeline,
      List<String> notes) {
    ReportFigures figures = new ReportFigures(counts, coverage);
    ObservationSettings settings = counts.observation;
    return new ObservationReport(
        settings.obsId(),
        settings.sbId(),
        settings.subarray(),
        Moment.of(coverage.elapsed().fromNanos()),
        coverage.endNanos().isPresent() ? Moment.of(coverage.endNanos().getAsLong()) : null,
        coverage.finished(),
        coverage.partlyExpired(),
        coverage.warnings(),
        SettingNames.of(settings),
        figures.total(),
        figures.telescopes(),
        Arrays.stream(counts.multiplicities).boxed().toList(),
        figures.periods(),
        incidents,
        timeline,
        notes,
        counts.specialCoincidences);
  }

  /** With the incidents that were counted. */
  static ObservationReport report(ObservationCounts counts, Coverage coverage, List<String> notes) {
    List<String> all = new ArrayList<>(notes);
    if (counts.timeline.leftOut() > 0) {
      all.add(
          "Only the first %s incidents are told one by one; 'ticks tail incidents' has the rest."
              .formatted(IncidentTimeline.MAX_LINES));
    }
    return report(counts, coverage, counts.incidents.result(), counts.timeline.result(), all);
  }

  private List<Period> periods() {
    return periods.periods();
  }

  private List<TelescopeFigures> telescopes() {
    List<TelescopeFigures> all = new ArrayList<>();
    for (TelescopeCounts one : counts.telescopes()) {
      Figures figures =
          figures(
              List.of(one),
              timeOf(one),
              one.coincidences,
              periods.accidentals()[one.place],
              one.residuals.result());
      all.add(
          new TelescopeFigures(
              one.telescope.id(), one.telescope.name(), one.telescope.type(), figures));
    }
    return all;
  }

  private Figures total() {
    return figures(
        counts.telescopes(),
        SubarrayTime.of(
            counts,
            counts.telescopes(),
            rule.minTelescopes(),
            coverage,
            periods().stream().mapToLong(period -> elapsed.fromNanos() + period.fromNs())),
        counts.coincidences,
        periods().stream().mapToDouble(Period::accidentals).sum(),
        counts.residuals.result());
  }

  private Figures figures(
      Collection<TelescopeCounts> group,
      SubarrayTime time,
      long coincidences,
      double accidentals,
      Residuals residuals) {
    long triggers = sum(group, one -> one.runs.triggers());
    long busy = sum(group, one -> one.busy);
    long judged = sum(group, one -> one.judged);
    long dropped = sum(group, one -> one.dropped);
    double judgedSeconds = time.judgedNanos() / 1e9;
    Map<String, Long> kept = new TreeMap<>();
    Map<String, Long> keepAll = new TreeMap<>();
    for (TelescopeCounts one : group) {
      one.kept.forEach((reason, count) -> TelescopeCounts.addTo(kept, reason, count));
      TelescopeCounts.addTo(kept, "no_verdict", one.readOut() - one.judged);
      one.keepAllNanos.forEach((reason, nanos) -> TelescopeCounts.addTo(keepAll, reason, nanos));
    }
    keepAll.replaceAll((reason, nanos) -> nanos / Math.max(1, cameras(group)));
    return new Figures(
        elapsed.nanos(),
        time.triggeringNanos(),
        time.liveNanos(),
        triggers,
        busy,
        ratio((double) busy, (double) triggers),
        ratio((double) triggers, time.triggeringNanos() / 1e9),
        sum(group, one -> one.runs.lost(elapsed.toNanos())),
        coincidences,
        ratio((double) coincidences, judgedSeconds),
        accidentals,
        ratio(accidentals, judgedSeconds),
        judged,
        dropped,
        ratio((double) dropped, (double) judged),
        kept,
        keepAll.values().stream().mapToLong(Long::longValue).sum(),
        keepAll,
        residuals);
  }

  private SubarrayTime timeOf(TelescopeCounts one) {
    SubarrayTime time = SubarrayTime.of(counts, List.of(one), 1, coverage, LongStream.empty());
    return new SubarrayTime(
        time.triggeringNanos(),
        time.judgedNanos(),
        Math.round(time.triggeringNanos() * one.liveShare()));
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
