package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Results;
import io.ticks.engine.proof.Finding;
import io.ticks.engine.route.Packets;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.slice.Slice;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One engine's part in a subarray's verdicts. Proof needs neighbouring slices, which other engines
 * own, so every engine makes drafts and the first one decides them all.
 */
public final class Verdicts {
  private final int subarray;
  private final EngineSetup setup;
  private final PacketSink engines;
  private final SliceDrafter drafter;
  private final DraftMerge merge;
  private final VerdictDecider decider;
  private final List<SliceDraft> drafts = new ArrayList<>();

  /** {@code layout} stands for the telescopes, their delays and the window. */
  public Verdicts(
      SubarrayHealth health,
      EngineSetup setup,
      long layout,
      EngineStore store,
      Results results,
      IncidentReports reports,
      PacketSink engines) {
    List<Telescope> telescopes = health.boards().stream().map(BoardHealth::telescope).toList();
    this.setup = setup;
    this.engines = engines;
    subarray = telescopes.get(0).subarray();
    drafter = new SliceDrafter(health, telescopes, setup, layout);
    merge = new DraftMerge(setup.partition() == 0 ? setup.partitions() : 1, store, subarray);
    decider = new VerdictDecider(telescopes, setup, layout, store, results, reports);
  }

  /** Takes a slice that has just been searched. {@code doubt} says why it may lack triggers. */
  public void draft(Slice slice, SliceSearch search, String doubt, long nowMillis) {
    drafts.add(drafter.draft(slice, search, doubt, nowMillis));
  }

  /** Publishes the drafts so far at once. They were closed before their time, and keep all. */
  public void publishEarly() {
    drafts.forEach(draft -> decider.publish(draft.slice()));
    drafts.clear();
  }

  /** Passes on the drafts of this arrival time. {@code last} means that no more are expected. */
  public void endRound(long nowMillis, boolean last) {
    if (setup.partitions() == 1) {
      decider.take(drafts, nowMillis, last);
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

  /** Decides one round of several engines, and returns false if there was none. */
  public boolean step() {
    DraftMerge.Round round = setup.partitions() == 1 ? null : merge.next();
    if (round != null) {
      decider.take(round.drafts(), round.nowMillis(), round.last());
    }
    return round != null;
  }

  /** Whether every engine whose drafts this one decides has said that no more are expected. */
  public boolean hasLastRounds() {
    return merge.hasLastRounds();
  }

  /** What is wrong with a telescope's timing, if this engine decides and knows of something. */
  public @Nullable Finding finding(int place) {
    return decider.diagnosis.finding(place);
  }

  public void checkpoint(VarintWriter snapshot) {
    merge.checkpoint(snapshot);
    decider.checkpoint(snapshot);
  }

  /** {@code valid} is false if the state is of other telescopes, delays or another window. */
  public void restore(VarintReader snapshot, boolean valid) {
    merge.restore(snapshot);
    decider.restore(snapshot, valid);
  }
}
