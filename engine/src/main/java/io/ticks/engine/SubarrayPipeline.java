package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.period.Period;
import io.ticks.engine.search.PointingEntry;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.PublishedPointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.engine.slice.Slice;
import io.ticks.engine.slice.SliceCloser;
import io.ticks.engine.slice.SliceFiller;
import io.ticks.engine.verdict.SliceDrafter;
import io.ticks.engine.verdict.VerdictDecider;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The stages from health to verdicts, for one period of a subarray. */
final class SubarrayPipeline {
  private static final long SUMMARY_MILLIS = 1000;

  final SliceFiller filler;

  private final EngineContext context;
  private final SubarrayHealth health;
  private final Pointings pointings;
  private final SliceDrafter drafter;
  private final VerdictDecider verdicts;
  private final Slicing slicing;
  private final OpenSlices open;
  private final SliceCloser closer;
  private final SummaryCounts counts;
  private final SliceSearch search;
  private final long layout;
  private final LongSummaryStatistics delays;
  private Period period;

  /** Why cameras keep all of every slice, or empty. */
  private String doubtThroughout;

  private long openedMillis;
  private long triggeredMillis;
  private long summaryMillis;

  /** {@code published} are the pointings that the period follows, if any. */
  SubarrayPipeline(
      Period period,
      List<BoardHealth> boards,
      @Nullable PublishedPointings published,
      EngineContext context,
      long nowMillis) {
    this.period = period;

    this.context = context;
    openedMillis = nowMillis;
    List<Telescope> telescopes = period.telescopes();
    EngineSetup setup = period.setup();
    IncidentReports reports = context.reports();
    slicing = period.slicing();
    layout = period.layout();
    delays = telescopes.stream().mapToLong(Telescope::delayNanos).summaryStatistics();
    health = new SubarrayHealth(telescopes, boards, setup.policy(), reports);
    pointings =
        new Pointings(
            telescopes, setup.rule().pointing(), hasOwnTarget() ? null : published, reports);
    open = new OpenSlices(telescopes, slicing);
    counts = new SummaryCounts(telescopes, setup.rule(), setup.policy());
    search =
        new SliceSearch(
            telescopes,
            setup.rule(),
            slicing,
            counts,
            period.ids(),
            setup.threads(),
            context.results()::coincidences);

    closer = new SliceCloser(health, slicing, open, reports, this::decide);
    filler = new SliceFiller(period, context.periods(), open, closer);
    drafter = new SliceDrafter(health, period, context.periods());
    verdicts = new VerdictDecider(period, context.results(), reports);
    doubtThroughout = period.key().leftOut() ? KeepAllReason.LEFT_OUT.text() : "";
  }

  Period period() {
    return period;
  }

  private int subarray() {
    return period.key().subarray();
  }

  private boolean hasOwnTarget() {
    return period.key().obsId() != 0 && period.setup().rule().pointing() != null;
  }

  /** Takes the period as it is after a record, and returns false if it is no more. */
  boolean follow(@Nullable Period changed) {
    if (changed == null || !changed.telescopes().equals(period.telescopes())) {
      doubtThroughout = KeepAllReason.OBSERVATION_EDGE.text();
      return false;
    }
    period = changed;
    return true;
  }

  void triggered(long nowMillis) {
    triggeredMillis = Math.max(triggeredMillis, nowMillis);
  }

  /** An observation names its telescopes, so others that a connector has do not matter to it. */
  void unknownTelescope(int id, long nowMillis) {
    if (period.key().obsId() == 0) {
      health.unknownTelescope(id, nowMillis);
    }
  }

  /** Whether a board with a sound clock is in its period. */
  boolean isCurrent(long nowMillis) {
    return health.boards().stream()
        .mapToLong(board -> board.passedNanos(nowMillis))
        .anyMatch(passed -> passed != BoardHealth.NONE && period.holds(passed));
  }

  /** Whether the boards with sound clocks are in other periods. */
  private boolean isDeserted(long nowMillis) {
    return !isCurrent(nowMillis)
        && health.boards().stream()
            .anyMatch(board -> board.passedNanos(nowMillis) != BoardHealth.NONE);
  }

  /** Whether no more triggers are expected. */
  boolean isOver(long nowMillis) {
    Predicate<BoardHealth> past = board -> board.passedNanos(nowMillis) >= period.untilNanos();
    if (nowMillis - triggeredMillis < health.graceMillis()) {
      return health.boards().stream().allMatch(past);
    }
    // A quiet board's last stamp stays in the period for longer than the next period waits.
    return isDeserted(nowMillis) || health.boards().stream().anyMatch(past);
  }

  /**
   * Whether it should decide nothing yet, so that each camera's verdicts stay in order. A clock
   * that is behind can keep the earlier period open for ever, so the wait has a limit.
   */
  boolean waitsFor(SubarrayPipeline earlier, long nowMillis) {
    return earlier.period.untilNanos() <= period.fromNanos()
        && nowMillis - openedMillis < 2 * earlier.health.graceMillis()
        && !Collections.disjoint(earlier.health.boards(), health.boards());
  }

  /** Judges the boards against each other. */
  void review(long nowMillis, boolean last) {
    if (!isDeserted(nowMillis)) {
      health.checkClocks(nowMillis);
      if (!last) {
        health.reviewMembers(nowMillis);
        health.reportEnds(period.key().obsId(), nowMillis);
      }
    }
  }

