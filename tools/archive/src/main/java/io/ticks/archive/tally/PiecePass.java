package io.ticks.archive.tally;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Reads the triggers of some telescopes that arrived in a part of the log and are in no
 * observation, with their results.
 */
public final class PiecePass implements RecordSink {
  /** Triggers arrive after their stamps, and verdicts reach beyond them. */
  private static final long MARGIN_NANOS = 10 * NANOS_PER_SECOND;

  /** What one telescope's verdicts cover, and the stamps that the piece has of it. */
  private static final class Board {
    final Intervals outside = new Intervals();
    final Intervals observed = new Intervals();
    final Intervals taken = new Intervals();
    long lastTakenNanos = Long.MIN_VALUE;
    long judgedUntilNanos;
  }

  private final ObservationCounts counts;
  private final ObservationTimes observations;
  private final PieceSurvey survey;
  private final Stretch near;
  private final Map<Integer, Board> boards = new HashMap<>();
  private final DistinctResults results = new DistinctResults();
  private final LongSummaryStatistics stamps = new LongSummaryStatistics();
  private long anyJudgedUntilNanos;
  private boolean expired;
  private Optional<String> unreadable = Optional.empty();

  /** The settings start where the survey does. */
  public PiecePass(
      ObservationSettings settings, ObservationTimes observations, PieceSurvey survey) {
    counts = new ObservationCounts(settings);
    this.observations = observations;
    this.survey = survey;
    near = around(survey);
    settings.telescopes().forEach(telescope -> boards.put(telescope.id(), new Board()));
  }

  /** The stamps whose results may concern the piece. */
  private static Stretch around(PieceSurvey survey) {
    return new Stretch(
            survey.stretch().fromNanos() - MARGIN_NANOS, survey.stretch().toNanos() + MARGIN_NANOS)
        .within(Stretch.ALWAYS);
  }

  /** Gives {@code sink} the verdicts, then the triggers, and then the coincidences. */
  public void read(ArrivalLog log, ArrivalLog.Part part, RecordSource source, RecordSink sink) {
    expired =
        source.read(RecordKind.VERDICTS, near, verdict -> take((Verdict) verdict, sink))
            == Deleted.SOME;
    log.read(part, (trigger, arrivalMillis) -> take(trigger, arrivalMillis, sink));
    if (!isEmpty()) {
      source.read(RecordKind.COINCIDENCES, near, found -> take((Coincidence) found, sink));
      source.readIncidents(elapsed(), counts::incident);
    }
    unreadable = log.unreadable().or(source::unreadable);
  }

  private void take(Verdict verdict, RecordSink sink) {
    Stretch stretch = RecordTimes.of(verdict);
    Board board = boards.get(verdict.getTelescopeId());
    if (stretch.toNanos() < near.toNanos() + 2 * MARGIN_NANOS) {
      anyJudgedUntilNanos = Math.max(anyJudgedUntilNanos, stretch.toNanos());
    }
    if (board != null) {
      board.judgedUntilNanos = Math.max(board.judgedUntilNanos, stretch.toNanos());
      (verdict.getObsId() == 0 ? board.outside : board.observed)
          .add(stretch.fromNanos(), stretch.toNanos());
      if (verdict.getObsId() == 0 && results.isNew(verdict)) {
        counts.verdictTime(verdict, survey.stretch());
        sink.verdict(verdict);
      }
    }
  }

  private void take(Trigger trigger, long arrivalMillis, RecordSink sink) {
    int id = trigger.getTelescopeId();
    Board board = boards.get(id);
    if (board == null) {
      return;
    }
    long nanos = RecordTimes.of(trigger);
    boolean astray = survey.isAstray(nanos, arrivalMillis);
    // Where a start or a stop came late, only the verdicts show whose a trigger is.
    if (!astray
        && !board.outside.covers(nanos, nanos + 1)
        && (board.observed.covers(nanos, nanos + 1)
            || observations.ofTelescope(id, nanos).isPresent())) {
      counts.of(id).elsewhere++;
      board.lastTakenNanos = Long.MIN_VALUE;
      return;
    }
    boolean followsOn = board.lastTakenNanos < nanos && nanos - MARGIN_NANOS < board.lastTakenNanos;
    board.taken.add(followsOn ? board.lastTakenNanos : nanos, nanos + 1);
    board.lastTakenNanos = nanos;
    if (!astray) {
      stamps.accept(nanos);
    }
    OfflineTrigger row = RecordTimes.row(trigger);
    counts.trigger(id, row, trigger.getPpsCounter());
    sink.trigger(id, row);
  }

  private void take(Coincidence found, RecordSink sink) {
    if (found.getObsId() == 0
        && boards.keySet().containsAll(found.getTelescopeIds())
        && found.getTriggers().stream().anyMatch(this::isTaken)
        && results.isNew(found)) {
      sink.coincidence(found);
      // One on the border of two pieces is in the tables of both, and in the figures of one.
      if (isTaken(found.getTriggers().get(0))) {
        counts.coincidence(found);
      }
    }
  }

  private boolean isTaken(CoincidenceMember member) {
    long nanos = RecordTimes.of(member);
    return Objects.requireNonNull(boards.get(member.getTelescopeId()))
        .taken
        .covers(nanos, nanos + 1);
  }

  @Override
  public void decided(int telescopeId, long stampNanos, String verdict) {
    counts.of(telescopeId).decided(verdict);
  }

  public boolean isEmpty() {
    return counts.sum(one -> one.runs.triggers()) == 0;
  }

  private Stretch elapsed() {
    return stamps.getCount() == 0
        ? survey.stretch()
        : new Stretch(stamps.getMin(), stamps.getMax() + 1);
  }

  public Coverage coverage() {
    Stretch elapsed = elapsed();
    boolean decided =
        expired
            || anyJudgedUntilNanos >= near.toNanos()
            || counts.telescopes().stream()
                .allMatch(
                    one ->
                        one.lastReadOutNanos
                            <= Objects.requireNonNull(boards.get(one.telescope.id()))
                                .judgedUntilNanos);
    List<String> warnings = new ArrayList<>();
    if (!decided) {
      warnings.add(
          "This piece is unfinished: the app has not yet given verdicts on its last triggers.");
    }
    if (expired) {
      warnings.add("This piece is partly expired: Kafka has deleted verdicts of it.");
    }
    unreadable.ifPresent(why -> warnings.add("This piece is incomplete: " + why));
    return new Coverage(
        elapsed,
        OptionalLong.of(elapsed.toNanos()),
        decided ? elapsed.toNanos() : anyJudgedUntilNanos,
        decided && unreadable.isEmpty(),
        expired,
        warnings);
  }

  /** What cameras kept is in it only once this has heard what became of each trigger. */
  public ObservationReport report() {
    return ReportFigures.report(counts, coverage(), results.notes());
  }
}
