package io.ticks.archive.tally;

import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Moment;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.RecordSource.Deleted;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.client.Batches;
import io.ticks.client.DistinctTriggers;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.FailureException;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;

/** Reads one observation's records once, and finds out how much of it they cover. */
public final class ObservationPass {
  /** A verdict this far beyond the end shows that none is still to come for the time before. */
  private static final long DECIDED_NANOS = 15 * RecordTimes.NANOS_PER_SECOND;

  private final ScheduledObservation scheduled;
  private final RecordSource source;
  private final RecordSink sink;
  private final ObservationCounts counts;
  private final DistinctTriggers distinct = DistinctTriggers.fromAnySender();
  private final LeapSeconds leapSeconds = LeapSeconds.system();
  private final List<String> expired = new ArrayList<>();

  /** The stamps that belong to it. Where a record came too late, they are not those scheduled. */
  private Stretch stamps;

  private long ownFromNanos = Long.MAX_VALUE;
  private long ownUntilNanos;
  private long otherFromNanos = Long.MAX_VALUE;

  private ObservationPass(ScheduledObservation scheduled, RecordSource source, RecordSink sink) {
    this.scheduled = scheduled;
    this.source = source;
    this.sink = sink;
    counts = new ObservationCounts(scheduled.settings());
    stamps = new Stretch(scheduled.startNanos(), scheduled.endNanos());
  }

  /** Gives {@code sink} the verdicts, then the coincidences, and then the triggers. */
  public static ObservationReport run(
      ScheduledObservation scheduled, RecordSource source, RecordSink sink) {
    ObservationPass pass = new ObservationPass(scheduled, source, sink);
    pass.read();
    return pass.report();
  }

  private void read() {
    Deleted verdicts = source.read(RecordKind.VERDICTS, stamps, this::take);
    boolean late = otherFromNanos < ownFromNanos;
    if (late && ownUntilNanos == 0) {
      throw new FailureException(
          "the app has not run observation %s, although its telescopes triggered; see 'ticks tail incidents --from-beginning' for why."
              .formatted(scheduled.obsId()));
    }
    stamps =
        new Stretch(
            late ? ownFromNanos : stamps.fromNanos(), Math.max(stamps.toNanos(), ownUntilNanos));
    Deleted coincidences =
        readChecked(RecordKind.COINCIDENCES, () -> counts.sum(TelescopeCounts::missingMembers) > 0);
    Deleted triggers =
        readChecked(RecordKind.TRIGGERS, () -> counts.sum(TelescopeCounts::missingTriggers) > 0);
    boolean none = counts.sum(one -> one.judged + one.runs.triggers()) + counts.coincidences == 0;
    noteExpiry(
        RecordKind.TRIGGERS, triggers, none || counts.sum(TelescopeCounts::missingTriggers) > 0);
    noteExpiry(
        RecordKind.COINCIDENCES,
        coincidences,
        counts.sum(TelescopeCounts::missingMembers) > 0
            || (counts.coincidences == 0 && ownUntilNanos == 0));
    noteExpiry(
        RecordKind.VERDICTS,
        verdicts,
        none
            || counts.telescopes().stream()
                .anyMatch(one -> one.judged == 0 && one.readOut() + one.readOutMembers > 0));
  }

  /** Verdicts count what the other topics must hold, which guards the search for it. */
  private Deleted readChecked(RecordKind kind, BooleanSupplier lacking) {
    Consumer<SpecificRecord> singly = record -> Batches.singles(record).forEach(this::take);
    Deleted deleted = source.read(kind, stamps, singly);
    if (deleted != Deleted.SOME && lacking.getAsBoolean()) {
      source.readRest(kind, singly);
    }
    return deleted;
  }

  private void noteExpiry(RecordKind kind, Deleted deleted, boolean lacking) {
    boolean begun = ownUntilNanos > 0 || source.isPublishedUpTo(stamps.fromNanos());
    if (deleted == Deleted.SOME || (deleted == Deleted.PERHAPS && lacking && begun)) {
      expired.add(kind.toString());
    }
  }