  /**
   * Also publishes the coincidences of slices that a quiet board has passed only by its heartbeats.
   * Those slices stay open, so that no camera drops anything on the strength of a count.
   */
  void closeDue(long nowMillis) {
    closer.closeDue(nowMillis);
    for (Slice slice : open.unpublishedBefore(health.countedNanos(nowMillis))) {
      search.search(slice, pointings);
      slice.publishedDigest = search.digest();
    }
  }

  /** Decides all that is left, because every connector has gone. */
  void finish(long nowMillis) {
    health.boards().forEach(board -> board.loseConnector(nowMillis));
    closer.closeAll(nowMillis);
    verdicts.endRound(nowMillis, true);
    summarize(nowMillis);
  }

  /** Decides all that is left, for good. */
  void end(long nowMillis) {
    closer.closeAll(nowMillis);
    verdicts.close(nowMillis);
    // A period that only a wrong clock has been in has nothing to show.
    if (summaryMillis != 0) {
      summarize(nowMillis);
    }
  }

  private void decide(Slice slice, String doubt, long nowMillis) {
    boolean exact = search.search(slice, pointings);
    if (!exact) {
      context.reports().add("no_gap", 0, 0, SliceSearch.noGapMessage(subarray()));
    }
    if (slice.publishedDigest < 0 && slice.publishedDigest != search.digest()) {
      doubt = KeepAllReason.CHANGED.text();
      context
          .reports()
          .add(
              "late",
              0,
              0,
              "Some coincidences of subarray "
                  + subarray()
                  + " were published before a trigger or a setting that changes them had come, so cameras keep all there. Check the clock of any board that seldom triggers, and look for repeated datagrams.");
    }
    // There a shower may have its triggers in two periods.
    boolean atEdge =
        slice.publishedDigest != Slice.NEVER
            && (slicing.low(slice.index) + delays.getMin() < period.fromNanos()
                || slicing.high(slice.index) + delays.getMax() > period.untilNanos());
    String why =
        !doubtThroughout.isEmpty()
            ? doubtThroughout
            : atEdge
                ? KeepAllReason.OBSERVATION_EDGE.text()
                : exact ? doubt : KeepAllReason.NO_GAP.text();
    verdicts.take(drafter.draft(period, slice, search, why, nowMillis), nowMillis);
  }

  /** Says that all slices of this arrival time have been closed. */
  void endRound(long nowMillis) {
    verdicts.endRound(nowMillis, false);
    if (isDeserted(nowMillis)) {
      return;
    }
    if (summaryMillis == 0) {
      summaryMillis = nowMillis;
    } else if (nowMillis / SUMMARY_MILLIS > summaryMillis / SUMMARY_MILLIS) {
      summarize(nowMillis);
    }
  }

  private void summarize(long nowMillis) {
    Summary summary = counts.take(subarray(), nowMillis, nowMillis - summaryMillis);
    summary.setObsId(period.key().obsId());
    verdicts.moveCountsTo(summary);
    for (int place = 0; place < health.boards().size(); place++) {
      TelescopeSummary share = summary.getTelescopes().get(place);
      share.setLeftSubarray(health.boards().get(place).hasLeft());
      verdicts.addTo(share, place);
    }
    if (!period.key().leftOut()) {
      context.results().summary(summary);
    }
    summaryMillis = nowMillis;
  }

  /**
   * Reports a pointing of this subarray that has come too late, or that an observation overrides.
   */
  void check(PointingEntry pointing, long nowMillis) {
    if (period.key().leftOut() || isDeserted(nowMillis)) {
      return;
    }
    if (hasOwnTarget()) {
      if (pointing.fromNanos() < period.untilNanos()) {
        context
            .reports()
            .add(
                "pointing",
                0,
                0,
                "Subarray "
                    + subarray()
                    + " does not use published pointings during observation "
                    + period.key().obsId()
                    + ", which has a target of its own. To change that, start another.");
      }
    } else if (pointing.fromNanos() != 0 && health.anyHasPassed(pointing.fromNanos(), nowMillis)) {
      context
          .reports()
          .add(
              "late",
              0,
              0,
              "The pointing of subarray "
                  + subarray()
                  + " from TAI "
                  + pointing.fromNanos() / 1_000_000_000
                  + " came after that time, and applies only to what is not decided yet. Publish pointings at least 2 s ahead.");
    }
  }

  long openTriggers() {
    return open.triggers();
  }

  void checkpoint(VarintWriter snapshot) {
    closer.checkpoint(snapshot.put(layout));
    health.checkpoint(snapshot.put(openedMillis).put(triggeredMillis));
    verdicts.checkpoint(snapshot);
  }

  void restore(VarintReader snapshot, long nowMillis) {
    boolean sameLayout = snapshot.next() == layout;
    if (!sameLayout) {
      // The open slices were filled by other delays or another window, and may lack triggers.
      health.boards().forEach(board -> board.fault(BoardFault.MISSING, nowMillis));
    }
    closer.restore(snapshot);
    openedMillis = snapshot.next();
    triggeredMillis = snapshot.next();
    health.restore(snapshot);
    verdicts.restore(snapshot, sameLayout);
  }
}
