package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.merge.MergeListener;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Results;
import io.ticks.engine.proof.Finding;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.engine.slice.Slice;
import io.ticks.engine.slice.SliceCloser;
import io.ticks.engine.slice.SliceFiller;
import io.ticks.engine.slice.SliceStore;
import io.ticks.engine.verdict.Verdicts;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;

/** The stages that follow the merge, for one engine's share of one subarray. */
final class SubarrayPipeline implements MergeListener {
  private static final long SUMMARY_MILLIS = 1000;

  final SubarrayHealth health;
  final Pointings pointings;
  final Verdicts verdicts;

  private final int id;
  private final int partition;
  private final Results results;
  private final IncidentReports reports;
  private final OpenSlices open;
  private final SliceFiller filler;
  private final SliceCloser closer;
  private final SummaryCounts counts;
  private final SliceSearch search;

  private final long layout;
  private long summaryMillis;

  SubarrayPipeline(
      List<Telescope> telescopes,
      EngineSetup setup,
      EngineStore store,
      Results results,
      IncidentReports reports,
      PacketSink engines) {
    this.results = results;
    this.reports = reports;
    id = telescopes.get(0).subarray();
    partition = setup.partition();
    Slicing slicing = Slicing.of(setup.array(), setup.rule(), setup.partitions());
    health = new SubarrayHealth(telescopes, setup.policy(), reports);
    pointings = new Pointings(telescopes, setup.rule().pointing(), store, reports);
    open = new OpenSlices(telescopes, slicing, partition);
    counts = new SummaryCounts(telescopes, setup.rule(), setup.partitions());
    search =
        new SliceSearch(
            telescopes, setup.rule(), slicing, counts, EventIds.OUTSIDE, results::coincidences);

    closer =
        new SliceCloser(
            health, slicing, open, new SliceStore(store, id, telescopes), reports, this::decide);
    filler = new SliceFiller(health.boards(), open, closer, reports);
    layout =
        telescopes.stream()
            .mapToLong(t -> 31 * t.delayNanos() + t.id())
            .reduce(slicing.trailNanos(), (hash, next) -> 31 * hash + next);
    verdicts = new Verdicts(health, setup, layout, store, results, reports, engines);
  }

  @Override
  public void segment(int place, Segment segment, TriggerRows rows, long nowMillis) {
    if (segment.unknownId() != 0) {
      health.unknownTelescope(segment.unknownId(), nowMillis);
    }
    filler.take(place, segment, rows, nowMillis);
    verdicts.publishEarly();
  }

  @Override
  public void uncovered(int place, TriggerRows rows, long nowMillis) {
    filler.takeUncovered(place, rows, nowMillis);
    verdicts.publishEarly();
  }

  @Override
  public void listening(int place, long nowMillis) {
    health.boards().get(place).listenFrom(nowMillis);
  }

  @Override
  public void missing(int place, long nowMillis) {
    health.boards().get(place).fault(BoardFault.MISSING, nowMillis);
  }

  @Override
  public void late(int place, long nowMillis) {
    health.boards().get(place).fault(BoardFault.LATE, nowMillis);
  }

  @Override
  public void advanceTo(long nowMillis) {
    health.checkClocks(nowMillis);
    health.reviewMembers(nowMillis);
    pointings.advanceTo(nowMillis, pointing -> checkInTime(pointing, nowMillis));
    closer.closeDue(nowMillis);
    verdicts.endRound(nowMillis, false);
    if (summaryMillis == 0) {
      summaryMillis = nowMillis;
    } else if (nowMillis / SUMMARY_MILLIS > summaryMillis / SUMMARY_MILLIS) {
      summarize(nowMillis);
    }
  }

  @Override
  public void finish(long nowMillis) {
    health.checkClocks(nowMillis);
    closer.closeAll(nowMillis);
    verdicts.endRound(nowMillis, true);
    summarize(nowMillis);
  }

  private void decide(Slice slice, String doubt, long nowMillis) {
    boolean exact = search.search(slice, pointings);
    if (!exact) {
      reports.add("no_gap", 0, 0, SliceSearch.noGapMessage(id));
    }
    verdicts.draft(slice, search, exact ? doubt : "no gap longer than the window", nowMillis);
  }

  private void summarize(long nowMillis) {
    Summary summary = counts.take(id, partition, nowMillis, nowMillis - summaryMillis);
    for (int place = 0; place < health.boards().size(); place++) {
      TelescopeSummary share = summary.getTelescopes().get(place);
      share.setLeftSubarray(health.boards().get(place).hasLeft());
      Finding finding = verdicts.finding(place);
      if (finding != null) {
        finding.addTo(share);
      }
    }
    results.summary(summary);
    summaryMillis = nowMillis;
  }

  private void checkInTime(PointingEntry pointing, long nowMillis) {
    if (pointing.fromNanos() != 0
        && health.boards().stream()
            .anyMatch(
                b ->
                    b.triggeredSince(nowMillis - SUMMARY_MILLIS)
                        && b.passedNanos(nowMillis) > pointing.fromNanos())) {
      reports.addShared(
          "late",
          0,
          0,
          "The pointing of subarray "
              + id
              + " from TAI "
              + pointing.fromNanos() / 1_000_000_000
              + " came after that time, and applies only to what is not decided yet. Publish pointings at least 2 s ahead.");
    }
  }

  long openTriggers() {
    return open.triggers();
  }

  void checkpoint(VarintWriter snapshot) {
    pointings.checkpoint(snapshot.put(layout));
    closer.checkpoint(snapshot);
    pointings.checkpointStart(snapshot);
    verdicts.checkpoint(snapshot);
    health.checkpoint(snapshot);
  }

  void restore(VarintReader snapshot, long nowMillis) {
    boolean valid = snapshot.next() == layout;
    if (!valid) {
      // The open slices were filled by other delays or another window, and may lack triggers.
      health.boards().forEach(board -> board.fault(BoardFault.MISSING, nowMillis));
    }
    pointings.restore(snapshot);
    closer.restore(snapshot);
    // Format 1 ends here.
    if (snapshot.remaining() > 0) {
      pointings.restoreStart(snapshot);
      verdicts.restore(snapshot, valid);
      health.restore(snapshot);
    }
  }
}
