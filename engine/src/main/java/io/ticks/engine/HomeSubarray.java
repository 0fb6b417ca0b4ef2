package io.ticks.engine;

import io.ticks.engine.period.Period;
import io.ticks.engine.period.PeriodKey;
import io.ticks.engine.search.PublishedPointings;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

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
        });
  }

  void restore(VarintReader snapshot) {
    clockMillis = snapshot.next();
    for (int count = snapshot.nextInt(); count > 0; count--) {
      Period period = context.periods().of(PeriodKey.read(snapshot));
      VarintReader state = new VarintReader(snapshot.nextBytes());
      // If the array file has done away with it, cameras keep the triggers for which no verdict
      // comes.
      if (period != null && period.home() == id) {
        open(period, 0).restore(state, clockMillis);
      }
    }
  }
}
