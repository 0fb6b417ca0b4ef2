package io.ticks.engine;

import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.JudgedTime;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.Delivery;
import io.ticks.engine.merge.MergeListener;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.period.Period;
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
            boards.stream().map(board -> board.queue).toList(),
            this,
            context.log(),
            context.reports(),
            graceMillis);
  }

  Set<Integer> ids() {
    return ids;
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
    List<BoardHealth> concerned =
        boards.stream()
            .filter(board -> change.subarrays().contains(board.inFile.subarray()))
            .map(board -> board.health)
            .toList();
    context
        .observations()
        .apply(
            change,
            JudgedTime.endNanos(
                concerned, ObservationRecords.nanos(change.ruling().record()), nowMillis));
    for (SubarrayPipeline pipeline : pipelines()) {
      if (!pipeline.follow(context.periods().of(pipeline.period().key()))) {
        homeOf(pipeline.period()).end(pipeline, nowMillis);
      }
    }
  }

  @Override
  public void open(int telescopeId, long stampNanos, long nowMillis) {
    Period period = context.periods().at(telescopeId, stampNanos);
    homeOf(period).open(period, nowMillis);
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
  public void segment(
      int place, Delivery delivery, TriggerRows rows, boolean late, long nowMillis) {
    boards.get(place).take(delivery, rows, late, nowMillis, this);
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
        home.pipelines.forEach(pipeline -> pipeline.endRound(nowMillis));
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
          .add(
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
      pipeline.finish(Math.max(nowMillis, homeOf(pipeline.period()).clockMillis));
    }
    for (HomeSubarray home : subarrays) {
      home.clockMillis = Math.max(home.clockMillis, nowMillis);
    }
  }
}
