package io.ticks.archive.tally;

import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.NothingStoredException;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import org.apache.avro.generic.IndexedRecord;

/** Reads one observation's records once, and finds out how much of it they cover. */
public final class ObservationPass {
  /** A verdict this far beyond the end shows that none is still to come for the time before. */
  private static final long DECIDED_NANOS = 15 * RecordTimes.NANOS_PER_SECOND;

  private final ScheduledObservation scheduled;
  private final Stretch span;
  private final RecordSource source;
  private final RecordSink sink;
  private final ObservationCounts counts;

  private final DistinctResults results = new DistinctResults();
  private final List<String> expired = new ArrayList<>();

  /** The stamps that belong to it. Where a record came too late, they are not those scheduled. */
  private Stretch stamps;

  private long ownFromNanos = Long.MAX_VALUE;
  private long ownUntilNanos;
  private long otherFromNanos = Long.MAX_VALUE;

  /** What was found. */
  public record Result(Coverage coverage, ObservationReport report) {}

  private ObservationPass(
      ScheduledObservation scheduled, Stretch span, RecordSource source, RecordSink sink) {
    this.scheduled = scheduled;
    this.span = span;
    this.source = source;
    this.sink = sink;
    counts = new ObservationCounts(scheduled.settings());
    stamps = new Stretch(scheduled.startNanos(), scheduled.endNanos()).within(span);
  }

  /**
   * Gives {@code sink} the verdicts, then the coincidences, and then the triggers that are in the
   * span.
   */
  public static Result run(
      ScheduledObservation scheduled, Stretch span, RecordSource source, RecordSink sink) {
    ObservationPass pass = new ObservationPass(scheduled, span, source, sink);
    pass.read();
    Coverage coverage = pass.coverage();
    source.readIncidents(coverage.elapsed(), pass.counts::incident);
    return new Result(coverage, ReportFigures.report(pass.counts, coverage, pass.results.notes()));
  }

  private void read() {
    Deleted verdicts = source.read(RecordKind.VERDICTS, stamps, this::take);
    boolean late = otherFromNanos < ownFromNanos;
    if (late && ownUntilNanos == 0 && source.unreadable().isEmpty()) {
      throw new NothingStoredException(
          "the app has not run observation %s, although its telescopes triggered; see 'ticks tail incidents --from-beginning' for why."
              .formatted(scheduled.obsId()));
    }
    stamps =
        new Stretch(
                late && ownUntilNanos > 0 ? ownFromNanos : stamps.fromNanos(),
                Math.max(stamps.toNanos(), ownUntilNanos))
            .within(span);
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

    Deleted deleted = source.read(kind, stamps, this::take);
    if (deleted != Deleted.SOME && lacking.getAsBoolean()) {
      source.readRest(kind, this::take);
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
      if (stamps.holds(nanos)) {
        OfflineTrigger row = RecordTimes.row(trigger);
        counts.trigger(trigger.getTelescopeId(), row, trigger.getPpsCounter());
        sink.trigger(trigger.getTelescopeId(), row);
      }
    } else if (record instanceof Coincidence found && found.getObsId() == scheduled.obsId()) {
      if (touchesSpan(found) && results.isNew(found)) {
        counts.coincidence(found);
        sink.coincidence(found);
      }
    } else if (record instanceof Verdict verdict && counts.has(verdict.getTelescopeId())) {
      take(verdict, RecordTimes.of(verdict));
    }
  }

  private boolean touchesSpan(Coincidence found) {
    return span.holds(RecordTimes.of(found.getTriggers().get(0)))
        || found.getTriggers().stream().anyMatch(member -> span.holds(RecordTimes.of(member)));
  }

  private void take(Verdict verdict, Stretch stretch) {
    if (verdict.getObsId() == scheduled.obsId()) {
      ownFromNanos = Math.min(ownFromNanos, stretch.fromNanos());
      ownUntilNanos = Math.max(ownUntilNanos, stretch.toNanos());
      counts.of(verdict.getTelescopeId()).judgedLater |= stretch.fromNanos() >= span.toNanos();
      if (stretch.overlaps(span) && results.isNew(verdict)) {
        counts.verdictTime(verdict, span);
        if (stretch.within(span).equals(stretch)) {
          counts.of(verdict.getTelescopeId()).add(verdict);
        }
        sink.verdict(verdict);
      }
    } else if (stretch.toNanos() > stamps.toNanos() + DECIDED_NANOS) {
      counts.of(verdict.getTelescopeId()).judgedLater = true;
    } else if (stretch.toNanos() > stamps.fromNanos() && stretch.fromNanos() < stamps.toNanos()) {
      otherFromNanos = Math.min(otherFromNanos, stretch.fromNanos());
    }
  }

  private Coverage coverage() {
    boolean laterVerdict = counts.most(one -> one.judgedLater);
    boolean ended =
        counts.most(one -> one.triggeredLater)
            || laterVerdict
            || source.isPublishedUpTo(stamps.toNanos());
    boolean decided =
        laterVerdict
            || expired.contains(RecordKind.VERDICTS.toString())
            || counts.telescopes().stream().allMatch(t -> t.judgedUntilNanos >= t.lastReadOutNanos);
    Stretch elapsed =
        ended ? stamps : new Stretch(stamps.fromNanos(), reachedNanos(one -> one.runs.lastNanos()));
    return new Coverage(
        elapsed,
        ended || scheduled.hasEnd() ? OptionalLong.of(stamps.toNanos()) : OptionalLong.empty(),
        decided ? elapsed.toNanos() : reachedNanos(one -> one.judgedUntilNanos),
        ended && decided,
        !expired.isEmpty(),
        warnings(ended, decided));
  }

  /** How far a running observation has come. One board's clock must not decide that. */
  private long reachedNanos(ToLongFunction<TelescopeCounts> reach) {
    long[] lasts =
        counts.telescopes().stream()
            .filter(one -> one.runs.triggers() > 0)
            .mapToLong(reach)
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
    source
        .unreadable()
        .ifPresent(
            why ->
                warnings.add("Observation %s is incomplete: %s".formatted(scheduled.obsId(), why)));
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
}
