package io.ticks.engine;

import io.ticks.engine.health.BoardFault;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.PeriodKey;
import io.ticks.engine.search.PublishedPointings;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A subarray of the array file. Observations lend its telescopes out, but it stays: with its
 * pointings, and the open pipelines of the periods that have their home here.
 */
final class HomeSubarray {
  final int id;
  final PublishedPointings pointings;

  final List<SubarrayPipeline> pipelines = new ArrayList<>();

  /** The arrival time of its last round. */
  long clockMillis;

  private final EngineContext context;
  private final VarintWriter section = new VarintWriter();

  HomeSubarray(int id, EngineContext context) {
    this.id = id;
    this.context = context;
    pointings = new PublishedPointings(id, context.reports());
  }

  SubarrayPipeline open(Period period, long nowMillis) {
    List<BoardFeed> boards = period.telescopes().stream().map(t -> context.board(t.id())).toList();
    HomeSubarray named = context.subarrays().get(period.key().subarray());
    SubarrayPipeline pipeline =
        new SubarrayPipeline(
            period,
            boards.stream().map(board -> board.health).toList(),
            named == null ? null : named.pointings,
            context,
            nowMillis);
    for (int place = 0; place < boards.size(); place++) {
      boards.get(place).join(pipeline, place);
    }
    pipelines.add(pipeline);
    pipelines.sort(Comparator.comparing(each -> each.period().key()));
    return pipeline;
  }

  /** Opens the time before any observation, so that summaries come even before any trigger. */
  void openFirst() {
    Period first = context.periods().of(PeriodKey.first(id));
    if (first != null) {
      open(first, 0);
    }
  }

  void end(SubarrayPipeline pipeline, long nowMillis) {
    pipeline.end(nowMillis);
    pipelines.remove(pipeline);
    pipeline.period().telescopes().forEach(t -> context.board(t.id()).leave(pipeline));
  }

  void checkpoint(VarintWriter snapshot) {
    Fields.putList(
        snapshot.put(clockMillis),
        pipelines,
        (pipeline, out) -> {
          pipeline.checkpoint(section.clear());
          pipeline.period().key().write(out).putBytes(section);
          Fields.putList(out, pipeline.period().telescopes(), (each, to) -> to.put(each.id()));
        });
  }

  /**
   * Reads what the subarray of this id wrote. The array file may have changed since, so each
   * pipeline goes to the home that its period has now.
   */
  static void restore(int id, VarintReader snapshot, EngineContext context) {
    long clockMillis = snapshot.next();
    HomeSubarray same = context.subarrays().get(id);
    if (same != null) {
      same.clockMillis = clockMillis;
    }
    for (int count = snapshot.nextInt(); count > 0; count--) {
      Period period = context.periods().of(PeriodKey.read(snapshot));
      VarintReader state = new VarintReader(snapshot.nextBytes());
      Set<Integer> unseated = new HashSet<>(Fields.list(snapshot, VarintReader::nextInt));
      if (period != null) {
        HomeSubarray home = Objects.requireNonNull(context.subarrays().get(period.home()));
        home.open(period, 0).restore(state, clockMillis);
        period.telescopes().forEach(telescope -> unseated.remove(telescope.id()));
      }
      // Their open triggers are gone, and may have partners among those that are still to come.
      unseated.stream()
          .map(context.boards()::get)
          .filter(Objects::nonNull)
          .forEach(board -> board.health.fault(BoardFault.MISSING, clockMillis));
    }
  }
}
