package io.ticks.engine.verdict;

import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.Periods;
import io.ticks.engine.proof.Finding;
import io.ticks.engine.route.Packets;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One engine's part in the verdicts of the periods that have their home in one subarray. Proof
 * needs neighbouring slices, which other engines own, so every engine makes drafts and the first
 * one decides them all.
 */
public final class Verdicts {
  private final int subarray;
  private final EngineSetup setup;
  private final PacketSink engines;
  private final DraftMerge merge;
  private final PeriodDeciders deciders;
  private final List<PeriodDraft> drafts = new ArrayList<>();

  public Verdicts(
      int subarray,
      EngineSetup setup,
      Periods periods,
      EngineStore store,
      Results results,
      IncidentReports reports,
      PacketSink engines) {
    this.subarray = subarray;
    this.setup = setup;
    this.engines = engines;
    merge = new DraftMerge(setup.partition() == 0 ? setup.partitions() : 1, store, subarray);
    deciders = new PeriodDeciders(subarray, periods, store, results, reports);
  }

  void add(PeriodDraft draft) {
    drafts.add(draft);
  }

  /** Publishes the drafts so far at once. They were closed before their time, and keep all. */
  public void publishEarly() {
    if (!drafts.isEmpty()) {
      drafts.stream()
          .map(PeriodDraft::draft)
          .filter(Objects::nonNull)
          .forEach(draft -> deciders.publish(draft.slice()));
      drafts.removeIf(each -> each.draft() != null);
    }
  }

  /** Passes on the drafts of this arrival time. {@code last} means that no more are expected. */
  public void endRound(long nowMillis, boolean last) {
    if (setup.partitions() == 1) {
      deciders.take(drafts, nowMillis, last);
    } else {
      for (byte[] part : new DraftMerge.Round(nowMillis, last, drafts).parts()) {
        engines.send(
            0,
            new VarintWriter()
                .put(Packets.VERSION)
                .put(Packets.DRAFTS)
                .put(subarray)
                .put(setup.partition())
                .putBytes(part, part.length)
                .toArray());
      }
    }
    drafts.clear();
  }

  /** Takes what an engine has passed on. */
  public void accept(int partition, byte[] part) {
    merge.add(partition, part);
  }

  /**
   * The place in time of the next round that has come from all engines, or {@link Long#MAX_VALUE}.
   */
  public long nextRound() {
    return setup.partitions() == 1 ? Long.MAX_VALUE : merge.nextStep();
  }

  /** Decides the {@link #nextRound}. */
  public void decideRound() {
    DraftMerge.Round round = Objects.requireNonNull(merge.next());
    deciders.take(round.drafts(), round.nowMillis(), round.last());
  }

  /** Whether every engine whose drafts this one decides has said that no more are expected. */
  public boolean hasLastRounds() {
    return merge.hasLastRounds();
  }

  /** What is wrong with a telescope's timing, if this engine decides and knows of something. */
  public @Nullable Finding finding(Period period, long layout, int place) {
    return deciders.finding(period, layout, place);
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, drafts, PeriodDraft::write);
    merge.checkpoint(snapshot);
    deciders.checkpoint(snapshot);
  }

  /** {@code later} takes work that writes to the store. */
  public void restore(VarintReader snapshot, Consumer<Runnable> later) {
    drafts.addAll(Fields.list(snapshot, PeriodDraft::read));
    merge.restore(snapshot);
    deciders.restore(snapshot, later);
  }
}
