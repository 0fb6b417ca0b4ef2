package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Rule;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.slice.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Finds the coincidences of a subarray's slices, one slice at a time. */
public final class SliceSearch implements WindowScan.Finding {
  private final Slicing slicing;
  private final int[] telescopeIds;
  private final Timeline timeline;
  private final WindowScan scan;
  private final SummaryCounts counts;
  private final CoincidenceColumns found;
  private final Consumer<Coincidences> out;
  private final long[] delays;

  // For the slice in hand: each board's rows, and which of them are in a coincidence.
  private final TriggerRows[] rows;
  private final boolean[][] isMember;
  private final TriggerRows noRows = new TriggerRows(0);
  private int coreStart;
  private boolean exact;

  public SliceSearch(
      List<Telescope> telescopes,
      Rule rule,
      Slicing slicing,
      SummaryCounts counts,
      Consumer<Coincidences> out) {
    this.slicing = slicing;
    this.counts = counts;
    this.out = out;
    telescopeIds = telescopes.stream().mapToInt(Telescope::id).toArray();
    delays = telescopes.stream().mapToLong(Telescope::delayNanos).toArray();
    timeline = new Timeline(telescopes, slicing, rule.excludedClasses());
    scan = new WindowScan(telescopes, rule);
    found = new CoincidenceColumns(telescopes.get(0).subarray());
    rows = new TriggerRows[telescopes.size()];
    isMember = new boolean[telescopes.size()][0];
  }

  /**
   * Publishes the coincidences whose time is in the slice's core. Returns false if the triggers
   * were so dense for the window that these may differ from the rule's.
   */
  public boolean search(Slice slice, Pointings pointings) {
    load(slice);
    timeline.load(slice, pointings);
    int geometry = (int) slicing.geometryNanos();
    coreStart = (int) (slice.coreStartNanos() - timeline.originNanos());
    int restart = scan.restartBefore(timeline, 2 * geometry, coreStart - geometry);
    exact = restart >= 0;
    // A pointing may move the core's own triggers out of it, and their verdicts are due here.
    scan.scan(
        timeline, Math.max(0, restart), coreStart + (int) Slicing.CORE_NANOS + geometry, this);
    publish();
    Arrays.fill(rows, noRows);
    return exact;
  }

  public static String noGapMessage(int subarray) {
    return "Subarray "
        + subarray
        + " has triggers so dense that no gap is longer than the window, so coincidences near the edges of 25 ms slices may differ from the rule's. Use a narrower window.";
  }

  private void load(Slice slice) {
    long firstNanos = Long.MAX_VALUE;
    long lastNanos = Long.MIN_VALUE;
    for (int board = 0; board < rows.length; board++) {
      Slice.Piece piece = slice.pieces[board];
      TriggerRows own = piece == null ? noRows : piece.rows;
      rows[board] = own;
      if (isMember[board].length < own.size()) {
        isMember[board] = new boolean[2 * own.size()];
      }
      Arrays.fill(isMember[board], 0, own.size(), false);
      Slice.RowRange core = slice.core(board, delays[board]);
      if (core.size() > 0) {
        counts.triggers(board, core.size());
        firstNanos = Math.min(firstNanos, own.stampNanos(core.from()) - delays[board]);
        lastNanos = Math.max(lastNanos, own.stampNanos(core.to() - 1) - delays[board]);
      }
    }
    if (firstNanos <= lastNanos) {
      counts.searched(firstNanos, lastNanos);
    }
  }

  @Override
  public void found(int[] members, int count, int multiplicity) {
    for (int i = 0; i < count; i++) {
      isMember[timeline.board(members[i])][timeline.row(members[i])] = true;
    }
    int time = timeline.time(members[0]);
    if (time < coreStart || time >= coreStart + Slicing.CORE_NANOS) {
      return;
    }
    if (count > CoincidenceColumns.FULL_MEMBERS) {
      exact = false;
      return;
    }
    long taiNanos = timeline.originNanos() + time;
    found.begin(taiNanos, multiplicity, count);
    for (int i = 0; i < count; i++) {
      int board = timeline.board(members[i]);
      int row = timeline.row(members[i]);
      TriggerRows own = rows[board];
      found.addMember(
          telescopeIds[board],
          timeline.time(members[i]) - time,
          (int) (own.stampNanos(row) - taiNanos),
          own.counters(row),
          own.info(row));
    }
    counts.coincidence(timeline, members, count, multiplicity);
    if (found.members() >= CoincidenceColumns.FULL_MEMBERS) {
      publish();
    }
  }

  private void publish() {
    if (found.size() > 0) {
      out.accept(found);
      found.clear();
    }
  }

  /** Which of a board's rows in the slice just searched are in a coincidence. */
  public boolean[] members(int board) {
    return isMember[board];
  }
}
