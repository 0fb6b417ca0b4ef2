package io.ticks.engine;

import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.MergeListener;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.period.Period;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Subarrays of the array file whose boards go through one merge. Each is a group of its own, until
 * an observation mixes its telescopes with another's.
 */
final class SubarrayGroup implements MergeListener, BoardFeed.Pipelines {
  /**
   * A board that has stopped this far past an observation's time may have its clock set back yet.
   */
  private static final long STALE_NANOS = 3_600_000_000_000L;

  final ArrivalMerge merge;

  /** The change that is due, and for which this group must first be joined with others. */
  ObservationLog.@Nullable Change awaited;

  private final EngineContext context;
  private final Set<Integer> ids;
  private final List<HomeSubarray> subarrays;
  private final List<BoardFeed> boards;

  SubarrayGroup(Set<Integer> ids, EngineContext context) {
    this.ids = new TreeSet<>(ids);
    this.context = context;
    subarrays =
        this.ids.stream().map(id -> Objects.requireNonNull(context.subarrays().get(id))).toList();
    boards =
        context.boards().values().stream()
            .filter(board -> ids.contains(board.inFile.subarray()))
            .toList();
    long graceMillis =
        SubarrayHealth.graceMillis(
            boards.stream().map(board -> board.inFile).toList(), context.setup().policy());
    merge =
        new ArrivalMerge(
            boards.stream().map(board -> board.merged).toList(),
            this,
            context.read(),
            context.reports(),
            graceMillis);
    merge.startAt(
        subarrays.stream().mapToLong(home -> home.clockMillis).min().orElseThrow(),
        subarrays.stream().allMatch(home -> home.finished));
  }

  Set<Integer> ids() {
    return ids;
  }

  /** Leaves with its subarrays what a later group needs in order to go on. */
  void saveMerge() {
    subarrays.forEach(home -> home.finished = merge.isFinished());
  }

  @Override
  public boolean reach(long nowMillis) {
    awaited = context.observations().due(ids, nowMillis);
    while (awaited != null && ids.containsAll(awaited.subarrays())) {
      apply(awaited, nowMillis);
      awaited = context.observations().due(ids, nowMillis);
    }
    return awaited == null;
  }

  private void apply(ObservationLog.Change change, long nowMillis) {
    long nanos = ObservationRecords.nanos(change.ruling().record());
    long undecidedNanos = 0;
    for (BoardFeed board : boards) {
      long frontier = board.health.frontierNanos();
      boolean counts =
          board.health.passedNanos(nowMillis) != BoardHealth.NONE
              || (frontier != BoardHealth.NONE
                  && !board.health.inDoubt(nowMillis)
                  && frontier - nanos < STALE_NANOS);
      if (counts && change.subarrays().contains(board.inFile.subarray())) {
        // The verdict of its newest trigger may reach that far.
        undecidedNanos = Math.max(undecidedNanos, frontier + Slicing.CORE_NANOS);
      }
    }
    context.observations().apply(change, undecidedNanos);
    for (SubarrayPipeline pipeline : pipelines()) {
      if (!pipeline.follow(context.periods().of(pipeline.period().key()))) {
        homeOf(pipeline.period()).end(pipeline, nowMillis);
      }
    }
    publishEarly();
  }

  @Override
  public void open(int telescopeId, long stampNanos, long nowMillis) {
    Period period = context.periods().at(telescopeId, stampNanos);
    homeOf(period).open(period, nowMillis);
    if (!context.periods().isRoutedWhole(period)) {
      context
          .reports()
          .addShared(
              "observation",
              0,
              0,
              "Observation "
                  + period.key().obsId()
                  + " has delays or a window too far from those by which the app shares triggers among its slice partitions. Cameras keep all, and coincidences at the edges of slices may be missed. Start the app with the same delays, and a --window that is at least as wide.");
    }
  }

  private HomeSubarray homeOf(Period period) {
    return Objects.requireNonNull(context.subarrays().get(period.home()));
  }

  /** A copy of those that are open, earliest first. */
  private List<SubarrayPipeline> pipelines() {
    List<SubarrayPipeline> all = new ArrayList<>();
    subarrays.forEach(home -> all.addAll(home.pipelines));
    all.sort(Comparator.comparing(pipeline -> pipeline.period().key()));
    return all;
  }

  @Override
  public void segment(int place, Segment segment, TriggerRows rows, long nowMillis) {
    boards.get(place).take(segment, rows, nowMillis, this);
    publishEarly();
  }

  @Override
  public void uncovered(int place, TriggerRows rows, long nowMillis) {
    boards.get(place).takeUncovered(rows, nowMillis, this);
    publishEarly();
  }

  private void publishEarly() {
    subarrays.forEach(home -> home.verdicts.publishEarly());
  }

  @Override
  public void listening(int place, long nowMillis) {
    boards.get(place).health.listenFrom(nowMillis);
  }

  @Override
  public void missing(int place, long nowMillis) {
    boards.get(place).health.fault(BoardFault.MISSING, nowMillis);
  }

  @Override
  public void late(int place, long nowMillis) {
    boards.get(place).health.fault(BoardFault.LATE, nowMillis);
  }

  @Override
  public void advanceTo(long nowMillis) {
    List<SubarrayPipeline> all = pipelines();
    // Just after groups are joined, one of them may be a little further.
    List<SubarrayPipeline> due =
        all.stream().filter(each -> homeOf(each.period()).clockMillis < nowMillis).toList();
    due.forEach(pipeline -> pipeline.review(nowMillis, false));
    for (HomeSubarray home : subarrays) {
      home.pointings.advanceTo(
          nowMillis,
          pointing ->
              all.stream()
                  .filter(each -> each.period().key().subarray() == home.id)
                  .forEach(each -> each.check(pointing, nowMillis)));
    }
    for (SubarrayPipeline pipeline : due) {
      // One that ends now still counts, so that its last round comes before the next one's first.
      if (all.stream().noneMatch(earlier -> pipeline.waitsFor(earlier, nowMillis))) {
        closeDue(pipeline, nowMillis);
      }
    }
    for (HomeSubarray home : subarrays) {
      if (home.clockMillis < nowMillis) {
        home.clockMillis = nowMillis;
        home.verdicts.endRound(nowMillis, false);
        home.pipelines.forEach(pipeline -> pipeline.summarizeIfDue(nowMillis));
      }
    }
  }

  private void closeDue(SubarrayPipeline pipeline, long nowMillis) {
    Period period = pipeline.period();
    if (!pipeline.isOver(nowMillis)) {
      pipeline.closeDue(nowMillis);
      return;
    }
    homeOf(period).end(pipeline, nowMillis);
    if (context.periods().usesUpItsIds(period)
        && boards.stream()
            .anyMatch(board -> board.health.passedNanos(nowMillis) >= period.untilNanos())) {
      context
          .reports()
          .addShared(
              "observation",
              0,
              0,
              "Observation "
                  + period.key().obsId()
                  + " has ended at "
                  + ObservationRecords.timeText(period.untilNanos())
                  + ", since its event ids are used up. The app's array file and flags hold until you start another.");
    }
  }

  @Override
  public void finish(long nowMillis) {
    for (SubarrayPipeline pipeline : pipelines()) {
      pipeline.review(nowMillis, true);
      pipeline.closeAll(nowMillis);
    }
    for (HomeSubarray home : subarrays) {
      home.clockMillis = Math.max(home.clockMillis, nowMillis);
      home.verdicts.endRound(home.clockMillis, true);
      home.pipelines.forEach(pipeline -> pipeline.summarize(home.clockMillis));
    }
  }
}