  private void take(IndexedRecord record) {
    if (record instanceof Trigger trigger && counts.has(trigger.getTelescopeId())) {
      long nanos = RecordTimes.of(trigger);
      counts.of(trigger.getTelescopeId()).triggeredLater |= nanos >= stamps.toNanos();
      if (stamps.holds(nanos) && distinct.isNew(trigger)) {
        counts.trigger(trigger);
        sink.trigger(trigger);
      }
    } else if (record instanceof Coincidence found && found.getObsId() == scheduled.obsId()) {
      counts.coincidence(found);
      sink.coincidence(found);
    } else if (record instanceof Verdict verdict && counts.has(verdict.getTelescopeId())) {
      take(verdict, RecordTimes.of(verdict));
    }
  }

  private void take(Verdict verdict, Stretch stretch) {
    if (verdict.getObsId() == scheduled.obsId()) {
      ownFromNanos = Math.min(ownFromNanos, stretch.fromNanos());
      ownUntilNanos = Math.max(ownUntilNanos, stretch.toNanos());
      counts.verdict(verdict);
      sink.verdict(verdict);
    } else if (stretch.toNanos() > stamps.toNanos() + DECIDED_NANOS) {
      counts.of(verdict.getTelescopeId()).judgedLater = true;
    } else if (stretch.toNanos() > stamps.fromNanos() && stretch.fromNanos() < stamps.toNanos()) {
      otherFromNanos = Math.min(otherFromNanos, stretch.fromNanos());
    }
  }

  private ObservationReport report() {
    boolean laterVerdict = counts.most(one -> one.judgedLater);
    boolean ended =
        counts.most(one -> one.triggeredLater)
            || laterVerdict
            || source.isPublishedUpTo(stamps.toNanos());
    boolean decided =
        laterVerdict
            || expired.contains(RecordKind.VERDICTS.toString())
            || counts.telescopes().stream().allMatch(t -> t.judgedUntilNanos >= t.lastReadOutNanos);
    Stretch elapsed = ended ? stamps : new Stretch(stamps.fromNanos(), reachedNanos());
    ReportFigures figures = new ReportFigures(counts, elapsed);
    IncidentCounts incidents = new IncidentCounts();
    source.readIncidents(
        elapsed,
        incident -> {
          if (incident.getTelescopeId() == 0 || counts.has(incident.getTelescopeId())) {
            incidents.add(incident);
          }
        });
    ObservationSettings settings = scheduled.settings();
    return new ObservationReport(
        settings.obsId(),
        settings.sbId(),
        settings.subarray(),
        moment(stamps.fromNanos()),
        ended || scheduled.hasEnd() ? moment(stamps.toNanos()) : null,
        ended && decided,
        !expired.isEmpty(),
        warnings(ended, decided),
        SettingNames.of(settings),
        figures.total(),
        figures.telescopes(),
        Arrays.stream(counts.multiplicities).boxed().toList(),
        figures.periods(),
        incidents.result());
  }

  /** How far a running observation has come. One board's clock must not decide that. */
  private long reachedNanos() {
    long[] lasts =
        counts.telescopes().stream()
            .filter(one -> one.runs.triggers() > 0)
            .mapToLong(one -> one.runs.lastNanos())
            .sorted()
            .toArray();
    long median = lasts.length == 0 ? 0 : lasts[(lasts.length - 1) / 2];
    long reached = Math.max(median, counts.lastCoincidenceNanos);
    return Math.min(stamps.toNanos(), Math.max(stamps.fromNanos(), reached));
  }

  private List<String> warnings(boolean ended, boolean decided) {
    List<String> warnings = new ArrayList<>();
    String unfinished = "Observation " + scheduled.obsId() + " is unfinished: ";
    if (!ended) {
      warnings.add(
          unfinished
              + (scheduled.hasEnd()
                  ? "no connector has reached its end yet."
                  : "nothing has stopped it yet."));
    } else if (!decided) {
      warnings.add(unfinished + "the app has not yet given verdicts on its last triggers.");
    }
    long missing = counts.sum(one -> one.missingTriggers() + one.missingMembers());
    if (!expired.isEmpty()) {
      warnings.add(
          "Observation %s is partly expired: Kafka has deleted %s of it."
              .formatted(scheduled.obsId(), String.join(" and ", expired)));
    } else if (missing > 0) {
      warnings.add(
          "Observation %s is incomplete: its verdicts count %s triggers that the other topics lack."
              .formatted(scheduled.obsId(), missing));
    }
    return warnings;
  }

  private Moment moment(long nanos) {
    return new Moment(
        nanos / RecordTimes.NANOS_PER_SECOND,
        (int) (nanos % RecordTimes.NANOS_PER_SECOND),
        leapSeconds.formatUtc(nanos));
  }
}
