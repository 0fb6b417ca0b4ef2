package io.ticks.engine;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.search.PointingEntry;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.PublishedPointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.engine.slice.Slice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Searches triggers that come in the order of their raw stamps, with no progress or arrival times,
 * as from a sorted file. It uses the engine's slices and search, and holds only the open slices.
 */
public final class SortedSearch {
  private static final long SUMMARY_NANOS = 1_000_000_000L;

  private final class Part {
    final List<Telescope> telescopes;
    final OpenSlices open;
    final SummaryCounts counts;
    final SliceSearch search;
    final Pointings pointings;

    Part(List<Telescope> telescopes, Rule rule, EventIds ids, Map<Long, Direction> directions) {
      this.telescopes = telescopes;
      open = new OpenSlices(telescopes, slicing);
      counts = new SummaryCounts(telescopes, rule, Policy.DEFAULT);
      search = new SliceSearch(telescopes, rule, slicing, counts, ids, 1, results::coincidences);
      PublishedPointings published = new PublishedPointings(telescopes.get(0).subarray(), reports);
      directions.forEach(
          (nanos, to) ->
              published.add(
                  new PointingEntry(
                      0,
                      nanos,
                      (int) Math.round(to.altitudeDegrees() * 1e6),
                      (int) Math.round(to.azimuthDegrees() * 1e6))));
      published.advanceTo(PointingEntry.NOTICE_MILLIS, entry -> {});
      pointings = new Pointings(telescopes, rule.pointing(), published, reports);
    }
  }

  private static final class Member {
    final Part part;
    final int place;
    long lastNanos = -1;

    Member(Part part, int place) {
      this.part = part;
      this.place = place;
    }
  }

  private final Slicing slicing;
  private final Results results;
  private final long greatestDelayNanos;
  private final IncidentReports reports;
  private final List<Part> parts = new ArrayList<>();
  private final Map<Integer, Member> members = new HashMap<>();
  private final OpenSlices.Arrival arrival = OpenSlices.Arrival.withoutProgress(0);
  private final TriggerRows row = new TriggerRows(1);
  private long newestNanos;
  private long reviewNanos;
  private long summaryNanos;

  public SortedSearch(TelescopeArray array, Rule rule, Results results) {
    this(array.telescopes(), rule, EventIds.OUTSIDE, Map.of(), results);
  }

  /** {@code pointings} are those that were published, by the time from which each holds. */
  public SortedSearch(
      List<Telescope> all,
      Rule rule,
      EventIds ids,
      Map<Long, Direction> pointings,
      Results results) {
    TelescopeArray array = new TelescopeArray(all);
    greatestDelayNanos = all.stream().mapToLong(Telescope::delayNanos).max().orElse(0);
    this.slicing = Slicing.of(array, rule);
    this.results = results;
    this.reports = new IncidentReports(results::incident);
    for (List<Telescope> telescopes : Engine.bySubarray(array).values()) {
      Part part = new Part(telescopes, rule, ids, pointings);
      parts.add(part);
      for (int place = 0; place < telescopes.size(); place++) {
        members.put(telescopes.get(place).id(), new Member(part, place));
      }
    }
  }

  /**
   * Takes a trigger of a telescope of the array. A repeat of its last stamp is reported and
   * skipped.
   */
  public void add(int telescopeId, OfflineTrigger trigger) {
    Member member = members.get(telescopeId);
    if (member == null || trigger.taiNanos() < newestNanos) {
      throw new IllegalArgumentException(
          member == null
              ? "the array file has no telescope " + telescopeId
              : "triggers must come in the order of their stamps");
    }
    newestNanos = trigger.taiNanos();
    if (newestNanos == member.lastNanos) {
      reports.add("duplicate", telescopeId, 1, "triggers with the same stamp were counted once.");
      return;
    }
    member.lastNanos = newestNanos;
    if (newestNanos >= reviewNanos) {
      searchBefore(newestNanos - greatestDelayNanos);
      reviewNanos = newestNanos + Slicing.CORE_NANOS;
    }
    row.clear();
    row.add(trigger);
    member.part.open.place(member.place, row, 0, 1, arrival);
  }

  /** How many triggers the open slices hold, which grows with the rate and the window. */
  public long heldTriggers() {
    return parts.stream().mapToLong(part -> part.open.triggers()).sum();
  }

  /** Searches what is left. */
  public void finish() {
    searchBefore(Long.MAX_VALUE);
    reports.flush(0, true);
  }

  private void searchBefore(long nanos) {
    boolean summarize = nanos >= summaryNanos;
    summaryNanos = summarize ? newestNanos + SUMMARY_NANOS : summaryNanos;
    for (Part part : parts) {
      int subarray = part.telescopes.get(0).subarray();
      for (Slice slice : part.open.remove(open -> slicing.high(open.index) <= nanos)) {
        if (!part.search.search(slice, part.pointings)) {
          reports.add("no_gap", 0, 0, SliceSearch.noGapMessage(subarray));
        }
      }
      if (summarize) {
        results.summary(part.counts.take(subarray, 0, 0));
      }
    }
  }
}
