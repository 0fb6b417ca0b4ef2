package io.ticks.engine;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.PeriodKey;
import io.ticks.engine.search.PublishedPointings;
import io.ticks.engine.state.Fields;
import io.ticks.engine.verdict.Verdicts;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A subarray of the array file. Observations lend its telescopes out, but it stays: with its
 * pointings, and the open pipelines and the verdicts of the periods that have their home here.
 */
final class HomeSubarray {
  final int id;
  final PublishedPointings pointings;
  final Verdicts verdicts;
  final List<SubarrayPipeline> pipelines = new ArrayList<>();

  /** The arrival time of its last round. */
  long clockMillis;

  /** Whether its merge had finished when its state was stored. */
  boolean finished = true;

  private final EngineContext context;
  private final VarintWriter section = new VarintWriter();

  HomeSubarray(int id, EngineContext context, PacketSink engines) {
    this.id = id;
    this.context = context;
    pointings =
        new PublishedPointings(
            id, context.setup().rule().pointing(), context.store(), context.reports());
    verdicts =
        new Verdicts(
            id,
            context.setup(),
            context.periods(),
            context.store(),
            context.results(),
            context.reports(),
            engines);
  }

  SubarrayPipeline open(Period period, long nowMillis) {
    List<BoardFeed> boards = period.telescopes().stream().map(t -> context.board(t.id())).toList();
    HomeSubarray named = context.subarrays().get(period.key().subarray());
    SubarrayPipeline pipeline =
        new SubarrayPipeline(
            period,
            boards.stream().map(board -> board.health).toList(),
            named == null ? null : named.pointings,
            verdicts,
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
  @Nullable SubarrayPipeline openFirst() {
    Period first = context.periods().of(PeriodKey.first(id));
    return first == null ? null : open(first, 0);
  }

  void end(SubarrayPipeline pipeline, long nowMillis) {
    pipeline.end(nowMillis);
    pipelines.remove(pipeline);
    pipeline.period().telescopes().forEach(t -> context.board(t.id()).leave(pipeline));
  }

  void checkpoint(VarintWriter snapshot) {
    pointings.checkpoint(snapshot.put(clockMillis).put(finished));
    pointings.checkpointStart(snapshot);
    verdicts.checkpoint(snapshot);
    Fields.putList(
        snapshot,
        pipelines,
        (pipeline, out) -> {
          pipeline.checkpoint(section.clear());
          pipeline.period().key().write(out).putBytes(section);
        });
  }

  /** {@code later} takes work that writes to the store. */
  void restore(VarintReader snapshot, int version, Consumer<Runnable> later) {
    clockMillis = snapshot.next();
    finished = snapshot.nextBoolean();
    if (version == 1) {
      long layout = snapshot.next();
      pointings.restore(snapshot);
      Objects.requireNonNull(openFirst()).restore(layout, snapshot, clockMillis);
      return;
    }
    pointings.restore(snapshot);
    pointings.restoreStart(snapshot);
    verdicts.restore(snapshot, later);
    for (int count = snapshot.nextInt(); count > 0; count--) {
      PeriodKey key = PeriodKey.read(snapshot);
      VarintReader state = new VarintReader(snapshot.nextBytes());
      Period period = context.periods().of(key);
      if (period != null && period.home() == id) {
        open(period, 0).restore(state.next(), state, clockMillis);
      } else {
        // The array file has changed. Cameras keep the triggers for which no verdict comes.
        EngineStore slices = SubarrayPipeline.storeOf(key, id, context.store());
        later.accept(() -> slices.removeAll(EngineStore.Kind.SLICE_PART.prefix(key.subarray())));
      }
    }
  }
}
